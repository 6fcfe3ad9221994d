"""Nodal values, solids and the sides of level sets."""

import gc
import pickle

import numpy as np
import pytest
from numpy import pi

from gsl_adq import Domain, Error, Rule, integrate

# What two unit discs share, if each passes through the other's centre.
LENS = 2 * pi / 3 - 0.75**0.5
TRIANGLE = [[1, 0], [2, 0], [1, 1]]


def one(x):
    return np.ones(len(x))


def sides(x, below):
    return np.tile(below, (len(x), 1))


def near(got, wanted):
    return np.shape(got) == np.shape(wanted) and np.all(
        abs(got - np.array(wanted)) < 1e-9)


def measure(domain):
    r = integrate(one, domain, 1e-11)
    assert r.status == "converged"
    return r.estimate


@pytest.fixture
def discs():
    domain = Domain(2)
    domain.add_box([-2, -2], [0.3, 3])
    domain.add_box([0.3, -2], [3, 3])
    for centre in 0, 1:
        domain.add_level_set(
            lambda x, c=centre: np.hypot(x[:, 0] - c, x[:, 1]), 1, "across")
    return domain


@pytest.mark.parametrize("shape", [(2, 4), (8,)])
def test_nodal_values_are_bilinear_and_copied(square, shape):
    square.add_parallelepiped(TRIANGLE)
    xy = np.array([0., 0, 0, 1, 0, 0, 1, 2]).reshape(shape)
    square.add_level_set_nodal(xy, 0.5)
    xy[...] = 0
    assert near(measure(square), 0.5 + np.log(2))


def test_nodal_values_on_mixed_elements(square):
    with pytest.raises(Error):
        square.add_multilinear(np.full((4, 2), np.nan))
    square.add_simplex(TRIANGLE)
    with pytest.raises(ValueError, match=r"\(7,\), for each.*not \(2, 4\)"):
        square.add_level_set_nodal(np.zeros((2, 4)))
    square.add_level_set_nodal([0, 0, 1, 1, 0, 0, 1], 0.5, "on")
    assert near(measure(square), 1.5)


def test_nodal_values_at_the_points_of_a_mesh():
    meshio = pytest.importorskip("meshio")
    points = np.array([[0., 0], [1, 0], [1, 1], [0, 1], [2, 0], [9, 9]])
    domain = Domain.from_mesh(meshio.Mesh(points, [
        ("quad", [[0, 1, 2, 3]]), ("triangle", [[1, 4, 2], [2, 1, 4]])]))
    phi = points @ [1, 4]
    with pytest.raises(ValueError, match=r"\(6,\), not \(5,\)"):
        domain.add_level_set_nodal(phi[:5], by_point=True)
    domain.add_level_set_nodal(phi, 2, by_point=True)
    assert near(measure(domain), 0.5)
    domain.add_simplex(TRIANGLE)
    with pytest.raises(ValueError, match="from_mesh"):
        domain.add_level_set_nodal(phi, by_point=True)


def test_bad_nodal_values(square):
    with pytest.raises(ValueError, match=r"\(1, 4\) or \(4,\)"):
        square.add_level_set_nodal([0, 1, 2])
    with pytest.raises(Error, match="NaN"):
        square.add_level_set_nodal([0, 1, 2, np.nan])
    with pytest.raises(ValueError, match="from_mesh"):
        square.add_level_set_nodal([0, 1, 2, 3], by_point=True)
    square.add_level_set_nodal([0, 1, 2, 3])
    square.add_simplex(TRIANGLE)
    with pytest.raises(Error, match="added after"):
        measure(square)
    square.add_region(lambda k, x: (0, 1))
    with pytest.raises(ValueError, match="region"):
        square.add_level_set_nodal(np.zeros(7))
    square.clear()
    with pytest.raises(ValueError, match="elements before"):
        square.add_level_set_nodal([])


def test_the_most_level_sets(square):
    for i in range(1024):
        square.add_level_set_nodal([0, 1, 0, 1], (i - 1000) / 20, "across")
    with pytest.raises(Error, match="MAX_LEVEL_SETS"):
        square.add_level_set_nodal([0, 1, 0, 1])
    assert near(integrate(sides, square, atol=1e-11, below=True).estimate,
                np.clip((np.arange(1024) - 1000) / 20, 0, 1))


@pytest.mark.parametrize("solid, part, wanted", [
    (any, "below", 2 * pi - LENS), (all, "below", LENS),
    (lambda below: below[0] & ~below[1], "below", pi - LENS),
    (all, "above", 25 - LENS), (all, "across", 25), (any, "on", 8 * pi / 3),
    (None, "below", 25)])
def test_solids(discs, solid, part, wanted):
    discs.set_solid(lambda below: below[1], "on")
    discs.set_solid(solid, part)
    assert near(measure(discs), wanted)


def test_a_solid_lasts_and_sees_later_level_sets(discs):
    discs.set_solid(lambda below: below.sum() == 3)
    discs.add_level_set(lambda x: x[:, 1], 0, "across")
    gc.collect()
    assert near(measure(discs), LENS / 2)
    discs.clear()
    discs.add_box([0, 0], [1, 1])
    discs.set_solid(lambda below: below.tolist() == [True, False])
    with pytest.raises(Error, match="no level set"):
        measure(discs)
    discs.add_level_set_nodal([0, 1, 0, 1], 0.5, "across")
    discs.add_level_set_nodal([0, 0, 1, 1], 0.25, "across")
    assert near(measure(discs), 0.375)


def test_a_solid_that_is_refused_leaves_the_one_before(discs):
    discs.add_level_set(lambda x: x[:, 1], 0, "on")
    discs.set_solid(lambda below: below[0] or below[1])
    with pytest.raises(Error, match="already"):
        discs.set_solid(all, "on")
    with pytest.raises(TypeError, match="callable"):
        discs.set_solid(True)
    gc.collect()
    assert near(measure(discs), 3)


@pytest.mark.parametrize("answer", [None, 0.5, np.ones(2, bool)], ids=repr)
def test_a_solid_must_answer_yes_or_no(discs, answer):
    discs.set_solid(lambda below: answer)
    with pytest.raises(TypeError, match="must return a bool"):
        measure(discs)


@pytest.mark.parametrize("kind", [KeyError, KeyboardInterrupt, Error])
@pytest.mark.parametrize("part", ["below", "above", "on"])
@pytest.mark.parametrize("act", [
    lambda f, d: integrate(f, d), lambda f, d: integrate(f, d, threads=2),
    lambda f, d: Rule.tensor(d, 3)], ids=["run", "threads", "tensor"])
def test_an_exception_in_a_solid_comes_out(discs, act, part, kind):
    failure, mended = kind("no"), []

    def solid(below):
        if not mended:
            raise failure
        return below[0]

    discs.set_solid(solid, part)
    sampled = []
    with pytest.raises(kind) as caught:
        act(lambda x: sampled.append(x) or one(x), discs)
    assert caught.value is failure and not sampled
    mended.append(True)
    assert near(measure(discs),
                {"below": pi, "above": 25 - pi, "on": 2 * pi}[part])


def test_sides_in_runs_and_rules(discs):
    discs.set_solid(any)
    r = integrate(sides, discs, 1e-11, below=True)
    discs.clear()
    assert near(r.estimate, [pi, pi])
    assert near(r.rule.apply(sides, below=True), [pi, pi])
    assert near(r.side_rule(1, "below").apply(sides, below=True), [LENS, pi])
    assert near(r.side_rule(0, "above").weights.sum(), pi - LENS)
    with pytest.raises(Error, match="no level set"):
        r.side_rule(2, "below")
    with pytest.raises(ValueError, match="part"):
        r.side_rule(0, "on")


def test_compression_keeps_sides(discs):
    r = integrate(sides, discs, 1e-11, below=True)
    small = r.rule.compress(sides, 1, below=True).compress(sides, below=True)
    assert len(small) <= 2 * 3
    assert near(small.apply(sides, below=True), [pi, pi])
    assert near(small.apply(one), 25)
    assert near(sum(
        r.element_rule(e).compress(sides, below=True).apply(sides, below=True)
        for e in (0, 1)), [pi, pi])


def test_sides_on_a_tensor_rule(square):
    square.add_level_set_nodal([0, 1, 0, 1], 0.25, "across")
    assert near(Rule.tensor(square, 2).apply(sides, below=True), [0.25])


def test_sides_that_are_not_known(square):
    def unknown(x, below):
        return np.full(len(x), below is None)

    assert near(integrate(unknown, square, below=True).estimate, 1)
    square.add_level_set_nodal([0, 1, 0, 1], 0.25, "across")
    rule = Rule.tensor(square, 2)
    for lost in pickle.loads(pickle.dumps(rule)), rule.compress():
        assert near(lost.apply(unknown, below=True), 1)
