"""Which classes and modules the interpreter understands."""

import collections
import dataclasses
import functools
import sys
from abc import ABCMeta
from enum import EnumType
from types import FunctionType
from typing import Any

from verify.kernel.terms import Term
from verify.tracing.python.values import MISSING, Model

# The rest of the standard library holds the state of the world: clocks, files, random numbers.
_STATELESS = frozenset(
    {"abc", "builtins", "cmath", "collections", "copy", "dataclasses", "enum", "fractions"}
    | {"functools", "itertools", "math", "numbers", "operator", "string", "types", "typing"}
)
_HOOKS = ("__getattribute__", "__del__", "__class__")
_IMMUTABLE_TYPE, _HEAP_TYPE = 1 << 8, 1 << 9


def is_stateful(module: object) -> bool:
    """Is this the name of a standard module that is not known to be free of outside state?"""
    package = str(module).partition(".")[0]
    return package in sys.stdlib_module_names and package not in _STATELESS


def lookup(kind: type, name: str, after: type | None = None) -> Any:
    """A member of a class or its bases, without running descriptors; or MISSING."""
    bases = kind.__mro__
    for base in bases[bases.index(after) + 1 :] if after else bases:
        if name in vars(base):
            return vars(base)[name]
    return MISSING


def is_ordinary(kind: Any) -> bool:
    """Is it a class whose metaclass has no surprises?"""
    return type(kind) is type or type(kind) is ABCMeta or type(kind) is EnumType


def is_modelled(kind: type) -> bool:
    """Is it written in Python, with instances that hold nothing but attributes?"""
    return is_ordinary(kind) and _root(kind) is object


def is_record(kind: type) -> bool:
    """Is it a named tuple, with tuple's own special methods and no attributes beside?"""
    return is_ordinary(kind) and _root(kind) is tuple


@functools.lru_cache(maxsize=1024)
def _root(kind: type) -> type | None:
    if kind is Term or issubclass(kind, Model) or kind is tuple:
        return None
    written = [base for base in kind.__mro__ if base is not object and base is not tuple]
    for base in written:
        if base.__flags__ & _IMMUTABLE_TYPE or not base.__flags__ & _HEAP_TYPE:
            return None
        if is_stateful(base.__module__) or any(hook in vars(base) for hook in _HOOKS):
            return None
    members = {name: member for base in written for name, member in vars(base).items()}
    if not issubclass(kind, tuple):
        compiled = type(members.get("__new__")) is type(object.__new__)
        return None if compiled else object
    special = {name for name in members if name.startswith("__") and callable(members[name])}
    allowed = {"__new__", "__repr__", "__str__", "__getnewargs__", "__replace__"}
    allowed |= {"__annotate_func__"}
    return tuple if special <= allowed and not kind.__dictoffset__ else None


def is_generated(function: FunctionType, kind: type) -> bool:
    """Is it what `dataclass` or `namedtuple` writes for this class? Such code has no source."""
    code = function.__code__
    if code.co_filename != "<string>":
        return False
    twin = getattr(_twin(kind), function.__name__, None)
    return type(twin) is FunctionType and all(
        getattr(code, part) == getattr(twin.__code__, part)
        for part in ("co_code", "co_consts", "co_names", "co_varnames", "co_freevars")
    )


@functools.lru_cache(maxsize=1024)
def _twin(kind: Any) -> type | None:
    if is_record(kind):
        return collections.namedtuple(kind.__name__, kind._fields, rename=True)
    if not dataclasses.is_dataclass(kind):
        return None
    options = ("default", "default_factory", "init", "compare", "kw_only")
    fields = [
        (field.name, object, dataclasses.field(**{key: getattr(field, key) for key in options}))
        for field in dataclasses.fields(kind)
    ]
    return dataclasses.make_dataclass(
        "Twin",
        fields,
        namespace={"__post_init__": None} if hasattr(kind, "__post_init__") else {},
        frozen=lookup(kind, "__dataclass_params__").frozen,  # type: ignore[arg-type]
        slots="__slots__" in vars(kind),
    )
