"""Adaptive quadrature for cusps, steep fronts and cut cells."""

from ._calls import Error
from ._cubature import cubature
from ._domain import Domain
from ._integrate import Progress, integrate
from ._result import Region, Result
from ._rule import Rule

__version__ = "0.2.0"

__all__ = ["Domain", "Error", "Progress", "Region", "Result", "Rule",
           "cubature", "integrate"]
