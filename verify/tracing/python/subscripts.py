"""Reading, writing and deleting items and slices."""

import operator
from collections import defaultdict
from typing import Any

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import Term, ite, lift
from verify.tracing.python.classes import is_record
from verify.tracing.python.comparisons import find_key
from verify.tracing.python.iteration import SEQUENCES, drain, span_of
from verify.tracing.python.merging import pick, select
from verify.tracing.python.objects import special, type_of
from verify.tracing.python.paths import CASE_LIMIT, Run
from verify.tracing.python.values import (
    DICTS,
    MISSING,
    NUMBERS,
    Raised,
    Span,
    SymbolicDict,
    SymbolicList,
    Text,
    describe,
    is_integer,
    is_typing,
    native,
    number,
    settle,
    text,
)

_OUT_OF_RANGE = "an index out of range"


def get_item(run: Run, items: Any, index: Any) -> Any:
    kind = type(items)
    if kind in SEQUENCES or is_record(kind):
        if type(index) is slice:
            return _slice(run, items, index)
        if type(index) is Term and not run.settings.always_fork and kind is not str:
            index = _position(run, index, len(items))
            if len(items) <= 16 * CASE_LIMIT and (item := pick(items, lift(index))) is not MISSING:
                return item
        return native(operator.getitem, items, plain_index(run, index))
    if kind is Text:
        found = get_item(run, items.letters, index)
        return text(found if type(index) is slice else [found])
    if kind is SymbolicList or (kind is Span and type(index) is not slice):
        if type(index) is slice:
            return _symbolic_slice(run, span_of(run, items), index)
        return settle(items.entry(_symbolic_position(run, index, items.length)))
    if kind in DICTS:
        key = find_key(run, items, index)
        if key in items:
            return items[key]
        if kind is not defaultdict or items.default_factory is None:
            raise Raised(KeyError())
        set_item(run, items, key, made := run.call(items.default_factory))
        return made
    if (method := special(run, items, "__getitem__")) is not MISSING:
        return run.call(method, index)
    if is_typing(items) and is_typing(index):
        return native(operator.getitem, items, index)
    raise Untraceable(f"an item of {describe(items)}")


def set_item(run: Run, items: Any, index: Any, value: Any) -> None:
    kind = type(items)
    if kind is list:
        if type(index) is Term and not run.settings.always_fork:
            index = lift(_position(run, index, len(items)))
            new = [select(index == k, value, old) for k, old in enumerate(items)]
            if all(entry is not MISSING for entry in new):
                index, value = slice(None), new
        index = plain_index(run, settle(index))
        if type(index) is slice:
            size, value = len(items), drain(run, value)
            if len(items) != size:  # Python may have placed the slice before it read the values.
                raise Untraceable("a list whose length changes while a slice of it is assigned")
        run.modify(items)
        native(operator.setitem, items, index, value)
    elif kind is SymbolicList and type(value) in NUMBERS:
        _store(run, items, _symbolic_position(run, index, items.length), value)
    elif kind is SymbolicDict and is_integer(index) and type_of(value) is int:
        _store(run, items.present, number(index), 1)
        _store(run, items.values, number(index), value)
    elif kind in DICTS:
        key = find_key(run, items, index, adding=True)
        run.modify(items)
        items[key] = value
    elif (method := special(run, items, "__setitem__")) is not MISSING:
        run.call(method, index, value)
    else:
        raise Untraceable(f"a write to an item of {describe(items)}")


def _store(run: Run, items: SymbolicList, position: Any, value: Any) -> None:
    before = items.entry
    run.modify(items)
    items.entry = lambda i: ite(i == position, value, before(i))


def delete_item(run: Run, items: Any, index: Any) -> None:
    if type(items) is not list and type(items) not in DICTS:
        raise Untraceable(f"the deletion of an item of {describe(items)}")
    index = plain_index(run, index) if type(items) is list else find_key(run, items, index)
    run.modify(items)
    run.deletions[id(items)] += 1
    native(operator.delitem, items, index)


def plain_index(run: Run, index: Any) -> Any:
    if type(index) is slice:
        parts = index.start, index.stop, index.step
        return slice(*(part if part is None else plain_index(run, part) for part in parts))
    if not is_integer(index):
        raise Untraceable(f"an index that is {describe(index)}")
    return run.concrete(index, "an index")


def _position(run: Run, index: Term, size: int) -> Any:
    if not is_integer(index):
        raise Untraceable(f"an index that is {describe(index)}")
    index = number(index)
    run.require((index >= -size) & (index < size), IndexError(_OUT_OF_RANGE))
    return run.either(index >= 0, index, index + size)


def _symbolic_position(run: Run, index: Any, size: Term) -> Term:
    """Only a constant may count from the end."""
    if not is_integer(index):
        raise Untraceable(f"an index that is {describe(index)}")
    position = size + index if type(index) is int and index < 0 else lift(number(index))
    run.guard(settle((position >= 0) & (position < size)), _OUT_OF_RANGE)
    return position


def _slice(run: Run, items: Any, index: slice) -> Any:
    bounds = index.start, index.stop
    if type(items) is list and run.settings.symbolic_lengths and Term in map(type, bounds):
        return _symbolic_slice(run, span_of(run, items), index)
    return run.adopt(native(operator.getitem, items, plain_index(run, index)))


def _symbolic_slice(run: Run, items: Span, index: slice) -> SymbolicList:
    size, entry = items.length, items.entry
    step = 1 if index.step is None else plain_index(run, index.step)
    if step == -1 and index.start is None and index.stop is None:
        return run.adopt(SymbolicList(size, lambda i: entry(size - 1 - i)))
    if step < 1:
        raise Untraceable("a backward slice of symbolic length")

    def bound(given: Any, default: Any) -> Term:
        if given is not None and not is_integer(given):
            raise Untraceable(f"an index that is {describe(given)}")
        if type(given) is int and given < 0:
            return lift(run.either(size + given >= 0, size + given, 0))
        position = lift(default if given is None else number(given))
        run.guard(settle(given is None or position >= 0), "a slice that counts from the end")
        return position

    start, stop = bound(index.start, 0), bound(index.stop, size)
    room = lift(run.either(stop <= size, stop, size)) - start
    count = room if step == 1 else (room + (step - 1)) // step
    if start is not lift(0):  # Else the room is a length or a bound, and neither is negative.
        count = run.either(room >= 0, count, 0)
    return run.adopt(SymbolicList(count, lambda i: entry(start + step * i)))
