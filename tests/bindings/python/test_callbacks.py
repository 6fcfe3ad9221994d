"""Nothing that a callback does may harm the interpreter."""

import gc
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from gsl_adq import Domain, Rule, cubature, integrate


def first(x):
    return x[:, 0]


@pytest.mark.parametrize("kind", [KeyError, KeyboardInterrupt, SystemExit,
                                  StopIteration])
@pytest.mark.parametrize("place", ["f", "threads", "phi", "limits", "progress",
                                   "apply", "compress", "tensor"])
def test_an_exception_comes_out_as_itself(square, place, kind):
    failure = kind()

    def fail(*_):
        raise failure

    rule = Rule.tensor(square, 3)
    if place in ("phi", "tensor"):
        square.add_level_set(fail)
    if place == "limits":
        square.add_region(fail)
    act = {
        "f": lambda: integrate(fail, square),
        "threads": lambda: integrate(fail, square, threads=2),
        "progress": lambda: integrate(first, square, progress=fail),
        "apply": lambda: rule.apply(fail),
        "compress": lambda: rule.compress(fail),
        "tensor": lambda: Rule.tensor(square, 3),
    }.get(place, lambda: integrate(first, square))
    with pytest.raises(kind) as caught:
        act()
    assert caught.value is failure


def test_ctrl_c_at_any_moment():
    """Many of these signals come while C runs."""
    hook = sys.unraisablehook
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for delay in np.linspace(1e-3, 1e-2, 60):
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, delay)
                cubature(lambda x: np.sin(1e6 * x.prod(axis=1)), [0] * 3,
                         [1] * 3)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert sys.unraisablehook is hook


def test_points_are_lent_and_outlive_the_run():
    kept = []

    def f(x):
        kept.append(x)
        x *= 2
        return x[:, 0]**2 + x[:, 1]

    assert abs(cubature(f, [0, 0], [1, 1]).estimate - 7 / 3) < 1e-12
    assert len({x.ctypes.data for x in kept}) == 1
    last = kept[-1].copy()
    gc.collect()
    cubature(first, [5, 5], [6, 6])
    assert np.array_equal(kept[-1], last, equal_nan=True)


def test_a_domain_in_use_cannot_change(square):
    with pytest.raises(RuntimeError, match="in use"):
        integrate(lambda x: square.clear(), square)
    square.clear()
    assert len(square) == 0


def test_a_domain_works_again_after_phi_has_failed(square):
    levels = []
    square.add_level_set(lambda x: x[:, 1] - levels[0])
    with pytest.raises(IndexError):
        integrate(first, square)
    levels.append(0.5)
    assert abs(integrate(first, square).estimate - 0.25) < 1e-12


def test_calls_nest():
    def inner(x):
        return [cubature(first, [0], end).estimate for end in x]

    assert abs(cubature(inner, [0], [1]).estimate - 1 / 6) < 1e-12


def test_errors_on_other_threads():
    def refusal(dim):
        with pytest.raises(ValueError) as caught:
            Domain(dim).add_point([np.nan])
        return "NaN" in str(caught.value)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(refusal, [0, 1] * 50)) == [False, True] * 50
