"""The manual's programs."""

import pathlib
import re
import shutil
import subprocess
import sys

import pytest

import gsl_adq

SOURCE = pathlib.Path(__file__).parents[3]
EXAMPLES = SOURCE / "doc" / "examples"


def output_of(name, *arguments):
    return subprocess.run([sys.executable, EXAMPLES / name, *arguments],
                          check=True, capture_output=True, text=True).stdout


def test_rules():
    assert output_of("rules.py") == (EXAMPLES / "rules.txt").read_text()


def test_poisson_converges_at_rate_two(tmp_path):
    for module in "scipy", "meshio", "matplotlib":
        pytest.importorskip(module)
    if not shutil.which("gmsh"):
        pytest.skip("gmsh is not installed")
    lines = output_of("poisson.py", tmp_path / "poisson.png").splitlines()
    # For phi as a function, and as nodal values.
    rates = [float(line.split()[column])
             for line in lines[-2:] for column in (4, 7)]
    assert all(1.85 < rate < 2.3 for rate in rates)
    assert (tmp_path / "poisson.png").read_bytes().startswith(b"\x89PNG")


def test_the_version_is_the_library_s():
    wanted = re.search(r"AC_INIT.*\[(.*)\]",
                       (SOURCE / "configure.ac").read_text())[1]
    assert gsl_adq.__version__ == wanted
