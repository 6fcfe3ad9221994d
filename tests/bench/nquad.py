"""The twelve families in 2 and 3 dimensions, beside scipy.integrate.nquad."""

import math
import time
import warnings

import numpy as np
from scipy import integrate

import gsl_adq

RTOL = 1e-8
# nquad has not finished a family that takes more calls than this.
MOST_CALLS = 2_000_000


def step(phi, width):
    u = np.clip(phi / width, -1, 1)
    v = u * u
    return 0.5 + u * (315 + v * (-420 + v * (378 + v * (35 * v - 180)))) / 256


def families(dim):
    """Each takes one point, or a row for each of many."""
    rng = np.random.default_rng(dim)
    c, a = rng.uniform(0.15, 0.85, dim), rng.uniform(0.3, 1, dim)
    middle = rng.uniform(0.4, 0.6, dim)
    unit, a = a / np.linalg.norm(a), a / a.mean()

    def r(x, centre=c):
        return np.sqrt(((x - centre)**2).sum(axis=-1))

    return {
        "peak": lambda x: np.exp(-200 * ((x - c)**2).sum(axis=-1)),
        "cusp": lambda x: np.exp(-12 * r(x)),
        "cone": lambda x: 1 - r(x),
        "coulomb": lambda x: 1 / r(x),
        "plane": lambda x: step((x - c) @ unit, 0.05),
        "shell": lambda x: step(0.25 - r(x, middle), 0.05),
        "oscillatory": lambda x: 2 + np.cos(8 * (x - c) @ a),
        "product peak": lambda x: 1 / (1 + (6 * a * (x - c))**2).prod(axis=-1),
        "corner peak": lambda x: (1 + 2 * x @ a)**(-dim - 1.0),
        "Gaussian": lambda x: np.exp(-((5 * a * (x - c))**2).sum(axis=-1)),
        "kink": lambda x: np.exp(-4 * abs(x - c) @ a),
        "jump": lambda x: np.exp(1.5 * x @ a) * (x < c)[..., :2].all(axis=-1),
    }


def timed(run):
    """The best time of as many runs as fit in a fifth of a second."""
    best, spent = math.inf, 0
    while spent < 0.2:
        start = time.perf_counter()
        outcome = run()
        lap = time.perf_counter() - start
        best, spent = min(best, lap), spent + lap
    return best, outcome


def by_nquad(f, dim):
    calls = 0

    def at(*x):
        nonlocal calls
        calls += 1
        if calls > MOST_CALLS:
            raise TimeoutError
        return f(np.array(x))

    value, _ = integrate.nquad(at, [(0, 1)] * dim,
                               opts={"epsabs": 0, "epsrel": RTOL})
    return value, calls


def main():
    warnings.simplefilter("ignore", integrate.IntegrationWarning)
    print(f"{'':18}{'gsl_adq':>19}{'nquad':>19}")
    print(f"{'Family':14} Dim{'Points':>10}{'ms':>9}{'Points':>10}{'ms':>9}"
          f"{'Ratio':>7}{'Differ':>8}")
    ratios = {2: [], 3: []}
    for dim in ratios:
        for name, f in families(dim).items():
            ours, r = timed(lambda: gsl_adq.cubature(f, [0] * dim, [1] * dim,
                                                     rtol=RTOL))
            if r.status != "converged":
                raise SystemExit(f"{name}: {r.message}")
            row = f"{name:14}{dim:4}{r.neval:10}{ours * 1e3:9.2f}"
            try:
                theirs, (value, calls) = timed(lambda: by_nquad(f, dim))
            except TimeoutError:
                print(row + f"{'-':>10}")
                continue
            ratios[dim].append(theirs / ours)
            print(row + f"{calls:10}{theirs * 1e3:9.1f}{theirs / ours:7.0f}"
                  f"{abs(value / r.estimate - 1):8.0e}")
    two, three, both = (np.exp(np.log(some).mean())
                        for some in (*ratios.values(), ratios[2] + ratios[3]))
    print(f"Geometric mean of the ratio: {both:.0f} ({two:.0f} in 2 "
          f"dimensions, {three:.0f} in 3)")


main()
