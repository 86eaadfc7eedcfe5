import numpy as np
import pytest

pytest.register_assert_rewrite("command")


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def rng():
    return np.random.default_rng(7)


@pytest.fixture
def covariances(rng):
    samples = rng.standard_normal((12, 3, 8))
    matrices = samples @ samples.transpose(0, 2, 1)
    np.save("spd.npy", matrices)
    return matrices
