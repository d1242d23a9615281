"""What the core gives back, and what it throws, as Python's values and exceptions."""

import re
import tempfile
from collections.abc import Callable
from datetime import timedelta
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ._runtime import CORE, System, clr, require_own_process

# The core's public types by name, which _classes fills in.
CLASSES: dict[str, Any] = {}


class Value:
    """An immutable object of the core."""

    __slots__ = ("_net",)
    _net: Any

    def __repr__(self) -> str:
        require_own_process()
        return str(self._net.ToString())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Value) and bool(System.Object.Equals(self._net, other._net))

    def __hash__(self) -> int:
        return int(self._net.GetHashCode())

    def __deepcopy__(self, memo: object = None) -> "Value":
        return self

    __copy__ = __deepcopy__

    def __reduce__(self) -> tuple[Any, ...]:
        """It crosses to another process as the file that it saves to."""
        if type(self).__name__ not in _SAVED_BY:
            kinds = ", ".join(_SAVED_BY)
            raise TypeError(f"A {type(self).__name__} cannot be pickled, since only these can be saved: {kinds}.")
        return _loaded, (_saved(self),)


class SolveException(RuntimeError):
    """A solver found no answer. It has the properties of C#'s class, such as Cause and LastProfile."""

    __slots__ = ("_net",)
    __module__ = "closuremodel"
    _net: Any

    def __getattr__(self, name: str) -> Any:
        if not name[0].isupper():
            raise AttributeError(name)
        return to_python(getattr(self._net, name))

    def __reduce__(self) -> tuple[Any, ...]:
        """It crosses to another process with its profiles and its run, as the files that they save to."""
        results = {name: (result := getattr(self, name)) and _saved(result) for name in _RESULTS}
        return _rebuilt, (str(self), str(self.Cause), self.Period, results), self.__dict__


_RESULTS = ("LastProfile", "PartialRun", "UnstableState", "MeanProfile")

# The class that has the Save and the Load of each.
_SAVED_BY = {"Profile": "Profile", "Run": "Run", "DnsResult": "Dns", "Star": "Star"}


def _saved(result: Any) -> tuple[str, bytes]:
    owner = _SAVED_BY[type(result).__name__]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "result.json"
        CLASSES[owner].Save(*((result, path) if owner == "Star" else (path, result)))
        return owner, path.read_bytes()


def _loaded(saved: tuple[str, bytes]) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "result.json").write_bytes(saved[1])
        return CLASSES[saved[0]].Load(path)


def _rebuilt(message: str, cause: str, period: float | None, results: dict[str, Any]) -> BaseException:
    kind, hidden = CORE.GetType("ClosureModel.SolveException"), System.Reflection.BindingFlags
    values = {name: saved and _loaded(saved)._net for name, saved in results.items()} | {"Period": period}
    failure = System.Enum.Parse(kind.GetProperty("Cause").PropertyType, cause)
    arguments = System.Array[System.Object]([failure, message, values.pop("LastProfile"), values.pop("PartialRun")])
    net = kind.GetConstructors(hidden.Instance | hidden.NonPublic)[0].Invoke(arguments)
    for name, value in values.items():
        kind.GetProperty(name).SetValue(net, value)
    return _exception(net)


class _OwnParameter(Value):
    """The constant of a user's term, which .NET's enum knows only as a number."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(CLASSES["ParameterNames"].Name(self))


def _wrap(kind: type[Value], net: Any) -> Value:
    value = object.__new__(kind)
    value._net = net
    return value


def _numbers(net: Any) -> Any:
    return np.array(memoryview(System.Collections.Generic.List[System.Double](net).ToArray()))


@cache
def _reader(wrapper: Any) -> Callable[[Any], Any]:
    kind = clr.GetClrType(wrapper)
    if kind.IsEnum:
        return lambda net: CLASSES[kind.Name].__members__.get(net.ToString()) or _wrap(_OwnParameter, net)
    if kind.Name in CLASSES:
        return lambda net: _wrap(CLASSES[kind.Name], net)
    if kind.Name == "TimeSpan":
        return lambda net: timedelta(seconds=net.TotalSeconds)
    if kind.GetInterface("ITuple"):
        return lambda net: tuple(to_python(field.GetValue(net)) for field in kind.GetFields())
    if sequence := kind.GetInterface("IEnumerable`1"):
        if sequence.GenericTypeArguments[0].Name == "Double":
            return _numbers
        return lambda net: [to_python(item) for item in net]
    return lambda net: _wrap(Value, net)


def to_python(net: Any) -> Any:
    if isinstance(net, System.Exception):
        return _exception(net)
    wrapper: Any = type(net)
    return _reader(wrapper)(net) if isinstance(net, System.Object) else net


_EXCEPTIONS: list[tuple[Any, type[BaseException]]] = [
    # A campaign catches Ctrl-C itself, so that its runs can save.
    (System.OperationCanceledException, KeyboardInterrupt),
    (System.ArgumentException, ValueError),
    (System.IO.InvalidDataException, ValueError),
    (System.IO.FileNotFoundException, FileNotFoundError),
    (System.IO.DirectoryNotFoundException, FileNotFoundError),
    (System.UnauthorizedAccessException, PermissionError),
    (System.IO.IOException, OSError),
    (System.OutOfMemoryException, MemoryError),
]


def _exception(net: Any) -> BaseException:
    name = net.GetType().Name
    if name == "AggregateException":
        return _exception(net.InnerException)
    if name == "PythonException":
        raised: BaseException = net.Value
        return raised
    if name == "SolveException":
        failure = SolveException(net.Message)
        failure._net = net
        return failure
    kind = next((ours for theirs, ours in _EXCEPTIONS if isinstance(net, theirs)), RuntimeError)
    return kind(re.sub(r" \(Parameter '.*?'\)", "", net.Message))


def invoke(method: Any, target: Any, arguments: Any) -> Any:
    """Calls by reflection, which frees the GIL even for a property, so that any thread of the core may call back."""
    options = System.Reflection.BindingFlags.DoNotWrapExceptions
    try:
        if method.IsConstructor:
            return method.Invoke(options, None, arguments, None)
        return method.Invoke(target, options, None, arguments, None)
    except System.Exception as error:
        failure = _exception(error)
    # Raised out here, it carries no .NET stack trace as its context.
    raise failure
