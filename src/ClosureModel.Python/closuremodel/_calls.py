"""Chooses among a method's overloads, and calls it so that Ctrl-C stops it."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import Any

from ._arguments import ANYTHING, Mismatch, writer
from ._runtime import System
from ._values import invoke, to_python


class Overload:
    """One method, constructor or accessor of the core."""

    def __init__(self, method: Any) -> None:
        self.method = method.MakeGenericMethod(ANYTHING) if method.IsGenericMethodDefinition else method
        every = list(self.method.GetParameters())
        self.count = len(every)
        self.outs = [each.Position for each in every if each.IsOut]
        self.token = next((each.Position for each in every if each.ParameterType.Name == "CancellationToken"), None)
        given = [each for each in every if not each.IsOut and each.Position != self.token]
        self.parameters = {each.Name: (each.Position, writer(each.ParameterType)) for each in given}
        self.required = [each.Name for each in given if not each.IsOptional]
        self.doubles = sum(each.ParameterType.Name == "Double" for each in given)
        self.signature = ", ".join(each.Name + "=None" * each.IsOptional for each in given)

    def bind(self, args: tuple[Any, ...], keywords: dict[str, Any]) -> list[Any]:
        named = dict(zip(self.parameters, args, strict=False)) | keywords
        if len(named) != len(args) + len(keywords) or not {*self.required} <= named.keys() <= self.parameters.keys():
            raise Mismatch(f"the arguments must be ({self.signature})")
        values: list[Any] = [None] * self.count
        for name, value in named.items():
            position, write = self.parameters[name]
            try:
                if value is not None or (name in self.required and not self._takes_none(position)):
                    values[position] = write(value)
            except Mismatch as fault:
                raise Mismatch(f"{name} is {fault}") from None
        return values

    def _takes_none(self, position: int) -> bool:
        state = System.Reflection.NullabilityInfoContext().Create(self.method.GetParameters()[position]).WriteState
        return bool(state == System.Reflection.NullabilityState.Nullable)

    def run(self, target: Any, values: list[Any]) -> Any:
        array = System.Array[System.Object](values)
        if self.token is None or threading.current_thread() is not threading.main_thread():
            result = invoke(self.method, target, array)
        else:
            result = self._interruptibly(target, array)
        return (to_python(result), *(to_python(array[i]) for i in self.outs)) if self.outs else to_python(result)

    def _interruptibly(self, target: Any, array: Any) -> Any:
        """Python sees Ctrl-C only on its main thread, and only outside .NET, so another thread does the work."""
        source = System.Threading.CancellationTokenSource()
        array[self.token] = source.Token
        with ThreadPoolExecutor(1) as pool:
            try:
                work = pool.submit(invoke, self.method, target, array)
                while not work.done():
                    wait([work], timeout=0.1)
            except BaseException:
                source.Cancel()
                raise
        return work.result()


@cache
def overloads(kind: Any, name: str) -> list[Overload]:
    """Those that take a number as it is come before those that would make a Formula of it."""
    methods = kind.GetConstructors() if name == ".ctor" else [each for each in kind.GetMethods() if each.Name == name]
    return sorted(map(Overload, methods), key=lambda each: -each.doubles)


def choose(
    label: str, candidates: list[Overload], args: tuple[Any, ...], keywords: dict[str, Any]
) -> tuple[Overload, list[Any]]:
    """The first overload that the arguments suit, and their values for it."""

    def lasting(value: Any) -> Any:
        return list(value) if isinstance(value, Iterator) else value

    args, keywords = tuple(map(lasting, args)), {name: lasting(value) for name, value in keywords.items()}
    faults = []
    for overload in candidates:
        try:
            return overload, overload.bind(args, keywords)
        except Mismatch as fault:
            faults.append(str(fault))
    if len(faults) > 3:
        given = ", ".join(type(each).__name__ for each in (*args, *keywords.values()))
        faults = [f"it cannot take this {given}, but only " + ", ".join(f"({each.signature})" for each in candidates)]
    raise Mismatch(f"{label}: " + "; or ".join(dict.fromkeys(faults)) + ".")


def call(label: str, candidates: list[Overload], target: Any, args: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    try:
        overload, values = choose(label, candidates, args, keywords)
    except Mismatch as fault:
        raise TypeError(str(fault)) from None
    return overload.run(target, values)
