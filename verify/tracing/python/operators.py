"""Unary and binary operators, on values of any type."""

import operator
from typing import Any

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import RING, Term, ite
from verify.tracing.python import arithmetic
from verify.tracing.python.classes import is_modelled, lookup
from verify.tracing.python.iteration import iterate, span_of
from verify.tracing.python.objects import special, type_of
from verify.tracing.python.paths import Run
from verify.tracing.python.values import (
    ATOMS,
    MISSING,
    NUMBERS,
    Raised,
    SymbolicList,
    Text,
    describe,
    is_integer,
    is_plain,
    is_typing,
    letters,
    native,
    number,
    settle,
    text,
)

_LISTS, _TEXTS = (list, SymbolicList), (str, Text)


def unary(run: Run, name: str, x: Any) -> Any:
    """`neg`, `pos`, `invert` or `abs`."""
    if type(x) in ATOMS:
        return native(getattr(operator, name), x)
    if type(x) is Term and (x.sort != RING or name == "neg"):
        if name == "abs":
            return arithmetic.absolute(run, x)
        return settle(number(x) if name == "pos" else getattr(operator, name)(number(x)))
    if (method := special(run, x, f"__{name}__")) is not MISSING:
        return run.call(method)
    raise Untraceable(f"the operation {name} on {describe(x)}")


def binary(run: Run, name: str, x: Any, y: Any) -> Any:
    """An operator, by its name in `operator`."""
    p, q = type(x), type(y)
    if p in ATOMS and q in ATOMS:
        return native(getattr(operator, f"__{name}__"), x, y)
    if p in NUMBERS and q in NUMBERS:
        return arithmetic.calculate(run, name, x, y)
    if is_modelled(p) or is_modelled(q):
        return _by_methods(run, name, x, y)
    if name == "add" and (made := _joined(run, x, y)) is not MISSING:
        return made
    if name == "mul" and is_integer(x) != is_integer(y):
        return _repeated(run, *((y, x) if is_integer(x) else (x, y)))
    if p is str and name == "mod" and is_plain(y):
        return native(operator.mod, x, y)
    if name == "or" and is_typing(x) and is_typing(y):
        return native(operator.or_, x, y)
    raise Untraceable(f"the operation {name} on {describe(x)} and {describe(y)}")


def in_place(run: Run, name: str, x: Any, y: Any) -> Any:
    kind = type(x)
    if kind in NUMBERS or kind in ATOMS or kind in (tuple, Text, frozenset):
        return binary(run, name, x, y)
    if kind in _LISTS and name in ("add", "mul") and not is_modelled(type(y)):
        return extend(run, x, y) if name == "add" else _overwrite(run, x, binary(run, name, x, y))
    if not is_modelled(kind):
        raise Untraceable(f"the operation {name}, in place, on {describe(x)}")
    method = special(run, x, f"__i{name}__")
    if method is not MISSING and (result := run.call(method, y)) is not NotImplemented:
        return result
    return binary(run, name, x, y)


def extend(run: Run, items: Any, more: Any) -> Any:
    if type(items) is SymbolicList:
        return _overwrite(run, items, _joined(run, items, run.call(list, more)))
    # A generator sees the list grow, one item at a time.
    for item in list(more) if more is items else iterate(run, more):
        run.step()
        run.modify(items)
        items.append(item)
    return items


def _overwrite(run: Run, items: Any, new: Any) -> Any:
    if type(items) is not type(new):
        raise Untraceable("a list that grows in place by a symbolic length")
    run.modify(items)
    if type(items) is list:
        items[:] = new
    else:
        items.length, items.entry = new.length, new.entry
    return items


def _by_methods(run: Run, name: str, x: Any, y: Any) -> Any:
    p, q, reflected = type(x), type(y), f"__r{name}__"
    attempts = [(x, f"__{name}__", y), *([(y, reflected, x)] if p is not q else [])]
    if p in q.__mro__ and lookup(q, reflected) is not lookup(p, reflected):
        attempts.reverse()
    for left, method_name, right in attempts:
        if not is_modelled(type(left)) and type_of(left) not in NUMBERS:
            raise Untraceable(f"the operation {name} on {describe(x)} and {describe(y)}")
        method = special(run, left, method_name)
        if method is not MISSING and (result := run.call(method, right)) is not NotImplemented:
            return result
    raise Raised(TypeError(f"no operation {name} for these operands"))


def _joined(run: Run, x: Any, y: Any) -> Any:
    p, q = type(x), type(y)
    if p is q and p in (list, tuple):
        return run.adopt(x + y) if p is list else x + y
    if p in _TEXTS and q in _TEXTS:
        return text(letters(x) + letters(y))
    if p not in _LISTS or q not in _LISTS:
        return MISSING
    first, second = span_of(run, x), span_of(run, y)

    def entry(i: Term) -> Any:
        return ite(i < first.length, first.entry(i), second.entry(i - first.length))

    return run.adopt(SymbolicList(first.length + second.length, entry))


def _repeated(run: Run, items: Any, count: Any) -> Any:
    single = type(items) is list and len(items) == 1 and type(item := items[0]) in NUMBERS
    if single and type(count) is Term and run.settings.symbolic_lengths:
        size = run.either(number(count) >= 0, number(count), 0)
        return run.adopt(SymbolicList(size, lambda _: item))
    count = run.concrete(count, "a count of copies")
    if type(items) is Text:
        return text(items.letters * count)
    if type(items) not in (list, tuple, str):
        raise Untraceable(f"a product of an integer and {describe(items)}")
    return run.adopt(native(operator.mul, items, count))
