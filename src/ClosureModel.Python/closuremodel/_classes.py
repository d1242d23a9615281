"""A Python class for each public type of the core, with the same members."""

from collections.abc import Callable
from contextlib import suppress
from enum import StrEnum
from functools import cache
from inspect import Parameter, Signature
from keyword import iskeyword
from typing import Any

from ._arguments import Mismatch
from ._calls import call, choose, overloads
from ._runtime import CORE, DOCS, System, clr, require_own_process
from ._values import CLASSES, Value

__all__ = ["CLASSES"]

_ARITHMETIC = {
    "op_Addition": "add",
    "op_Subtraction": "sub",
    "op_Multiply": "mul",
    "op_Division": "truediv",
    "Pow": "pow",
}
_OTHER_OPERATORS = {
    "op_UnaryNegation": "neg",
    "Abs": "abs",
    "op_LessThan": "lt",
    "op_LessThanOrEqual": "le",
    "op_GreaterThan": "gt",
    "op_GreaterThanOrEqual": "ge",
    "op_Equality": "eq",
}


@cache
def _signature(kind: Any, method: str) -> Signature | None:
    """Several overloads have no one signature, so the docstring lists them."""
    candidates = overloads(kind, method)
    if len({each.signature for each in candidates}) != 1:
        return None
    only = candidates[0]
    return Signature(
        [
            Parameter(
                name + "_" * iskeyword(name),
                Parameter.POSITIONAL_OR_KEYWORD,
                default=Parameter.empty if name in only.required else None,
            )
            for name in only.parameters
        ]
    )


class _Member:
    """A property or a method. It is looked up on first use, which keeps the import quick."""

    def __init__(self, kind: Any, name: str, method: Any) -> None:
        self.kind, self.label, self.method = kind, f"{kind.Name}.{name}", method.Name
        self.__name__, self.__doc__ = name, DOCS.get(self.label)
        self.is_static = method.IsStatic
        self.is_property = method.IsSpecialName and not len(method.GetParameters())

    def __get__(self, instance: Value | None, owner: object = None) -> Any:
        if instance is None and not self.is_static:
            return self
        require_own_process()
        target = None if instance is None else instance._net
        # Only an instance knows the T of an Outcome<T>.
        kind = self.kind if target is None else target.GetType()
        candidates = overloads(kind, self.method)
        if self.is_property:
            return call(self.label, candidates, target, (), {})

        def method(*args: Any, **keywords: Any) -> Any:
            return call(self.label, candidates, target, args, keywords)

        method.__name__, method.__qualname__, method.__doc__ = self.__name__, self.label, self.__doc__
        method.__dict__["__signature__"] = _signature(kind, self.method)
        return method

    def __call__(self, instance: Value, *args: Any, **keywords: Any) -> Any:
        return self.__get__(instance)(*args, **keywords)


def _operator(kind: Any, name: str, order: int) -> Callable[..., Any]:
    def apply(*operands: Any) -> Any:
        with suppress(Mismatch):
            overload, values = choose(name, overloads(kind, name), operands[::order], {})
            return overload.run(None, values)
        return NotImplemented

    return apply


@cache
def _settings(kind: Any) -> dict[str, bool]:
    """The properties that C# sets in braces after 'new', and whether each is required."""
    return {
        each.Name: any(mark.AttributeType.Name == "RequiredMemberAttribute" for mark in each.CustomAttributes)
        for each in kind.GetProperties()
        if each.GetSetMethod()
    }


def _constructor(kind: Any) -> Callable[..., Any]:
    label = kind.Name

    def new(_: type, *args: Any, **keywords: Any) -> Any:
        require_own_process()
        constructors = overloads(kind, ".ctor")
        if not constructors:
            raise TypeError(f"{label} has no constructor. The API reference says which functions give one.")
        if constructors[0].count:
            return call(label, constructors, None, args, keywords)
        settings = _settings(kind)
        faults = [f"has no {name}" for name in keywords if name not in settings]
        faults += [f"needs {name}" for name, is_required in settings.items() if is_required and name not in keywords]
        if faults or args:
            raise TypeError(f"{label} {', '.join(faults) or 'needs keywords'}. It takes {', '.join(settings)}.")
        made = call(label, constructors, None, (), {})
        for name, value in keywords.items():
            call(f"{label}.{name}", overloads(kind, f"set_{name}"), made._net, (value,), {})
        return made

    return new


def _class_of(kind: Any) -> Any:
    if kind.IsEnum:
        # As text, a member equals its name in a table's column.
        return StrEnum(kind.Name, {name: name for name in kind.GetEnumNames()}, module="closuremodel")
    members: dict[str, Any] = {"__slots__": (), "__module__": "closuremodel", "__new__": _constructor(kind)}
    for method in kind.GetMethods():
        name = method.Name.removeprefix("get_")
        if name.isidentifier() and "_" not in name and name not in ("GetType", "Deconstruct"):
            members[name] = _Member(kind, name, method)
        if name in _ARITHMETIC:
            members[f"__{_ARITHMETIC[name]}__"] = _operator(kind, name, 1)
            members[f"__r{_ARITHMETIC[name]}__"] = _operator(kind, name, -1)
        if name in _OTHER_OPERATORS:
            members |= {f"__{_OTHER_OPERATORS[name]}__": _operator(kind, name, 1), "__hash__": Value.__hash__}
    if "__lt__" in members:
        members["__bool__"] = lambda formula: formula != 0
    if "Invoke" in members:
        members["__call__"] = members["Invoke"]
    return type(kind.Name.partition("`")[0], (Value,), members)


for _kind in (*CORE.GetExportedTypes(), clr.GetClrType(System.Func[System.Double, System.Double])):
    if _kind.Name != "SolveException":
        CLASSES[_kind.Name] = _class_of(_kind)
        CLASSES[_kind.Name].__doc__ = DOCS.get(_kind.Name)
