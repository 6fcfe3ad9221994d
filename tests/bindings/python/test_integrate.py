"""Domains and the settings of runs."""

import io

import numpy as np
import pytest

from gsl_adq import Domain, Error, integrate


def one(x):
    return np.ones(len(x))


def radius(x):
    return np.linalg.norm(x - 0.5, axis=1)


def near(got, wanted):
    assert np.all(np.abs(got - np.array(wanted)) <= 1e-8 * np.abs(wanted))


def test_shapes():
    domain = Domain(2)
    corners = np.array([[0, 0], [2, 0], [0, 1], [1, 1]])
    domain.add_box([0, 0], [2, 3])
    domain.add_simplex(corners[:3])
    domain.add_parallelepiped(np.asfortranarray(corners[:3]))
    domain.add_multilinear(corners)
    r = integrate(lambda x: x**[1, 2], domain, scope="each_element")
    exact = [6, 18], [2 / 3, 1 / 6], [2, 2 / 3], [7 / 6, 5 / 12]
    for e, moments in enumerate(exact):
        value, _, status = r.element_result(e)
        assert status == "converged"
        near(value, moments)
        near(r.element_rule(e).apply(lambda x: x**[1, 2]), moments)
    with pytest.raises(Error, match="no element"):
        r.element_result(4)
    r = integrate(lambda x, element: element * one(x), domain, element=True)
    near(r.estimate, 1 + 2 * 2 + 3 * 1.5)


@pytest.mark.parametrize("part, size", [
    ("below", np.pi / 16), ("above", 1 - np.pi / 16), ("across", 1),
    ("on", np.pi / 2)])
def test_parts(square, part, size):
    square.add_level_set(radius, 0.25, part)
    r = integrate(one, square)
    near(r.estimate, size)
    near(r.rule.weights.sum(), size)
    assert np.all(r.rule.weights > 0)
    assert (r.rule.normals is not None) == (part == "on")


def test_normals(square):
    square.add_level_set(radius, 0.25, "on")
    r = integrate(lambda x, normal: x * normal, square, normal=True)
    near(r.estimate, [np.pi / 16] * 2)
    assert np.all(abs(r.rule.nodes - 0.5 - r.rule.normals / 4) < 1e-9)


def test_a_field_by_element(square):
    square.add_box([1, 0], [2, 1])
    square.add_level_set(lambda x, element: x[:, 1] - [0.25, 0.5][element],
                         element=True)
    near(integrate(one, square).estimate, 0.75)


def test_nothing_left(square):
    square.add_level_set(radius, -1)
    r = integrate(lambda x: x, square)
    assert r.estimate.tolist() == [0, 0] and r.rule.nodes.shape == (0, 2)


def test_a_rule_is_that_of_phi_during_the_run(square):
    shift = 0.25
    square.add_level_set(lambda x: radius(x) - shift)
    r = integrate(one, square)
    shift = 0.4
    square.clear()
    near(r.rule.weights.sum(), np.pi / 16)


def test_a_region():
    ball = Domain(3)
    ball.add_region(lambda k, x: np.sqrt(max(0, 1 - x @ x)) * np.r_[-1, 1])
    near(integrate(one, ball).estimate, 4 * np.pi / 3)


def test_a_degree(square):
    rule = integrate(one, square, degree=12).rule
    near(rule.apply(lambda x: x.prod(axis=1)**12), 1 / 169)


def test_methods(square):
    r = integrate(one, square, method="octree", orders=(2, 3))
    assert (r.neval, len(r.rule)) == (4 + 9, 4)
    r = integrate(lambda x: np.exp(x[:, 0]), square, method="cross")
    near(r.estimate, np.e - 1)
    with pytest.raises(Error, match="no rule"):
        r.rule


def test_threads_give_the_same_bits(square):
    def f(x):
        return np.exp(1j * np.outer(radius(x), [1, 9]))

    first, second = (integrate(f, square, threads=n) for n in (1, 3))
    assert np.array_equal(first.estimate, second.estimate)


def test_the_cap(square):
    r = integrate(lambda x: 1 / radius(x - 0.1), square, max_evals=200)
    assert r.status == "not_converged" and "cap" in r.message


def test_progress(square, capsys):
    seen = []
    r = integrate(radius, square, progress=seen.append)
    assert 0 < seen[-1].neval <= r.neval and seen[-1].elements == 1
    pytest.importorskip("tqdm")
    integrate(radius, square, progress=True)
    assert "samples" in capsys.readouterr().err


@pytest.mark.parametrize("act, words", [
    (lambda d: Domain(0), "dimension"),
    (lambda d: Domain(2.5), "dim must be an integer"),
    (lambda d: d.add_box([0], [1]), r"xl must have shape \(2,\)"),
    (lambda d: d.add_simplex([[0, 0], [1]]), "vertices"),
    (lambda d: d.add_multilinear([[0, 0], [1, 0], [1, 1], [0, 1]]), "tangled"),
    (lambda d: d.add_point([0, np.inf]), "infinite"),
    (lambda d: d.add_level_set(radius, part="inside"), "inside"),
    (lambda d: d.add_level_set(None), "phi must be callable"),
    (lambda d: d.add_level_set(lambda x: x), "one real number"),
    (lambda d: d.add_level_set(lambda x: np.nan * one(x)), "NaN"),
    (lambda d: d.add_region(lambda k, x: 1), "limits must have shape"),
    (lambda d: d.clear(), "empty"),
    (lambda d: integrate(one, None), "Domain"),
    (lambda d: integrate(one, d, rtol=0), "tolerance"),
    (lambda d: integrate(one, d, method="vegas"), "vegas"),
    (lambda d: integrate(one, d, limit=-1), "limit"),
    (lambda d: integrate(one, d, degree=21), "degree"),
    (lambda d: integrate(np.sum, d), "npoints"),
    (lambda d: integrate(lambda x: x.T[:1], d), "npoints"),
    (lambda d: integrate(lambda x: None, d), "numbers"),
    (lambda d: integrate(lambda x: x[:, :0], d), "zero"),
    (lambda d: integrate(lambda x: np.eye(len(x)), d), "changed the shape"),
    (lambda d: integrate(lambda x: np.nan * x, d), "NaN"),
])
def test_bad_input_is_named(square, act, words):
    with pytest.raises((TypeError, ValueError), match=words):
        act(square)
        integrate(one, square)


def test_resolution(square):
    def spot(x):
        return 1.0 + (np.hypot(x[:, 0] - 0.5, x[:, 1] - 0.5) < 0.01)

    result = integrate(spot, square, rtol=1e-7, resolution=3e-4)
    assert result.estimate == pytest.approx(1 + np.pi * 1e-4, rel=1e-7)
    with pytest.raises(ValueError, match="resolution"):
        integrate(spot, square, resolution=-1)


def test_shortcuts_and_trace(square):
    def kink(x):
        return abs(x[:, 0] - 0.3) * np.exp(x[:, 1])

    texts = []
    for shortcuts in (["breaks"], []):
        trace = io.StringIO()
        result = integrate(kink, square, rtol=1e-7, shortcuts=shortcuts,
                           trace=trace)
        assert result.status == "converged"
        texts.append(trace.getvalue())
    assert "cut by break" in texts[0]
    assert "cut by core" in texts[1] and "by break" not in texts[1]
    with pytest.raises(ValueError, match="shortcut"):
        integrate(kink, square, shortcuts=["corners"])
