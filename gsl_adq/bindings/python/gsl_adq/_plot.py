"""Pictures of rules."""

from typing import Any

import numpy as np

from ._arguments import Doubles


def plot_rule(nodes: Doubles, weights: Doubles, ax: Any,
              style: dict[str, Any]) -> Any:
    dim = nodes.shape[1]
    if dim > 3:
        raise ValueError(f"a rule in {dim} dimensions cannot be drawn")
    from matplotlib import colors

    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure().add_subplot(projection="3d" if dim == 3 else None)
    elif (dim == 3) != (ax.name == "3d"):
        raise ValueError(f"these axes do not suit a rule in {dim} dimensions")
    defaults: dict[str, Any] = {"s": 4}
    if len(weights) > 0 and not {"c", "color"} & style.keys():
        defaults.update(c=np.abs(weights), norm=colors.LogNorm())
    columns = (nodes[:, 0], weights) if dim == 1 else nodes.T
    ax.scatter(*columns, **{**defaults, **style})
    if dim == 2:
        ax.set_aspect("equal")
    return ax
