"""The turbulence closure of Kulenthirarajah and Garaud (2018), under the names of its C# core.

`Solve.Steady(Case.Kolmogorov)` gives a profile, and `arrays` or `frame` its columns. `mix` works on NumPy arrays.
"""

from typing import Any as _Any

from ._classes import CLASSES as _CLASSES
from ._columns import arrays, frame, mix
from ._runtime import CORE as _CORE
from ._values import SolveException

__all__ = ["SolveException", "arrays", "frame", "mix"]
__version__: str = _CORE.GetName().Version.ToString(3)


def __getattr__(name: str) -> _Any:
    if name not in _CLASSES:
        raise AttributeError(f"module 'closuremodel' has no attribute '{name}'")
    return _CLASSES[name]


def __dir__() -> list[str]:
    return [*__all__, *filter(str.isidentifier, _CLASSES)]
