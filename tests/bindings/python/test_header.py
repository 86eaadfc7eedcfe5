"""The package against rimini.h, the C results and the manual's examples."""

import os
import re
import runpy
from pathlib import Path

import numpy as np
import pytest

import rimini
from rimini import _errors, _library

ROOT = Path(__file__).parents[3]
HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "api/rimini/rimini.h").read_text(), flags=re.S)


def letter(declaration):
    if "*" in declaration:
        return "s" if "char" in declaration else "p"
    return {"void": "v", "int32_t": "i", "int64_t": "l", "double": "d"}.get(declaration.split()[0], "p")


def prototype(result, arguments):
    return letter(result) + ":" + "".join(letter(argument) for argument in arguments.split(",") if argument != "void")


def test_every_function_is_declared_with_the_types_of_the_header():
    found = re.findall(r"^RIMINI_API ([^(;]+?)\s*(rimini_\w+)\(([^)]*)\)", HEADER, flags=re.M)
    assert {name: prototype(result, arguments) for result, name, arguments in found} == _library.PROTOTYPES


def test_every_callback_has_the_types_of_the_header():
    found = re.findall(r"typedef (\w+) \(\*rimini_(\w+)\)\(([^)]*)\)", HEADER)
    assert len(found) == 6
    for result, name, arguments in found:
        callback = getattr(_library, name.upper())
        expected = [_library._TYPES[code] for code in prototype(result, arguments).replace(":", "")]
        assert [callback._restype_, *callback._argtypes_] == expected


def test_every_function_is_used_by_the_package():
    source = "".join(path.read_text() for path in Path(rimini.__file__).parent.glob("*.py"))
    assert set(re.findall(r"\blib\.(rimini_\w+)", source)) == set(_library.PROTOTYPES)


def test_every_error_status_has_its_exception():
    assert set(map(int, re.findall(r"#define RIMINI_ERROR_\w+ \((-\d+)\)", HEADER))) == set(_errors.ERROR_BY_STATUS)


def test_the_version_is_that_of_the_header():
    assert rimini.__version__ == ".".join(re.findall(r"#define RIMINI_VERSION_\w+ (\d+)", HEADER))


def nearest_to(target):
    return {"cost": lambda x: np.sum((x - target) ** 2) / 2, "gradient": lambda x: x - target}


D = np.diag([1, 2, 3])
SHARED = {
    "sphere": ("sphere(n=3)", np.array([2, 2, 1]) / 3, {"cost": lambda x: x @ D @ x, "gradient": lambda x: 2 * D @ x}),
    "stiefel": ("stiefel(n=3, p=2)", np.eye(3, 2), nearest_to(np.array([[3, -1], [6, 8], [0, 5]]))),
    "rotation": ("rotation(n=3)", np.eye(3), nearest_to(np.array([[2, -2, 6], [2, 4, -3], [-1, 4, 6]]))),
    "spd_mean": ("spd(n=2)", np.eye(2), {"cost": "frechet_mean", "points": [[[2, 1], [1, 2]], [[1, 0], [0, 3]]]}),
}


@pytest.mark.parametrize("name", SHARED)
def test_the_shared_problems_match_c(name):
    lines = Path(os.environ["RIMINI_C_RESULTS"]).read_text().splitlines()
    _, rows, columns, cost, *point = next(line.split() for line in lines if line.split()[0] == name)
    manifold, x0, keywords = SHARED[name]
    result = rimini.minimize(manifold, x0=x0, gradient_tolerance=1e-10, **keywords)
    assert result.converged
    assert result.cost == pytest.approx(float(cost), abs=1e-9)
    expected = np.array(point, float).reshape(int(rows), int(columns), order="F").squeeze()
    np.testing.assert_allclose(result.x, expected, rtol=0, atol=1e-9)


MEAN = np.sqrt(3 / 14)
PRINTED = {
    "first_solve": f"eigenvalue {2 - np.sqrt(2):.6f} after gradient_tolerance",
    "spd_mean": f"mean {3 * MEAN:.6f} {MEAN:.6f} {5 * MEAN:.6f}",
    "eigenvalues": f"eigenvalues {(2 * np.cos(np.pi * np.array([1, 2]) / 51)).round(6)}",
    "ask_and_tell": "cost 46.500000",
}


@pytest.mark.parametrize("path", sorted((ROOT / "bindings/python/examples").glob("*.py")), ids=lambda path: path.stem)
def test_the_examples_print_their_closed_forms(path, capsys):
    runpy.run_path(str(path))
    assert PRINTED[path.stem] in capsys.readouterr().out
