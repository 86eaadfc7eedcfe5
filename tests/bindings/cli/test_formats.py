"""The readers and writers, against NumPy and SciPy."""

import io
import os
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from command import refusal, run, understood, written
from numpy.testing import assert_array_equal


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("dtype", ["<f8", ">f8", "<f4", ">f4", "<f2", "<i8", ">i4", "<i2", "i1", ">u2", "<c16", ">c8"])
def test_npy_is_read_in_every_type_and_order(dtype, order):
    values = np.arange(24).reshape(2, 3, 4) * (1 - 2j if "c" in dtype else 1 if "u" in dtype else -1)
    assert_array_equal(understood(written("a.npy", values.astype(dtype, order=order))), values)


@pytest.mark.parametrize("version", [(1, 0), (2, 0), (3, 0)])
def test_npy_is_read_in_every_version(version):
    stream = io.BytesIO()
    np.lib.format.write_array(stream, np.eye(2, 3), version)
    assert_array_equal(understood(written("a.npy", stream.getvalue())), np.eye(2, 3))


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("field", ["integer", "real", "complex"])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_matrix_market_expands_to_the_matrix_that_scipy_saved(rng, sparse, field, symmetry):
    a = rng.integers(-9, 9, (4, 4))
    a = {"integer": a, "real": a / 8, "complex": a + 1j * rng.integers(-9, 9, (4, 4))}[field]
    a = {"general": a[:3], "symmetric": a + a.T, "skew-symmetric": a - a.T, "hermitian": a + a.conj().T}[symmetry]
    scipy.io.mmwrite("a.mtx", scipy.sparse.coo_matrix(a) if sparse else a, field=field, symmetry=symmetry)
    assert_array_equal(understood(Path("a.mtx")), a)
    run("convert", "a.mtx", "b.mtx")
    again = scipy.io.mmread("b.mtx")
    assert_array_equal(again.toarray() if sparse else again, a)


def test_csv_output_keeps_every_bit(rng):
    values = rng.standard_normal((5, 3)) * 10.0 ** rng.integers(-300, 300, (5, 3))
    run("convert", written("a.npy", values), "a.csv")
    assert_array_equal(np.loadtxt("a.csv", delimiter=","), values)


def test_numbers_of_any_length_are_rounded_as_python_rounds_them(rng):
    values = rng.standard_normal(4000) * 10.0 ** rng.integers(-25, 25, 4000)
    cells = [f"{value:.{rng.integers(20)}{rng.choice(list('efgE'))}}" for value in values]
    found = understood(written("a.txt", "".join(f"{cell}\n" for cell in cells)))
    assert found.tobytes() == np.array([float(cell) for cell in cells]).tobytes()


CLEAN = "name,x,y\nZürich,1.5,-2.25\nLa Paz,3,400\nOslo,0.125,6.5\n"
VALUES = [[1.5, -2.25], [3, 400], [0.125, 6.5]]
BARE = "1.5,-2.25\n3,400\n0.125,6.5\n"

NAMED_VARIANTS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "code page": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace("La Paz", '"La Paz"').replace(",", "   "),
    "double colons": CLEAN.replace(",", "::"),
    "padding": CLEAN.replace(",", " , "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "line end in quotes": CLEAN.replace("La Paz", '"La\nPaz, ""BO"""'),
    "fortran exponents": CLEAN.replace("1.5", "1.5D+00").replace("400", "+4.0d2"),
    "title": "Survey of 2020, second part\n\n" + CLEAN,
    "title with separators": "Survey,,\n,,\n" + CLEAN,
    "comments": "# made by hand\n% 3 rows\n" + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n\n,,\n"),
    "capitals": CLEAN.replace("name,x,y", "NAME,X,Y"),
    "row of units": CLEAN.replace("x,y\n", "x,y\n,(m),(m)\n"),
    "separator at the end": CLEAN.replace("\n", ",\n"),
}
BARE_VARIANTS = {
    "no header": BARE,
    "spaces": BARE.replace(",", " "),
    "decimal commas": BARE.replace(",", ";").replace(".", ","),
    "decimal commas and tabs": BARE.replace(",", "\t").replace(".", ","),
    "numpy header": "# x y\n" + BARE.replace(",", " "),
    "pandas index": ",0,1\n0,1.5,-2.25\n1,3,400\n2,0.125,6.5\n",
    "r table": '"x" "y"\n"1" 1.5 -2.25\n"2" 3 400\n"3" 0.125 6.5\n',
    "labels": CLEAN,
}


@pytest.mark.parametrize("variant", NAMED_VARIANTS)
def test_text_as_people_save_it_reads_like_the_clean_file(variant):
    assert_array_equal(understood(written("a.csv", NAMED_VARIANTS[variant]), "--columns", "x,y"), VALUES)


@pytest.mark.parametrize("variant", BARE_VARIANTS)
def test_the_columns_of_numbers_are_found_without_names(variant):
    assert_array_equal(understood(written("a.csv", BARE_VARIANTS[variant])), VALUES)


def test_columns_are_chosen_by_name_number_and_range():
    path = written("a.csv", "a,b,c,d\n1,2,3,4\n5,6,7,8\n")
    assert_array_equal(understood(path, "--columns", "d,1,2-3"), [[4, 1, 2, 3], [8, 5, 6, 7]])
    assert_array_equal(understood(written("a.npy", np.eye(2, 3)), "--columns", "3,1"), [[0, 1], [0, 0]])
    assert "a, b, c, d" in refusal("convert", path, "-", "--columns", "e")


def test_whatever_is_left_out_gets_a_note():
    notes = run("convert", written("a.csv", "A title\n" + CLEAN + "# the end\n"), "-").stderr
    assert all(part in notes for part in ['"A title"', "column name", "1 comment"])


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("x,y\n1,2\n3,\n5,6\n", "line 3, column 2 (y)"),
        ("x,y\n1,2\n3\n5,6\n", "line 3, column 2 (y)"),
        ("x,y\n1,2\n3,4,5\n5,6\n", "line 3, column 3"),
        ("x,y\n1,2\nNA,4\n5,6\n", "line 3, column 1 (x)"),
        ("x,y\n1,2\n#N/A,4\n5,6\n", "line 3, column 1 (x)"),
        ("x,y\n1,2\n3,1e999\n5,6\n", "line 3, column 2 (y)"),
        ("x,y\n1,oops\n3,4\n5,6\n", "line 2, column 2 (y)"),
        ("1,oops\n3,4\n5,6\n", "line 1, column 2"),
        ("x,y\n1,2\n3,4\nx,y\n5,6\n", "line 4, column 1 (x)"),
        ("name,x\na,1\nb,2\nTotal,3\n", "line 4, column 1 (name)"),
        ('x,y\n"1,234",2\n"3,456",4\n', "line 2, column 1 (x)"),
        ("x;y\n1,5;2\n3;1.234\n", "line 3, column 2 (y)"),
        ("0,1\n.1,.2\n.3,.4\n.5,.6\n.7,.8\n", "line 1, column 1"),
    ],
)
def test_a_bad_or_ambiguous_cell_is_refused_with_its_place(text, place):
    assert f"a.csv, {place}" in refusal("convert", written("a.csv", text), "-")


def test_flags_settle_what_is_ambiguous():
    assert_array_equal(understood(written("a.csv", 'x,y\n"1,250",2\n'), "--decimal-comma"), [[1.25, 2]])
    assert_array_equal(understood(written("a.csv", "10,20\n1,2\n"), "--header", "yes"), [[1, 2]])
    assert_array_equal(understood(written("a.csv", "1\n7 8 9\n1,5\n"), "--skip", 2, "--separator", ";"), [[1.5]])
    cyrillic = written("a.csv", "Широта,b\n1,2\n".encode("cp1251"))
    assert_array_equal(understood(cyrillic, "--encoding", "CP1251", "--columns", "широта"), [[1]])


def npy_claiming(shape):
    stream = io.BytesIO()
    np.lib.format.write_array_header_1_0(stream, {"descr": "<f8", "fortran_order": False, "shape": shape})
    return stream.getvalue() + bytes(64)


BANNER = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.npy", npy_claiming((3, 3)), "truncated"),
        ("a.npy", npy_claiming((3, 3))[:40], "truncated"),
        ("a.npy", npy_claiming((10**6, 10**6)), "truncated"),
        ("a.npy", npy_claiming((2**62, 2**62)), "absurd"),
        ("a.npy", np.array([[1, 2], [np.nan, 4]]), "[1, 0] is NaN"),
        ("a.npy", np.array(["a"]), "type"),
        ("a.mtx", BANNER + "3 3 2000000000\n1 1 1\n", "truncated"),
        ("a.mtx", BANNER + "3 3 3\n1 1 1.0000000\n2 2 1.0000000\n", "after 2 of the 3"),
        ("a.mtx", BANNER + "2000000000 2000000000 1\n1 1 1\n", "too large"),
        ("a.mtx", BANNER + "3 3 1\n4 1 1\n", "line 3, column 1"),
        ("a.mtx", BANNER.replace("coordinate", "array") + "2000000000 2000000000\n1\n", "truncated"),
        ("a.mtx", BANNER.replace("general", "symmetric") + "2 2 2\n1 2 1\n2 1 1\n", "both triangles"),
        ("a.mtx", "2 2 1\n1 1 1\n", "banner"),
        ("a.csv", b"\x1f\x8b\x08\x00", "gzip"),
        ("a.csv", "", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_a_damaged_file_is_refused_with_the_cause(name, content, cause):
    message = refusal("convert", written(name, content), "-")
    assert name in message
    assert cause in message


def test_the_standard_input_is_a_file():
    assert run("convert", "-", "-", stdin=BARE.replace(",", " ")).stdout == BARE


def test_an_output_is_replaced_whole_and_never_rewritten_in_place():
    old = written("out.csv", "old")
    old.chmod(0o640)
    os.link(old, "link")
    run("convert", written("a.csv", BARE), old)
    assert (old.read_text(), Path("link").read_text(), old.stat().st_mode & 0o777) == (BARE, "old", 0o640)
    assert sorted(os.listdir()) == ["a.csv", "link", "out.csv"]


def test_an_output_that_would_replace_the_input_is_refused():
    assert "would be lost" in refusal("convert", written("a.csv", CLEAN), "./a.csv")
    assert Path("a.csv").read_text() == CLEAN
