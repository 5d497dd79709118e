"""Making a failing input smaller and plainer while it still fails."""

import itertools
import string
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from verify.differential.domain import Domain
from verify.targets.target import Arguments

# A pass lists simpler variants of the arguments. After a success it starts again, on the winner.
Pass = Callable[[Any], Iterator[Any]]

_MAX_SPANS = 48  # Of one width in one pass, so that a long input still meets every pass.


class OutOfBudget(Exception):
    """Raised by the test to end the shrinking with the best input so far."""


def shrink(domain: Domain, arguments: Arguments, fails: Callable[[Arguments], bool]) -> Arguments:
    best, least = arguments, _weight(arguments)
    tried: set[int] = set()

    def improve(candidates: Iterator[Arguments]) -> bool:
        nonlocal best, least
        for candidate in candidates:
            key = hash(repr([_text(x) for x in candidate]))
            if key in tried or not domain.contains(candidate):
                continue
            tried.add(key)
            if (weight := _weight(candidate)) < least and fails(candidate):
                best, least = candidate, weight
                return True
        return False

    try:
        while True:
            before = best
            for moves in _moves(domain):
                while improve(moves(best)):
                    pass
            if best is before:
                return best
    except OutOfBudget:
        return best


def _text(argument: Any) -> object:
    """Python's hash of an integer is its residue mod 2^61 - 1, on which these inputs collide."""
    if isinstance(argument, list):
        return list(map(hex, argument))
    return hex(argument) if isinstance(argument, int) else argument


def _weight(arguments: Arguments) -> tuple[int, ...]:
    """Shorter is simpler; then fewer changes from one bit or entry to the next; then smaller."""
    if isinstance(arguments[0], int):
        changes = sum((abs(x) ^ abs(x) >> 1).bit_count() for x in arguments)
        bits = sum(x.bit_length() for x in arguments)
        return bits, changes, sum(x < 0 for x in arguments), sum(map(abs, arguments))
    entries = list(itertools.chain(*arguments))
    if isinstance(arguments[0], str):
        return len(entries), len(set(entries)), sum((ord(c) - ord("a")) % 0x110000 for c in entries)
    # A list is easy to read if it has few terms, or few runs of equal ones.
    parts = sum(min(len(x) - x.count(0), sum(1 for _ in itertools.groupby(x))) for x in arguments)
    return len(entries), parts, sum(map(abs, entries)), sum(x < 0 for x in entries)


def _moves(domain: Domain) -> list[Pass]:
    passes: Sequence[Pass]
    if domain.kind in ("int-mul", "mod-mul"):
        passes = (_plain_integers, _drop_bits, _level_bits, _smaller_integers)
    elif domain.kind == "search":
        return [
            _both(_trim),
            *_each(_trim),
            _both(_delete),
            *_each(_delete),
            _rename,
            *_each(_fill),
        ]
    else:
        passes = (_plain_lists, _trim, _zero_entries, _delete, _smaller_entries, _fill)
    if domain.kind == "ntt":
        return [_each(one)[0] for one in passes]
    return [move for one in passes for move in (_both(one), *_each(one))]


def _each(one: Pass) -> list[Pass]:
    def at(index: int) -> Pass:
        return lambda old: ((*old[:index], new, *old[index + 1 :]) for new in one(old[index]))

    return [at(0), at(1)]


def _both(one: Pass) -> Pass:
    """The same change to both, which keeps squares square and equal lengths equal."""
    return lambda old: zip(one(old[0]), one(old[1]), strict=False)


def _halvings(length: int) -> list[int]:
    return [1 << k for k in reversed(range(length.bit_length()))]


def _spans(length: int) -> Iterator[tuple[int, int]]:
    for width in _halvings(length):
        starts = range(0, length, width)
        for start in starts[:: -(-len(starts) // _MAX_SPANS)]:
            yield start, min(length, start + width)


def _signed(like: int, magnitude: int) -> int:
    return -magnitude if like < 0 else magnitude


def _plain_integers(x: int) -> Iterator[int]:
    top = 1 << x.bit_length()
    yield from (0, 1, abs(x), _signed(x, top // 2), _signed(x, top - 1))


def _drop_bits(x: int) -> Iterator[int]:
    size, magnitude = x.bit_length(), abs(x)
    for width in _halvings(size):
        yield _signed(x, magnitude >> width)
        yield _signed(x, magnitude & (1 << size - width) - 1)
    for start, end in _spans(size):
        if end - start >= 8:
            yield _signed(x, magnitude >> end << start | magnitude & (1 << start) - 1)


def _level_bits(x: int) -> Iterator[int]:
    for start, end in _spans(x.bit_length()):
        mask = (1 << end) - (1 << start)
        yield _signed(x, abs(x) & ~mask)
        yield _signed(x, abs(x) | mask)


def _smaller_integers(x: int) -> Iterator[int]:
    if x.bit_length() <= 128:
        yield from (x - _signed(x, step) for step in _halvings(abs(x)))


def _plain_lists(items: list[int]) -> Iterator[list[int]]:
    yield from ([value] * len(items) for value in (0, 1, max(items), min(items)))
    zeros = [0] * (len(items) - 1)
    yield from ([items[0], *zeros], [*zeros, items[-1]], [1, *zeros], [*zeros, 1])
    yield [abs(x) for x in items]
    yield [int(x != 0) for x in items]


def _trim(items: Any) -> Iterator[Any]:
    for width in _halvings(len(items)):
        yield items[:-width]
        yield items[width:]


def _delete(items: Any) -> Iterator[Any]:
    return (items[:start] + items[end:] for start, end in _spans(len(items)))


def _zero_entries(items: list[int]) -> Iterator[list[int]]:
    return (items[:start] + [0] * (end - start) + items[end:] for start, end in _spans(len(items)))


def _fill(items: Any) -> Iterator[Any]:
    for start, end in _spans(len(items)):
        fillers = ("a", "b") if isinstance(items, str) else ([1], items[start - 1 : start] or [0])
        yield from (items[:start] + filler * (end - start) + items[end:] for filler in fillers)


def _smaller_entries(items: list[int]) -> Iterator[list[int]]:
    for old in sorted(set(items), key=abs, reverse=True)[:_MAX_SPANS]:
        for new in itertools.chain(_plain_integers(old), _smaller_integers(old)):
            yield [new if x == old else x for x in items]


def _rename(words: Arguments) -> Iterator[Arguments]:
    letters = list(dict.fromkeys("".join(words[::-1])))
    tables = [dict(zip(letters, string.ascii_lowercase, strict=False))]
    tables += [{old: new} for old in letters[:_MAX_SPANS] for new in "abc"]
    for table in tables:
        yield tuple(word.translate(str.maketrans(table)) for word in words)
