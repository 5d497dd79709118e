"""What a register or a cell of memory holds, and how two runs' values merge."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from verify.kernel.circuits import Untraceable
from verify.tracing.c import words
from verify.tracing.c.syntax import Tag
from verify.tracing.c.words import Number, Truth, Word

# A Number, a Pointer, a tuple of values, Indexed, Partial, Unusable, or None if there is none yet.
# The type of the instruction says which to expect, and `number` and `pointer` make sure.
Value: TypeAlias = Any

UNINITIALISED = "a read of uninitialised memory"


class Fault(Exception):
    """Every run that gets here is undefined, or breaks the rules of the call."""


class Cell:
    """What one store wrote. Each byte that still holds a part of it refers to it."""

    __slots__ = ("size", "start", "tag", "value")

    def __init__(self, start: int, size: int, value: Value, tag: Tag | None = None) -> None:
        self.start, self.size, self.value, self.tag = start, size, value, tag


DEAD = Cell(-1, 0, None)  # Fills an object outside its lifetime.


@dataclass(eq=False, slots=True)
class Block:
    """One object: a variable, an argument's array or an allocation."""

    name: str
    cells: list[Cell | None]
    alignment: int
    constant: bool = False
    heap: bool = False
    word: int = 0  # For an argument, the size of its entries.
    strictest: int = 1  # The greatest alignment that the code has counted on.
    gone: bool = False  # Whether its function has returned.
    restrictions: list[Restriction] = field(default_factory=list)


@dataclass(eq=False)
class Restriction:
    """The bytes read and written during a call, through a `restrict` parameter and otherwise."""

    read: tuple[set[int], set[int]] = field(default_factory=lambda: (set(), set()))
    written: tuple[set[int], set[int]] = field(default_factory=lambda: (set(), set()))


class Pointer(NamedTuple):
    block: Block
    offset: int
    based_on: tuple[Restriction, ...] = ()


class Indexed(NamedTuple):
    """A pointer whose offset depends on the input."""

    block: Block
    offset: Word
    based_on: tuple[Restriction, ...] = ()


def point(block: Block, offset: Number, based_on: tuple[Restriction, ...]) -> Pointer | Indexed:
    if isinstance(offset, int):
        return Pointer(block, offset, based_on)
    return Indexed(block, offset, based_on)


NULL = Pointer(Block("a null pointer", [], 1), 0)


@dataclass(frozen=True, slots=True)
class Partial:
    """A value that only some runs have set."""

    defined: Truth
    value: Value


@dataclass(frozen=True, slots=True)
class Unusable:
    """Stands for a value that is not modelled. That matters only if it is used."""

    why: str


VARYING = Unusable("an address depends on the input")


def number(value: Value) -> Number:
    if isinstance(value, int | Word):
        return value
    raise _unusable(value, "arithmetic on an address is not modelled")


def concrete(value: Value, what: str) -> int:
    if isinstance(value := number(value), int):
        return value
    raise Untraceable(f"{what} depends on the input")


def pointer(value: Value) -> Pointer:
    if isinstance(value, Pointer):
        return value
    raise _unusable(value, "an address made from an integer is not modelled")


def _unusable(value: Value, otherwise: str) -> Untraceable:
    if value is None or isinstance(value, Partial):
        return Untraceable("a use of an undefined value (`undef` or `poison`)")
    if isinstance(value, Indexed):
        return Untraceable(VARYING.why)
    return Untraceable(value.why if isinstance(value, Unusable) else otherwise)


def merge(test: Truth, yes: Value, no: Value) -> Value:
    if isinstance(test, bool):
        return yes if test else no
    if yes is no:
        return yes
    if isinstance(yes, int | Word) and isinstance(no, int | Word):
        return words.choose(test, yes, no)
    if any(value is None or isinstance(value, Partial) for value in (yes, no)):
        (p, x), (q, y) = definedness(yes), definedness(no)
        defined = words.either(words.both(test, p), words.both(words.negation(test), q))
        return Partial(defined, y if x is None else x if y is None else merge(test, x, y))
    if type(yes) is tuple and type(no) is tuple:
        return tuple(merge(test, x, y) for x, y in zip(yes, no, strict=True))
    if isinstance(yes, Pointer | Indexed) and isinstance(no, Pointer | Indexed):
        alike = yes.block is no.block and yes.based_on == no.based_on
        offset = words.choose(test, yes.offset, no.offset)
        return point(yes.block, offset, yes.based_on) if alike else VARYING
    return next((value for value in (yes, no) if isinstance(value, Unusable)), VARYING)


def definedness(value: Value) -> tuple[Truth, Value]:
    """Where a value has been set, and what it is there."""
    if isinstance(value, Partial):
        return value.defined, value.value
    return value is not None, value
