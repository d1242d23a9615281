"""Results as NumPy arrays or a pandas frame, and the mixing of zones that are given as arrays."""

import importlib
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Mismatch, as_numbers
from ._classes import CLASSES
from ._runtime import System
from ._values import to_python

if TYPE_CHECKING:
    import pandas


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
    return {name: _column(table, name) for name in table.Names}


def frame(result: object) -> "pandas.DataFrame":
    """The same as a pandas frame. Any units are in its attrs["units"]."""
    import pandas  # noqa: PLC0415 (nothing else needs it to be installed)

    table = _table(result)
    made = pandas.DataFrame(arrays(table))
    made.attrs["units"] = {name: unit for name, unit in zip(table.Names, table.Units, strict=True) if unit}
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
    flat = {name: np.broadcast_to(array, shape).ravel().tolist() for name, array in given.items()}
    latitudes = flat.pop("latitude", None)

    # One zone checks the keywords and the law. The rest go straight to pythonnet, which is several times as quick.
    first = CLASSES["ZoneConditions"](**dict.fromkeys(flat, 1))
    CLASSES["Star"].ZoneMixingBy(law, first)
    star, zones = importlib.import_module("ClosureModel").Star, []
    for i, index in enumerate(np.ndindex(shape)):
        point = type(first._net)()
        try:
            for name, values in flat.items():
                setattr(point, name, values[i])
            zone = star.RotatingMixingAt(latitudes[i], point) if latitudes else star.ZoneMixingBy(law._net, point)
        except System.ArgumentException as error:
            raise ValueError(f"At index {list(index)}: " * bool(index) + str(to_python(error))) from None
        zones.append(to_python(zone))

    columns = arrays(zones)
    of_a_star = ("Radius", "Mass", "Zone", "Density")
    return {name: column.reshape(shape) for name, column in columns.items() if name not in of_a_star}
