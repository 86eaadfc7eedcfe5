"""Manifold operations, contexts, plugins and reports."""

import ctypes
import json
import os
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import rimini

E1, E2, E3 = np.eye(3)


@pytest.fixture
def sphere():
    return rimini.Manifold("sphere", n=np.int64(3))


def test_the_operations_of_the_sphere_match_their_closed_forms(sphere):
    assert_allclose(sphere.exp(E1, np.pi / 2 * E2), E2, atol=1e-15)
    assert_allclose(sphere.log(E1, E2), np.pi / 2 * E2, atol=1e-15)
    assert_allclose(sphere.transport(E1, E2, E2 + 2 * E3), 2 * E3 - E1, atol=1e-15)
    assert_allclose(sphere.retract(E1, E2), (E1 + E2) / np.sqrt(2), atol=1e-15)
    assert_allclose(sphere.project_point([0, 3, 4]), [0, 0.6, 0.8], atol=1e-15)
    assert_allclose(sphere.project_tangent(E1, [1, 2, 3]), [0, 2, 3], atol=1e-15)
    assert_allclose(sphere.convert_gradient(E1, [1, 2, 3]), [0, 2, 3], atol=1e-15)
    assert_allclose(sphere.convert_hessian(E1, 2 * E1, E2, 4 * E2), 2 * E2, atol=1e-15)
    assert sphere.inner(E1, 2 * E2, 3 * E2 + E3) == 6
    assert sphere.distance(E1, E2) == pytest.approx(np.pi / 2)
    assert isinstance(sphere.distance(E1, E2), float)


def test_a_manifold_describes_itself(sphere):
    assert (sphere.dimension, sphere.curvature, sphere.dtype) == (2, (1, 1), float)
    assert (sphere.has_exp, sphere.has_log, sphere.has_transport) == (True, True, True)
    assert repr(pickle.loads(pickle.dumps(sphere))) == "Manifold('sphere(n=3)')"


def test_operations_map_over_stacks(sphere):
    assert_allclose(sphere.distance(E1, [E1, E2, -E1]), [0, np.pi / 2, np.pi])
    rotation = rimini.Manifold("rotation(n=2)")
    turned = rotation.exp(np.eye(2), [[[0, -t], [t, 0]] for t in (0.1, 0.2)])
    assert_allclose(turned[:, 1, 0], np.sin([0.1, 0.2]))
    with pytest.raises(rimini.ArgumentError, match="equally long"):
        sphere.distance([E1, E2], [E1, E2, E3])


def test_membership_follows_the_check_of_a_point(sphere):
    assert sphere.random_point(seed=3) in sphere
    assert 2 * E1 not in sphere
    assert [1, 0] not in sphere
    with pytest.raises(rimini.PointError):
        sphere.check_point(2 * E1)


def test_the_cut_locus_gives_a_warning_and_an_answer(sphere):
    with pytest.warns(rimini.NotUniqueWarning) as caught:
        v = sphere.log(E3, -E3)
    assert caught[0].filename == __file__
    assert np.linalg.norm(v) == pytest.approx(np.pi)


@pytest.mark.parametrize(
    ("spec", "options", "error", "words"),
    [
        ("spere", {"n": 3}, rimini.SpecError, "sphere"),
        ("sphere", {"n": 2.5}, rimini.SpecError, r"2\.5"),
        ("sphere", {"n": [3]}, TypeError, "option n"),
        ("sphere(n=3)\0", {}, rimini.ArgumentError, "NUL"),
        (3, {}, TypeError, "spec must be a string"),
    ],
)
def test_a_bad_spec_is_refused(spec, options, error, words):
    with pytest.raises(error, match=words):
        rimini.Manifold(spec, **options)


def test_a_report_is_a_tree_of_mappings(sphere):
    report = sphere.check()
    assert report["passed"] is True
    name = next(iter(report["identities"]))
    assert report[f"identities.{name}"] == report["identities"][name]
    assert json.loads(report.json()).keys() == report.keys()
    assert "absent" not in report


def test_a_loaded_plugin_belongs_to_its_context():
    context = rimini.Context()
    assert "line" not in context.plugins()["manifolds"]
    context.load_plugin(os.environ["RIMINI_TEST_PLUGIN"])
    assert context.plugins()["manifolds.line.help"] == "The real line."

    line = rimini.Manifold("line", context=context)
    assert rimini.minimize(line, lambda x: (x - 2) ** 2, gradient=lambda x: 2 * (x - 2)).x == pytest.approx([2])
    assert context.check_plugin(os.environ["RIMINI_TEST_PLUGIN"])["passed"]
    with pytest.raises(rimini.UnsupportedError):
        line.log([0], [1])
    with pytest.raises(rimini.SpecError):
        rimini.Manifold("line")


def test_a_descriptor_in_memory_can_be_registered_and_logs_through_python(monkeypatch):
    entry = ctypes.CDLL(os.environ["RIMINI_TEST_PLUGIN"]).rimini_plugin_v1
    entry.restype = ctypes.c_void_p
    monkeypatch.setattr(rimini._context, "_default", None)
    rimini.set_default_context(rimini.Context())
    context = rimini.default_context()
    context.register(entry(0))

    remarks = []
    context.set_logger(remarks.append)
    rimini.Manifold("line")
    assert "a line was made" in remarks[0]

    context.set_logger(lambda message: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        rimini.Manifold("line")
    context.set_logger(None)
    assert rimini.Manifold("line").dimension == 1


def test_a_missing_plugin_is_named(tmp_path):
    with pytest.raises(rimini.PluginError, match=r"absent\.so"):
        rimini.Context().load_plugin(tmp_path / "absent.so")
