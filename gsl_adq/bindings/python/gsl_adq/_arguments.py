"""Checks what C cannot: types, shapes and names."""

import operator
import sys
from typing import Any, Optional, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

Doubles = NDArray[np.float64]
Flags = NDArray[np.bool_]


def count(name: str, value: Any) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not 0 <= number <= sys.maxsize:
        raise ValueError(f"{name} is negative or too large: {number}")
    return number


def doubles(name: str, value: ArrayLike,
            shape: Optional[tuple[int, ...]] = None) -> Doubles:
    try:
        if value is None or np.iscomplexobj(value):
            raise TypeError("it is None or complex")
        array = np.array(value, dtype=np.float64, order="C")
    except (TypeError, ValueError) as cause:
        raise type(cause)(f"{name} must be real numbers: {cause}") from None
    if shape == (1,) and array.ndim == 0:
        return array.reshape(1)
    if shape is not None and array.shape != shape:
        raise ValueError(f"{name} must have shape {shape}, not {array.shape}")
    return array


def real(name: str, value: float) -> float:
    return float(doubles(name, value, ()))


def choice(name: str, value: str, choices: Sequence[str]) -> int:
    if value not in choices:
        raise ValueError(f"{name} must be one of "
                         f"{', '.join(map(repr, choices))}, not {value!r}")
    return choices.index(value)


def require_callable(name: str, value: Any) -> None:
    if not callable(value):
        raise TypeError(f"{name} must be callable, not {type(value).__name__}")
