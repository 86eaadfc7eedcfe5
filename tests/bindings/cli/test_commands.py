"""compare, flow-check, list, check-plugin and demo, and their reports."""

import os
import re
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from command import refusal, result, run, written

PLUGIN = os.environ["RIMINI_TEST_PLUGIN"]
MEAN = ["frechet_mean", "spd.npy", "--manifold", "spd"]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(Path(path).read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def curves(self, dashed=False):
        lines = [a for tag, a in self.tags if tag == "polyline" and ("stroke-dasharray" in a) == dashed]
        return [np.array([point.split(",") for point in line["points"].split()], float) for line in lines]

    def is_self_contained(self):
        return not any(tag in ("script", "link") or {"src", "href"} & a.keys() for tag, a in self.tags)


@pytest.mark.usefixtures("covariances")
def test_compare_gives_each_algorithm_the_run_that_solve_does():
    specs = ["rgd(L=4)", "lbfgs"]
    flags = [word for spec in specs for word in ("--algorithm", spec)]
    runs = result("compare", *MEAN, *flags)["runs"]
    table = run("compare", *MEAN, *flags).stdout.splitlines()[-2:]
    for spec, compared, row in zip(specs, runs, table, strict=True):
        alone = result("solve", *MEAN, "--algorithm", spec)
        assert (compared["cost"], compared["iterations"]) == (alone["cost"], alone["iterations"])
        assert row.split()[:2] == [spec, str(alone["iterations"])]


@pytest.mark.usefixtures("covariances")
def test_compare_goes_on_after_an_algorithm_that_diverges():
    runs = result("compare", *MEAN, "--algorithm", "rgd(L=1e-3)", "--algorithm", "cg", "--report", "a.html", code=1)
    assert [one["converged"] for one in runs["runs"]] == [False, True]
    assert all(np.isfinite(curve).all() for curve in Page("a.html").curves())


def test_the_plots_show_the_known_rate_under_the_proven_bound():
    # Each step halves the gradient, so the curves against evaluations are straight on a logarithmic axis.
    path = written("a.csv", "0,0\n2,0\n")
    problem = ["frechet_mean", path, "--manifold", "euclidean", "--start", written("start.csv", "1,1\n")]
    run("solve", *problem, "--algorithm", "rgd(L=2, diameter=1, max_iterations=16)", "--report", "a.html", code=1)
    page = Page("a.html")
    gap, gradient, gap_in_time, gradient_in_time = page.curves()
    for curve in gap, gradient:
        assert len(curve) == 17
        assert np.diff(curve[:, 1]).min() > 5
        assert np.ptp(np.diff(curve[:, 1])) < 0.3
    np.testing.assert_array_equal(gap_in_time[-1, 1], gap[-1, 1])
    np.testing.assert_array_equal(gradient_in_time[-1, 1], gradient[-1, 1])
    bound = page.curves(dashed=True)[0]
    assert (bound[:, 1] <= gap[-len(bound) :, 1]).all()
    assert page.is_self_contained()


@pytest.mark.usefixtures("covariances")
def test_a_long_run_makes_a_small_page():
    run("solve", *MEAN, "--algorithm", "rgd(L=1e4, max_iterations=10000)", "--report", "a.html", code=1)
    assert Path("a.html").stat().st_size < 60_000


def test_names_stay_text_in_html_and_json():
    name, column = b'<img src="x">&amp;\xff.csv', "</title><script>x</script>"
    path = written(os.fsdecode(name), f"{column},y\n1,2\n3,4\n")
    found = result("solve", "frechet_mean", path, "--manifold", "euclidean", "--report", "a.html")
    shown = name.decode(errors="replace")
    assert (found["file"], found["columns"]) == (shown, [column, "y"])
    page = Page("a.html")
    assert page.is_self_contained()
    assert shown in page.text
    assert column in page.text


FLOW = ["flow-check", *MEAN, "--start", "start.npy", "--algorithm", "rnag_c(L=1000, xi=2)", "--time", 2]


@pytest.mark.usefixtures("covariances")
def test_flow_check_tells_the_right_flow_from_a_wrong_one():
    np.save("start.npy", np.eye(3))
    found = result(*FLOW, "--refinements", 2, "--report", "a.html")
    assert found["consistent"] is True
    assert found["order"] == pytest.approx(1, abs=0.15)
    page = Page("a.html")
    assert page.is_self_contained()
    assert "Distance to the flow" in page.text
    assert len(page.curves()) >= 3
    assert "not consistent" in run(*FLOW, "--flow", "nesterov_flow(nu=3)", code=1).stdout
    assert "flow" in refusal("flow-check", *MEAN, "--algorithm", "lbfgs")


def test_list_shows_a_plugin_with_its_origin_operations_options_and_help():
    text = run("list", "--plugin", PLUGIN, "flat").stdout
    assert all(part in text for part in [Path(PLUGIN).name, "exp", "length", "How many numbers.", "A flat space."])
    assert "sphere" not in text
    assert list(result("list", "--plugin", PLUGIN, "flat")["manifolds"]) == ["flat"]
    assert "rayleigh" in refusal("list", "no_such_plugin")


def test_list_shows_everything_and_its_markdown_names_no_file():
    listing, text, markdown = result("list"), run("list").stdout, run("list", "--markdown").stdout
    for kind in ["manifolds", "algorithms", "problems", "flows", "checks"]:
        for name, plugin in listing[kind].items():
            assert re.search(f"^{name}$", text, re.MULTILINE)
            assert f"### `{name}`" in markdown
            assert plugin["origin"] not in markdown


def test_check_plugin_passes_a_right_manifold_and_names_the_fault_of_a_wrong_one():
    assert result("check-plugin", PLUGIN)["passed"] is True
    text = run("check-plugin", os.environ["RIMINI_TEST_FAULTY_PLUGIN"], code=1).stdout
    assert re.search("gradient.*FAILED", text)
    assert "a.so" in refusal("check-plugin", written("a.so", "not a library"))


def test_a_plugins_manifold_is_sized_by_the_file():
    found = result("solve", "frechet_mean", written("a.csv", "1,2\n3,8\n"), "--plugin", PLUGIN, "--manifold", "flat")
    assert found["manifold"] == "flat(length=2)"
    np.testing.assert_allclose(found["point"], [2, 5])


@pytest.mark.parametrize("flags", [["a.csv"], ["--data", "matrix=a.csv"]])
def test_a_plugins_problem_gets_its_data_as_a_matrix(flags):
    written("a.csv", "3,1,1\n4,2,2\n")
    found = result("solve", "first_column", *flags, "--plugin", PLUGIN, "--manifold", "sphere(n=2)")
    np.testing.assert_allclose(found["point"], [0.6, 0.8], atol=1e-7)


def test_the_demo_shows_acceleration():
    runs = result("demo")["runs"]
    gradients = {one["spec"].split("(")[0]: one["gradient_evaluations"] for one in runs}
    assert max(gradients[name] for name in ["ragd", "sirnag", "rnag_sc", "rnag"]) < gradients["rgd"]
    assert gradients["auto"] == min(gradients.values())
    assert np.ptp([one["cost"] for one in runs]) < 1e-9


@pytest.mark.parametrize("command", ["", "solve", "compare", "flow-check", "list", "check-plugin", "convert", "demo"])
def test_help_has_examples(command):
    assert f"\n  rimini {command}" in run(*command.split(), "--help").stdout
