"""Lengths and iteration: item by item, or all at once where the length is a term."""

from collections.abc import Iterator
from itertools import count
from operator import is_not
from typing import Any

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import Term, lift
from verify.tracing.python.classes import is_modelled, is_record
from verify.tracing.python.merging import pick
from verify.tracing.python.objects import special
from verify.tracing.python.paths import Run
from verify.tracing.python.values import (
    DICTS,
    MISSING,
    NUMBERS,
    SETS,
    Raised,
    Span,
    Stream,
    SymbolicList,
    Text,
    View,
    describe,
    is_integer,
    native,
    settle,
    text,
)

SEQUENCES = frozenset({list, tuple, range, str, bytes})


def length(run: Run, value: Any) -> Any:
    kind = type(value)
    if kind in SEQUENCES or kind in DICTS or kind in SETS or is_record(kind):
        return native(len, value)
    if kind is SymbolicList or kind is Span:
        return settle(value.length)
    if kind is Text:
        return len(value.letters)
    if kind is View:
        return len(value.mapping)
    if (method := special(run, value, "__len__")) is not MISSING:
        size = run.call(method)
        if type(size) is int and 0 <= size < 1 << 31:
            return size
    raise Untraceable(f"the length of {describe(value)}")


def iterate(run: Run, value: Any) -> Iterator[Any]:
    """A position that only the caller holds. Wrap it in a Stream if traced code can keep it."""
    kind = type(value)
    if kind in SEQUENCES or kind is Stream or is_record(kind):
        items: Iterator[Any] = iter(value)
        return items
    if kind is Text:
        return (text([letter]) for letter in value.letters)
    if kind is SymbolicList or kind is Span:
        return _by_index(run, value)
    if kind is View:
        return _members(run, value.mapping, value.part)
    if kind in DICTS:
        return _members(run, value)
    if is_integer(value) or value is None:
        raise Raised(TypeError("it is not iterable"))
    if is_modelled(kind) and special(run, value, "__length_hint__") is MISSING:
        if special(run, value, "__len__") is not MISSING:
            with run.speculation():  # Some consumers ask for it first.
                length(run, value)
        if (method := special(run, value, "__iter__")) is not MISSING:
            if type(stream := run.call(method)) is Stream:
                return stream
        elif (method := special(run, value, "__getitem__")) is not MISSING:
            return Stream(run, _until_index_error(run, method))
    raise Untraceable(f"iteration over {describe(value)}")


def _by_index(run: Run, value: SymbolicList | Span) -> Iterator[Any]:
    for index in count():
        if index >= run.concrete(settle(value.length), "a length"):
            return
        yield settle(value.entry(lift(index)))


def _members(run: Run, container: Any, part: str = "keys") -> Iterator[Any]:
    order, deletions = list(container), run.deletions[id(container)]

    def items() -> Iterator[Any]:
        for key in [*order, MISSING]:
            if (len(container), run.deletions[id(container)]) != (len(order), deletions) or any(
                map(is_not, container, order)
            ):
                raise Untraceable("a dict whose keys change during iteration")
            if key is not MISSING:
                yield (
                    key
                    if part == "keys"
                    else (key, container[key])
                    if part == "items"
                    else container[key]
                )

    return items()


def _until_index_error(run: Run, getitem: Any) -> Iterator[Any]:
    for index in count():
        run.handlers += 1
        try:
            item = run.call(getitem, index)
        except Raised as raised:
            if isinstance(raised.error, IndexError | StopIteration):
                return
            raise
        finally:
            run.handlers -= 1
        yield item


def symbolic(run: Run, value: Any) -> Span | None:
    """All the items at once, if their count is a term that may stay one. A stream is used up."""
    kind = type(value)
    if not run.settings.symbolic_lengths:
        return None
    if kind is SymbolicList or kind is Span:
        return Span(value.length, value.entry)
    if kind is Stream and value.position == 0 and (span := value.span()) is not None:
        value.advance()
        value.spoiled = frozenset()
        return span  # type: ignore[no-any-return]
    return None


def span_of(run: Run, value: Any) -> Span:
    """A sequence of numbers, or of what a symbolic stream yields, by its length and entries."""
    if (span := symbolic(run, value)) is not None:
        return span
    items = list(iterate(run, value))
    if any(type(item) not in NUMBERS for item in items):
        raise Untraceable("a list of symbolic length that holds more than numbers")

    def entry(index: Term) -> Any:
        if (item := pick(items, lift(index))) is MISSING:
            raise Untraceable("a list of symbolic length that mixes integers and truth values")
        return item

    return Span(len(items), entry)


def collect(run: Run, value: Any) -> Any:
    """`list(value)`."""
    if (span := symbolic(run, value)) is not None:
        return run.adopt(SymbolicList(span.length, span.entry))
    return run.adopt(drain(run, value))


def drain(run: Run, value: Any) -> list[Any]:
    if type(value) is list or type(value) is tuple:
        return list(value)
    items = []
    for item in iterate(run, value):
        run.step()
        items.append(item)
    return items
