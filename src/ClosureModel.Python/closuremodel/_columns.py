"""Results as NumPy arrays or a pandas frame, and the mixing of zones that are given as arrays."""

import contextlib
import importlib
import itertools
import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Mismatch, as_numbers
from ._classes import CLASSES
from ._runtime import System
from ._values import to_python

if TYPE_CHECKING:
    import pandas

# A zone as an object takes ten times the memory of its numbers, so only this many are held at once.
_BATCH = 4096

_OF_A_STAR = ("Radius", "Mass", "Zone", "Density")


def _table(result: object) -> Any:
    table = CLASSES["Table"]
    return result if isinstance(result, table) else table.Of(result)


def _column(table: Any, name: str) -> NDArray[Any]:
    try:
        numbers: NDArray[Any] = table.Column(name)
    except ValueError:
        texts = table.TextColumn(name)
        return np.array([text == "True" for text in texts] if {*texts} <= {"True", "False"} else texts)
    return numbers


def arrays(result: object) -> dict[str, NDArray[Any]]:
    """The columns of a Table, or of anything that Table.Of takes, such as a profile, a run or zones. A gap is NaN."""
    table = _table(result)
    columns = {name: _column(table, name) for name in table.Names}
    if {"TracerDiffusivity", "SlopeViscosity"} <= columns.keys():
        # A table no longer lists these two, but older programs ask for them.
        for name in ("TurbulentDiffusivity", "ZahnDiffusivity"):
            with contextlib.suppress(ValueError):
                columns[name] = table.Column(name)
    return columns


def frame(result: object) -> "pandas.DataFrame":
    """The same as a pandas frame, with the unit of each column in its attrs["units"].

    A case's results are dimensionless, which is "1". Text has "", as has a file's column whose unit is not known.
    """
    import pandas  # noqa: PLC0415 (nothing else needs it to be installed)

    table = _table(result)
    columns, units = arrays(table), dict(zip(table.Names, table.Units, strict=True))
    units |= {name: units["TracerDiffusivity"] for name in columns if name not in units}
    made = pandas.DataFrame(columns)
    made.attrs["units"] = {
        name: units[name] or ("1" if table is not result and column.dtype.kind == "f" else "")
        for name, column in columns.items()
    }
    return made


def mix(*, law: Any = None, latitude: ArrayLike | None = None, **conditions: ArrayLike) -> dict[str, NDArray[Any]]:
    """The mixing of zones whose ZoneConditions, in cgs, are numbers or arrays that broadcast together.

    It needs Shear, N2, ThermalDiffusivity, Viscosity and OuterScale, and may take Omega, CompositionN2 and
    CompositionDiffusivity. The law is MixingLaw.Rotating unless one is given, as the mean over each sphere or at a
    latitude in degrees. The result has an array of the common shape for each property of ZoneMixing.
    """
    rotating = CLASSES["MixingLaw"].Rotating
    law = rotating if law is None else law
    if latitude is not None:
        if law != rotating:
            raise ValueError(f"A latitude needs MixingLaw.Rotating, but the law is {law!r}.")
        conditions["latitude"] = latitude
    _require_one_layout(conditions)
    given = {}
    for name, value in conditions.items():
        try:
            given[name] = as_numbers(value)
        except Mismatch as fault:
            raise TypeError(f"mix: {name} is {fault}.") from None
    shapes = ", ".join(f"{name} {array.shape}" for name, array in given.items())
    try:
        shape = np.broadcast_shapes(*(array.shape for array in given.values()))
    except ValueError:
        raise ValueError(f"These shapes do not broadcast together: {shapes}.") from None
    if 0 in shape:
        raise ValueError(f"There is no zone to mix: {shapes}.")

    # One zone checks the keywords and the law.
    first = CLASSES["ZoneConditions"](**{name: 1 for name in given if name != "latitude"})
    CLASSES["Star"].ZoneMixingBy(law, first)
    parts: dict[str, list[NDArray[Any]]] = {}
    result: dict[str, NDArray[Any]] = {}
    size = math.prod(shape)
    for start in range(0, size, _BATCH):
        flat = {
            name: np.broadcast_to(array, shape).flat[start : start + _BATCH].tolist() for name, array in given.items()
        }
        for name, column in arrays(_zones(law, type(first._net), flat, start, shape)).items():
            if column.dtype.kind == "U":
                parts.setdefault(name, []).append(column)
            elif name not in _OF_A_STAR:
                result.setdefault(name, np.empty(size, column.dtype))[start : start + _BATCH] = column
        if size > _BATCH:
            # Neither collector sees how much the other's objects hold.
            _free_finished_objects()
    for name in [*parts]:
        result[name] = np.concatenate(parts.pop(name))
    return {name: column.reshape(shape) for name, column in result.items() if name not in _OF_A_STAR}


def _zones(law: Any, conditions: Any, flat: dict[str, list[float]], start: int, shape: tuple[int, ...]) -> list[Any]:
    """The zones of one batch. They go straight to pythonnet, which is several times as quick as the checked calls."""
    star, latitudes, zones = importlib.import_module("ClosureModel").Star, flat.pop("latitude", None), []
    for i, values in enumerate(zip(*flat.values(), strict=True)):
        point = conditions()
        try:
            for name, value in zip(flat, values, strict=True):
                setattr(point, name, value)
            zone = star.RotatingMixingAt(latitudes[i], point) if latitudes else star.ZoneMixingBy(law._net, point)
        except System.ArgumentException as error:
            index = [int(each) for each in np.unravel_index(start + i, shape)]
            raise ValueError(f"At index {index}: " * bool(index) + str(to_python(error))) from None
        zones.append(to_python(zone))
    return zones


def _free_finished_objects() -> None:
    System.GC.Collect()
    importlib.import_module("Python.Runtime").Finalizer.Instance.Collect()


def _require_one_layout(conditions: dict[str, Any]) -> None:
    """NumPy pairs values by position, which is wrong for xarray and pandas unless their labels agree."""

    def labels(value: Any) -> list[tuple[Any, Any]]:
        if hasattr(value, "dims"):
            return [(each, value.indexes.get(each) if hasattr(value, "indexes") else None) for each in value.dims]
        return [(None, each) for each in getattr(value, "axes", [])]

    labelled = [(name, labels(value)) for name, value in conditions.items()]
    for (one, ours), (other, theirs) in itertools.combinations(labelled, 2):
        for (dimension, index), (their_dimension, their_index) in zip(ours[::-1], theirs[::-1], strict=False):
            if dimension != their_dimension or not (index is None or their_index is None or index.equals(their_index)):
                raise ValueError(
                    f"{one} and {other} have different dimensions or labels, but would be paired by position. "
                    "Use xarray.broadcast or align them first, or give their values."
                )
