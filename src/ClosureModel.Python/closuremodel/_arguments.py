"""Python's values as the types that the core's parameters ask for."""

import importlib
import numbers
import os
import reprlib
from collections.abc import Callable, Iterable
from datetime import timedelta
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._runtime import System, clr
from ._values import CLASSES, SolveException, Value, to_python

Writer = Callable[[Any], Any]

# What a generic function of the core carries for its T: any Python value, untouched.
ANYTHING = clr.GetClrType(importlib.import_module("Python.Runtime").PyObject)


class Mismatch(TypeError):
    """A value does not suit a parameter, though it may suit another overload."""


def _refuse(value: object, wanted: str) -> Mismatch:
    given = f"of the type {type(value).__name__}" if isinstance(value, Value) else reprlib.repr(value)
    return Mismatch(f"{given}, but must be {wanted}")


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _has_unit(value: Any) -> bool:
    """Astropy's arrays have a unit, and unyt's and pint's have units. One of xarray's may wrap either."""
    if hasattr(value, "dims"):
        return _has_unit(value.data)
    return not hasattr(value, "index") and (hasattr(value, "unit") or hasattr(value, "units"))


def as_numbers(value: Any) -> NDArray[np.float64]:
    """Real numbers of any shape. NumPy alone would drop a mask, a unit or an imaginary part, and parse text."""
    if _has_unit(value):
        raise _refuse(value, "plain numbers with no unit, as from .cgs.value")
    try:
        # NumPy would look through the arrays inside a list.
        is_nested = isinstance(value, list | tuple) and not all(type(each) in (float, int) for each in value)
        array = np.asanyarray([as_numbers(each) for each in value] if is_nested else value)
    except ValueError:
        raise _refuse(value, "numbers of one shape") from None
    if array.dtype.kind in "mM":
        raise _refuse(value, "plain numbers with no unit of time")
    if array.dtype.kind not in "biuf" and not all(_is_plain(each) for each in array.flat):
        raise _refuse(value, "real numbers in a list or an array" if _is_list(value) else "a real number")
    return np.asarray(np.ma.filled(array.astype(float, copy=False), np.nan))


def _is_plain(item: object) -> bool:
    return isinstance(item, numbers.Real) and not isinstance(item, np.timedelta64) and not _has_unit(item)


def _number(value: Any) -> float:
    if type(value) is not float and (value := as_numbers(value)).ndim:
        raise _refuse(value, "one number")
    return float(value)


def _numbers(value: Any) -> Any:
    array = as_numbers(value)
    if array.ndim != 1:
        raise _refuse(value, "a list of numbers, or an array of one dimension")
    net = System.Array[System.Double](len(array))
    if len(array):
        np.asarray(memoryview(net))[:] = array
    return net


def _encoding(name: str) -> Any:
    try:
        return System.Text.CodePagesEncodingProvider.Instance.GetEncoding(name) or System.Text.Encoding.GetEncoding(
            name
        )
    except System.ArgumentException:
        raise _refuse(name, "an encoding that .NET knows, such as 'windows-1252'") from None


def _plain(kinds: Any, wanted: str, write: Writer, holds: Callable[[Any], bool] = lambda _: True) -> Writer:
    def checked(value: Any) -> Any:
        if not (isinstance(value, kinds) and holds(value)):
            raise _refuse(value, wanted)
        return write(value)

    return checked


_PLAIN: dict[str, Writer] = {
    "Double": _number,
    "Int32": _plain(numbers.Integral, "an int of 32 bits", lambda n: System.Int32(int(n)), lambda n: abs(n) < 2**31),
    "Boolean": _plain((bool, np.bool_), "True or False", bool),
    "String": _plain((str, os.PathLike), "text or a path", os.fspath),
    "Char": _plain(str, "one character", System.Char, lambda text: len(text) == 1),
    "TimeSpan": _plain(timedelta, "a timedelta", lambda span: System.TimeSpan(span // timedelta(microseconds=1) * 10)),
    "Encoding": _plain(str, "the name of an encoding", _encoding),
    "PyObject": lambda value: value,
}


def _items(value: Any) -> list[Any]:
    if not _is_list(value):
        raise _refuse(value, "a list")
    return list(value.items() if hasattr(value, "items") else value)


def _sequence(item: Any) -> Writer:
    def write(value: Any) -> Any:
        items = System.Array[System.Object](list(map(writer(item), _items(value))))
        net = System.Array.CreateInstance(item, len(items))
        items.CopyTo(net, 0)
        return net

    return _numbers if item.Name == "Double" else write


def _tuple(parts: list[Any]) -> Writer:
    def write(value: Any) -> Any:
        items = _items(value)
        if len(items) != len(parts):
            raise _refuse(value, f"a tuple of {len(parts)}")
        return System.ValueTuple[tuple(parts)](*(writer(part)(each) for part, each in zip(parts, items, strict=True)))

    return write


def _function(parts: list[Any]) -> Writer:
    delegate, write_result = System.Func[tuple(parts)], writer(parts[-1])

    def write(function: Any) -> Any:
        def call(*arguments: Any) -> Any:
            try:
                result = function(*map(to_python, arguments))
            except SolveException as failure:
                # The core must know it again, as when a band leaves out a draw that has no answer.
                raise failure._net from None
            try:
                return write_result(result)
            except Mismatch as fault:
                raise TypeError(f"The result of {getattr(function, '__name__', function)} is {fault}.") from None

        return function._net if isinstance(getattr(function, "_net", None), delegate) else delegate(call)

    return _plain(Callable, "a function", write)


@cache
def _listener(report: Any) -> Writer:
    members = {"__namespace__": "closuremodel", "Report": lambda self, value: self.function(to_python(value))}
    listener = type("Listener", (System.IProgress[report],), members)

    def write(function: Any) -> Any:
        made = listener()
        made.function = function
        return made

    return _plain(Callable, "a function", write)


def _ours(kind: Any) -> Writer:
    def write(value: Any) -> Any:
        if isinstance(value, Value) and kind.IsInstanceOfType(value._net):
            return value._net
        if kind.Name == "Formula":
            return kind.GetConstructors()[0].Invoke(System.Array[System.Object]([_number(value)]))
        if not kind.IsEnum:
            raise _refuse(value, f"of the type {kind.Name}")
        ours = CLASSES[kind.Name]
        if type(value) not in (str, ours) or value not in ours.__members__:
            raise _refuse(value, f"of the type {kind.Name}: {', '.join(ours)}")
        return System.Enum.Parse(kind, str(value))

    return write


@cache
def writer(kind: Any) -> Writer:
    """The conversion to a .NET type. It raises Mismatch for a value of another kind."""
    parts = list(kind.GenericTypeArguments)
    match kind.Name.partition("`")[0]:
        case name if name in _PLAIN:
            return _PLAIN[name]
        case "Nullable":
            return writer(parts[0])
        case "IEnumerable" | "IReadOnlyList":
            return _sequence(parts[0])
        case "ValueTuple":
            return _tuple(parts)
        case "Func":
            return _function(parts)
        case "IProgress":
            return _listener(parts[0])
        case _:
            return _ours(kind)
