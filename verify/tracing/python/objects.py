"""Attributes and instances, by Python's rules of lookup."""

import collections
import dataclasses
import functools
import inspect
from enum import EnumType
from types import FunctionType, MemberDescriptorType, ModuleType, NoneType
from typing import Any

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import BOOL, INT, Term
from verify.tracing.python.classes import (
    is_generated,
    is_modelled,
    is_ordinary,
    is_record,
    is_stateful,
    lookup,
)
from verify.tracing.python.paths import Run
from verify.tracing.python.values import (
    ATOMS,
    DICTS,
    MISSING,
    SETS,
    Method,
    Model,
    Raised,
    Super,
    SymbolicDict,
    SymbolicList,
    Text,
    describe,
    full_name,
    native,
    number,
)

DATA = ATOMS | DICTS | SETS | {list, tuple}
_FIELD = type(vars(collections.namedtuple("Twin", "field"))["field"])
_DEFAULT_FACTORY: Any = vars(dataclasses)["_HAS_DEFAULT_FACTORY"]


def type_of(value: Any) -> type:
    """What `type` gives in the real run."""
    kind = type(value)
    if kind is Term and value.sort in (INT, BOOL):
        return int if value.sort == INT else bool
    if kind in (Text, SymbolicList, SymbolicDict):
        return {Text: str, SymbolicList: list, SymbolicDict: dict}[kind]
    if kind is Term or issubclass(kind, Model):
        raise Untraceable(f"a test of the type of {describe(value)}")
    return kind


def is_class(value: Any) -> bool:
    return issubclass(type(value), type) and is_ordinary(value)


def special(run: Run, value: Any, name: str) -> Any:
    """A special method that the value's class defines in Python, bound; or MISSING."""
    kind = type(value)
    member = lookup(kind, name) if is_modelled(kind) else MISSING
    if member is MISSING or member is vars(object).get(name, MISSING):
        return MISSING
    return _bind(run, member, value, kind)


def get_attribute(run: Run, value: Any, name: str) -> Any:
    kind = type(value)
    if is_modelled(kind) or is_record(kind):
        return _of_instance(run, value, name)
    if kind is Super:
        owner = value.receiver if is_class(value.receiver) else type(value.receiver)
        member = lookup(owner, name, value.after)
        if member is not MISSING and name != "__class__":
            return _bind(run, member, None if owner is value.receiver else value.receiver, owner)
    elif kind is ModuleType:
        member = vars(value).get(name, MISSING)
        if member is not MISSING and (not is_stateful(value.__name__) or type(member) in ATOMS):
            return member
        raise Untraceable(f"a use of {value.__name__}.{name}")
    elif is_class(value):
        return _of_class(run, value, name)
    elif (real := type_of(value)) in DATA:
        return _of_data(value, real, name)
    raise Untraceable(f"the attribute {name} of {describe(value)}")


def _of_instance(run: Run, value: Any, name: str) -> Any:
    kind = type(value)
    if name == "__class__":
        return kind
    member = lookup(kind, name)
    first = _governs(member) and lookup(type(member), "__get__") is not MISSING
    if kind.__dictoffset__ and not first and name in vars(value):
        return vars(value)[name]
    fallback = special(run, value, "__getattr__")
    if member is not MISSING:
        if fallback is not MISSING and _governs(member):
            raise Untraceable("a descriptor beside __getattr__")
        if type(member) is functools.cached_property:
            found = run.call(member.func, value)
            store_attribute(run, value, str(member.attrname), found)
            return found
        return _bind(run, member, value, kind)
    if fallback is MISSING:
        raise Raised(AttributeError(name))
    return run.call(fallback, name)


def _governs(member: Any) -> bool:
    """Is it a data descriptor, which comes before the instance's own attributes?"""
    return any(lookup(type(member), hook) is not MISSING for hook in ("__set__", "__delete__"))


def _of_class(run: Run, kind: type, name: str) -> Any:
    if name in ("__name__", "__qualname__"):
        return getattr(kind, name)
    if type(kind) is EnumType and name in kind.__members__:
        return getattr(kind, name)
    if is_modelled(kind) or is_record(kind):
        member, above = lookup(kind, name), lookup(type(kind), name)
        if member is not MISSING and not _governs(above):
            return _bind(run, member, None, kind)
        if above is MISSING and type(kind) is not EnumType:
            raise Raised(AttributeError(name))
    elif kind in DATA and not name.startswith("_") and hasattr(kind, name):
        return getattr(kind, name)
    raise Untraceable(f"the attribute {name} of the class {full_name(kind)}")


def _of_data(value: Any, real: type, name: str) -> Any:
    if name == "__class__":
        return real
    if lookup(real, name) is MISSING:
        raise Raised(AttributeError(name))
    if name in ("real", "imag", "numerator", "denominator", "start", "stop", "step"):
        if type(value) is Term:
            return {"imag": 0, "denominator": 1}.get(name, number(value))
        return getattr(value, name)
    if not callable(getattr(real, name)) or real is NoneType:
        raise Untraceable(f"the attribute {name} of {describe(value)}")
    return Method(name, value)


def _bind(run: Run, member: Any, value: Any, owner: type) -> Any:
    """The descriptor protocol. `value` is None when the class itself is asked."""
    kind = type(member)
    if kind is staticmethod:
        return member.__func__
    if kind is classmethod and type(member.__func__) is FunctionType:
        return Method(member.__func__, owner)
    if (getter := lookup(kind, "__get__")) is MISSING:
        return member
    if kind in (FunctionType, type(object.__init__), type(functools.cache(abs))):
        return member if value is None else Method(member, value)
    if value is not None and kind is property:
        return run.call(member.fget, value)
    if value is not None and kind in (MemberDescriptorType, _FIELD):
        try:
            return member.__get__(value)
        except AttributeError as error:
            raise Raised(error) from None
    if is_modelled(kind):
        return run.call(getter, member, value, owner)
    raise Untraceable(f"an attribute that is {describe(member)}")


def set_attribute(run: Run, target: Any, name: str, value: Any) -> None:
    if type(name) is not str or (hook := special(run, target, "__setattr__")) is MISSING:
        store_attribute(run, target, name, value)
    else:
        run.call(hook, name, value)


def store_attribute(run: Run, target: Any, name: str, value: Any) -> None:
    """`object.__setattr__`."""
    kind = type(target)
    if not is_modelled(kind) or type(name) is not str:
        raise Untraceable(f"a write to {describe(target)} that outlives the call")
    member = lookup(kind, name)
    if type(member) is property and member.fset is not None:
        run.call(member.fset, target, value)
    elif type(member) is MemberDescriptorType or (kind.__dictoffset__ and not _governs(member)):
        run.modify(target)
        object.__setattr__(target, name, value)
    else:
        raise Untraceable(f"a write to the attribute {name} of {describe(target)}")


def allocate(run: Run, kind: Any) -> Any:
    """`object.__new__`."""
    if not is_class(kind) or not is_modelled(kind):
        raise Untraceable(f"a new {full_name(kind)}")
    return run.adopt(native(object.__new__, kind))


def instantiate(run: Run, kind: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    creator, initialiser = lookup(kind, "__new__"), lookup(kind, "__init__")
    if issubclass(kind, BaseException) and not keywords:
        compiled = type(object.__new__), type(object.__init__), object
        hooks = creator, initialiser, lookup(kind, "__del__")
        # OSError picks a subclass by its arguments. Nothing traced can read those of the others.
        if tuple(map(type, hooks)) == compiled and not issubclass(kind, OSError | SyntaxError):
            return kind()
    elif is_record(kind) and initialiser is object.__init__:
        if type(creator) is staticmethod and is_generated(creator.__func__, kind):  # type: ignore[arg-type]
            return native(kind, *arguments, **keywords)
    elif is_modelled(kind) and type(kind) is not EnumType:
        if creator is not object.__new__:
            made = run.call(_bind(run, creator, None, kind), kind, *arguments, **keywords)
        elif initialiser is object.__init__ and (arguments or keywords):
            raise Raised(TypeError("the class takes no arguments"))
        else:
            made = allocate(run, kind)
        start = special(run, made, "__init__") if kind in type(made).__mro__ else MISSING
        if start is not MISSING and run.call(start, *arguments, **keywords) is not None:
            raise Raised(TypeError("__init__ must return None"))
        return made
    raise Untraceable(f"a call of {full_name(kind)}")


def dataclass_of(function: FunctionType, value: Any) -> Any:
    """The dataclass for which this method of the value was generated, or None."""
    bases = type(value).__mro__ if is_modelled(type(value)) else ()
    owners = (base for base in bases if vars(base).get(function.__name__) is function)
    return next((base for base in owners if is_generated(function, base)), None)


def initialise_fields(
    run: Run, function: FunctionType, owner: Any, *passed: Any, **named: Any
) -> None:
    """The `__init__` of a dataclass."""
    bound = native(inspect.signature(function).bind, *passed, **named)
    bound.apply_defaults()
    store = store_attribute if owner.__dataclass_params__.frozen else set_attribute
    for field in dataclasses.fields(owner):
        value = bound.arguments[field.name] if field.init else _DEFAULT_FACTORY
        if value is _DEFAULT_FACTORY and field.default_factory is not dataclasses.MISSING:
            value = run.call(field.default_factory)
        elif value is _DEFAULT_FACTORY and "__slots__" in vars(owner):
            value = field.default
        if value is not _DEFAULT_FACTORY and value is not dataclasses.MISSING:
            store(run, passed[0], field.name, value)
    if lookup(owner, "__post_init__") is not MISSING:
        run.call(get_attribute(run, passed[0], "__post_init__"))
