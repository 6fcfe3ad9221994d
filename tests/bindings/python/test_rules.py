"""Rules: compressed, stored and drawn."""

import io
import pathlib

import numpy as np
import pytest

from gsl_adq import Domain, Rule

DATA = pathlib.Path(__file__).parents[2] / "data"


def cube(dim):
    domain = Domain(dim)
    domain.add_box([0] * dim, [1] * dim)
    return domain


def test_arrays(square):
    square.add_box([1, 0], [2, 1])
    rule = Rule.tensor(square, 3)
    assert rule.nodes.shape == (18, 2) and rule.offsets.tolist() == [0, 9, 18]
    assert abs(rule.weights @ rule.nodes[:, 0]**5 - 64 / 6) < 1e-13
    with pytest.raises(ValueError, match="read-only"):
        rule.weights[0] = 1


def test_compression(square):
    def wave(x):
        return np.exp(1j * np.pi * x[:, 0])

    rule = Rule.tensor(square, 20)
    small = rule.compress(wave, degree=1)
    assert len(small) <= 3 * 4 and len(rule) == 400
    assert np.all(small.weights > 0)
    assert abs(small.apply(lambda x: wave(x) * x[:, 1]) - 1j / np.pi) < 1e-12
    assert len(rule.compress(degree=2)) <= 9


def test_saving_and_loading(square, tmp_path):
    square.add_level_set(lambda x: np.hypot(*x.T), 0.5, "on")
    rule, path = Rule.tensor(square, 4), tmp_path / "rule.adq"
    rule.save(path)
    again = Rule.load(str(path))
    for name in "nodes", "weights", "normals", "offsets":
        assert np.array_equal(getattr(again, name), getattr(rule, name))
    with open(path, "ab") as file:
        rule.save(file)
    assert [len(r) for r in Rule.load_all(path)] == [len(rule)] * 2
    with pytest.raises(ValueError, match="2 rules"):
        Rule.load(path)


def test_every_format_version_opens():
    assert Rule.load_all(DATA / "version1.adq")[0].normals is None
    assert Rule.load_all(DATA / "version2.adq")[0].normals is not None


def test_bad_files_are_named(square, tmp_path):
    path = tmp_path / "cut.adq"
    with pytest.raises(FileNotFoundError):
        Rule.load(path)
    Rule.tensor(square, 2).save(path)
    whole = path.read_bytes()
    for size in range(len(whole)):
        path.write_bytes(whole[:size])
        with pytest.raises(ValueError, match="cut.adq"):
            Rule.load(path)


def test_export(square):
    rule, csv, vtk = Rule.tensor(square, 2), io.BytesIO(), io.BytesIO()
    rule.write_csv(csv)
    rule.write_vtk(vtk)
    table = np.loadtxt(csv.getvalue().splitlines(), delimiter=",", skiprows=1)
    assert np.array_equal(table[:, 1:3], rule.nodes)
    assert b"POINTS 4 double" in vtk.getvalue()


@pytest.mark.parametrize("dim", [1, 2, 3])
def test_plot(dim):
    pytest.importorskip("matplotlib").use("Agg")
    ax = Rule.tensor(cube(dim), 3).plot()
    ax.figure.savefig(io.BytesIO())
    assert len(ax.collections[0].get_offsets()) == 3**dim


def test_plot_refuses_four_dimensions():
    with pytest.raises(ValueError, match="4 dimensions"):
        Rule.tensor(cube(4), 1).plot()
