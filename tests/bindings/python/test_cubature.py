"""The calls that SciPy's cubature takes."""

import pickle

import numpy as np
import pytest

from gsl_adq import cubature


def near(result, wanted, rtol=1e-8):
    assert result.status == "converged"
    assert np.shape(result.estimate) == np.shape(result.error)
    assert np.shape(result.estimate) == np.shape(wanted)
    assert np.all(abs(result.estimate - wanted) <= rtol * np.abs(wanted))


def decay(x):
    return np.exp(-x.sum(axis=1))


@pytest.mark.parametrize("shape", [(), (1,), (4,), (2, 3), (2, 1, 2)])
def test_values_of_any_shape(shape):
    powers = np.arange(np.prod(shape)).reshape(shape) + 0.5
    r = cubature(lambda x, p: np.power.outer(x[:, 0], p), [0], [2],
                 args=(powers,))
    near(r, 2**(powers + 1) / (powers + 1))


@pytest.mark.parametrize("dim", [1, 2, 3, 4, 5, 6, 10])
def test_every_dimension(dim):
    near(cubature(decay, [0] * dim, [1] * dim), (1 - np.exp(-1))**dim)


def test_every_keyword():
    r = cubature(decay, [0], [1], rule="genz-malik", rtol=1e-9, atol=1e-20,
                 max_subdivisions=None, workers=map, points=[])
    near(r, 1 - np.exp(-1), 1e-9)
    assert (r.rtol, r.atol, r.subdivisions) == (1e-9, 1e-20, 0)
    assert sum(region.estimate for region in r.regions) == r.estimate


def test_infinite_and_reversed_limits():
    r = cubature(lambda x: np.exp(-(x**2).sum(axis=1)), [np.inf, -np.inf],
                 [0, np.inf])
    near(r, -np.pi / 2)


def test_a_box_of_no_width_keeps_the_shape():
    near(cubature(lambda x: x * 1j, [0, 1], [0, 2]), np.zeros(2))
    near(cubature(lambda x: x[:, 0] / x.max(), [1], [1]), 0)


def test_points_are_not_sampled():
    def coulomb(x):
        assert np.all(x.any(axis=1))
        return 1 / np.hypot(*x.T)

    near(cubature(coulomb, [-1, -1], [1, 1], points=[np.zeros(2)]),
         8 * np.arcsinh(1))


def test_a_complex_tolerance_is_on_the_modulus():
    r = cubature(lambda x: np.exp(1j * x * [1, 0.5, 0]), [0], [np.pi])
    near(r, np.array([2j, 2 + 2j, np.pi]))
    assert r.error.dtype == float


def test_values_that_turn_complex_late():
    r = cubature(lambda x: np.emath.sqrt(x[:, 0]), [-1e-4], [1], rtol=1e-10)
    near(r, 2 / 3 * (1 + 1e-6j), 1e-10)


def test_booleans_and_lists():
    near(cubature(lambda x: x[:, 0] < 0.3, [0], [1]), 0.3)
    near(cubature(lambda x: [2] * len(x), [0], [1]), 2)


def test_single_precision_limits():
    a, b = np.float32([0]), np.float32([1])
    assert cubature(decay, a, b).estimate.dtype == np.float32


@pytest.mark.parametrize("f, options, words", [
    (lambda x: np.sin(1e5 * x), {"max_subdivisions": 3}, "limit"),
    (lambda x: 1 / x, {}, "diverge"),
    (np.exp, {"rtol": 0}, "round-off"),
    (lambda x: np.where(x < 0.5, np.nan, x), {}, "NaN"),
])
def test_a_shortfall_is_a_status(f, options, words):
    r = cubature(f, [0], [1], **options)
    assert r.status == "not_converged" and words in r.message


def test_a_result_is_pickled_with_a_rule_that_was_taken():
    r = cubature(decay, [0], [1])
    with pytest.raises(RuntimeError, match="rule first"):
        pickle.loads(pickle.dumps(r)).rule
    weights = r.rule.weights
    again = pickle.loads(pickle.dumps(r))
    assert again.estimate == r.estimate
    assert np.array_equal(again.rule.weights, weights)


@pytest.mark.parametrize("a, b, options, words", [
    ([], [], {}, "nonempty"),
    ([[0]], [[1]], {}, "1D"),
    ([0], [1, 1], {}, "one length"),
    ([0], [np.nan], {}, "NaN"),
    ([0], [1j], {}, "real"),
    ([0] * 11, [1] * 11, {}, "dimension"),
    ([0], [1], {"rule": "simpson"}, "simpson"),
    ([0], [1], {"rtol": -1}, "negative"),
    ([0], [1], {"max_subdivisions": -1}, "max_subdivisions"),
    ([0], [1], {"points": [[0, 0]]}, "points"),
])
def test_bad_arguments(a, b, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        cubature(decay, a, b, **options)
