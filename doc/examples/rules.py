import numpy as np
from numpy.typing import ArrayLike, NDArray

import gsl_adq


def peaks(x: NDArray[np.float64]) -> ArrayLike:
    first = 10 * np.exp(-100 * np.sum(x**2, axis=1))
    second = 100 * np.exp(-200 * np.sum((x - [0.81, 0.62, 0.73])**2, axis=1))
    return np.stack([first, second], axis=1)


cube = gsl_adq.Domain(3)
cube.add_box([0, 0, 0], [1, 1, 1])
r = gsl_adq.integrate(peaks, cube, rtol=0, atol=1e-6, method="octree")
print(f"The paper's rule has {len(r.rule)} points.")

disc = gsl_adq.Domain(2)
disc.add_box([0, 0], [1, 1])
disc.add_level_set(lambda x: np.hypot(x[:, 0], x[:, 1]), level=1)
r = gsl_adq.integrate(lambda x: 1 + x[:, 0]**3, disc, rtol=1e-12)
print(f"The quarter disc's rule gives the area {r.rule.weights.sum():.9f}.")
