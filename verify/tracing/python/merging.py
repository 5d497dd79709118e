"""Joining a waiting path to the running one: each value that differs becomes an `ite`."""

import functools
import operator
from collections import Counter
from itertools import compress, count
from typing import Any

from verify.kernel.terms import BOOL, FALSE, TRUE, Term, all_of, ite, lift
from verify.tracing.python.classes import is_modelled, is_record
from verify.tracing.python.heap import Assumption, Heap, Path, contents, install
from verify.tracing.python.values import (
    ATOMS,
    DICTS,
    MISSING,
    NUMBERS,
    Frame,
    Place,
    Stream,
    SymbolicList,
    Unknown,
    Unmergeable,
    settle,
)


def merge(heap: Heap, path: Path) -> None:
    """Make the running path cover the waiting one too."""
    theirs, ours = path.condition, heap.condition
    shared = next(compress(count(), map(operator.is_not, theirs, ours)))
    there = all_of(part.term for part in theirs[shared:])
    here = all_of(part.term for part in ours[shared:])
    places = frozenset(place for part in theirs[shared:] + ours[shared:] for place in part.places)
    time = min(theirs[shared].time, ours[shared].time)
    joiner = _Joiner(heap, path, there, places)
    heap.waiting.remove(path)
    merged = [(target, joiner.state(target, saved)) for target, saved in path.saved.values()]
    for target, state in merged:
        heap.restore(target, state, places)
    joiner.freeze_shared(time)
    either = () if there is ~here else (Assumption(there | here, time, places),)
    heap.condition = ours[:shared] + either


def select(condition: Term, x: Any, y: Any) -> Any:
    """`x if condition else y` for numbers, and tuples of them; MISSING for anything else."""
    if x is y:
        return x
    if type(x) is tuple and type(y) is tuple and len(x) == len(y):
        parts = tuple(select(condition, *pair) for pair in zip(x, y, strict=True))
        return MISSING if any(part is MISSING for part in parts) else parts
    if type(x) not in NUMBERS or type(y) not in NUMBERS:
        return MISSING
    x, y = lift(x), lift(y)
    if (x.sort == BOOL) != (y.sort == BOOL):  # The result would have no one type.
        return MISSING
    if x.sort == BOOL and x is not y:
        if x.op == "const":
            return settle(condition | y if x is TRUE else ~condition & y)
        if y.op == "const":
            return settle(condition & x if y is FALSE else ~condition | x)
    return settle(ite(~condition, y, x) if condition.op == "not" else ite(condition, x, y))


def pick(items: Any, index: Term, first: int = 0) -> Any:
    """`items[index - first]`, or MISSING unless they are numbers. Out of range, it is any value."""
    index = lift(index)
    if index.op == "const":
        return items[index.value - first] if 0 <= index.value - first < len(items) else 0
    if len(items) <= 1:
        return items[0] if items else 0
    half = len(items) // 2
    low, high = pick(items[:half], index, first), pick(items[half:], index, first + half)
    return select(index <= first + half - 1, low, high)


def select_lists(condition: Term, x: Any, y: Any) -> Any:
    """Like `select`, for lists of numbers of any lengths."""
    parts = []
    for items in (x, y):
        if type(items) is SymbolicList:
            parts.append((items.length, items.entry))
        elif all(type(item) in NUMBERS and lift(item).sort != BOOL for item in items):
            parts.append((lift(len(items)), functools.partial(pick, tuple(items))))
        else:
            return MISSING
    (m, first), (n, second) = parts
    if m is lift(0) or n is lift(0):
        return SymbolicList(select(condition, m, n), second if m is lift(0) else first)
    return SymbolicList(select(condition, m, n), lambda i: ite(condition, first(i), second(i)))


class _Joiner:
    def __init__(self, heap: Heap, path: Path, selector: Term, places: frozenset[Place]) -> None:
        self.heap, self.path, self.selector, self.places = heap, path, selector, places
        self.copies: dict[tuple[int, int], tuple[Any, Any, Any]] = {}

    def state(self, target: Any, saved: Any) -> Any:
        """The merged contents of one object."""
        if type(target) in (Stream, set):
            return None
        if type(target) is not Frame:
            return self._contents(saved, contents(target))
        variables = {}
        for name in saved | target.variables:
            x, y = saved.get(name, MISSING), target.variables.get(name, MISSING)
            try:
                variables[name] = x if x is y else self._value(x, y)
            except Unmergeable as failure:
                variables[name] = Unknown(failure.places)
        return variables

    def freeze_shared(self, time: int) -> None:
        """A copy stands for its two originals only if nothing else can still reach them."""
        uses = Counter(key for pair in self.copies for key in pair)
        for pair, objects in self.copies.items():
            if any(
                uses[key] > 1 or self.heap.born.get(key, 0) <= time or key in self.heap.frozen
                for key in pair
            ):
                self.heap.keep += objects
                for key in map(id, objects):
                    self.heap.frozen[key] = self.heap.frozen.get(key, self.places) | self.places

    def _contents(self, x: Any, y: Any) -> Any:
        if SymbolicList in (type(x), type(y)):
            return self._checked(select_lists(self.selector, x, y))
        if len(x) != len(y):
            raise Unmergeable(self.places)
        if type(x) is list:
            for i in list(compress(count(), map(operator.is_not, x, y))):
                y[i] = self._value(x[i], y[i])
            return y
        for (key, value), other in zip(x.items(), list(y), strict=True):
            if key is not other and not _same(key, other):
                raise Unmergeable(self.places)
            y[other] = self._value(value, y[other])
        return y

    def _value(self, x: Any, y: Any) -> Any:
        if x is y or _same(x, y):
            return x
        if x is MISSING or y is MISSING:
            raise Unmergeable(self.places)
        kind = type(x)
        if kind in NUMBERS and type(y) in NUMBERS:
            return self._checked(select(self.selector, x, y))
        if Unknown in (kind, type(y)):
            earlier = [value.places for value in (x, y) if type(value) is Unknown]
            raise Unmergeable(self.places.union(*earlier))
        if {kind, type(y)} <= {list, SymbolicList}:
            return self._copy(x, y)
        if kind is type(y) and (kind is tuple or is_record(kind)):
            return tuple.__new__(kind, self._contents(list(x), list(y)))
        if kind is type(y) and kind not in DICTS and is_modelled(kind):
            return self._copy(x, y)
        raise Unmergeable(self.places)

    def _copy(self, x: Any, y: Any) -> Any:
        """One new object for two different ones."""
        pair = id(x), id(y)
        if pair in self.copies:
            return self._checked(self.copies[pair][2])
        self.copies[pair] = x, y, MISSING  # So that a cycle fails.
        try:
            saved = self.path.saved.get(id(x))
            made = self._contents(saved[1] if saved else contents(x), contents(y))
        except Unmergeable:
            del self.copies[pair]
            raise
        if type(made) is dict:
            state, made = made, object.__new__(type(x))
            install(made, state)
        self.copies[pair] = x, y, self.heap.adopt(made)
        return made

    def _checked(self, value: Any) -> Any:
        if value is MISSING:
            raise Unmergeable(self.places)
        return value


def _same(x: Any, y: Any) -> bool:
    """Are they atoms that nothing can tell apart? Equality is not enough: 0.0 == -0.0."""
    if type(x) is not type(y) or type(x) not in ATOMS:
        return False
    return bool(x == y) if type(x) is int else repr(x) == repr(y)
