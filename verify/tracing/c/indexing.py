"""Reads and writes at an index that depends on the input: a choice among all that it may reach."""

from verify.kernel.circuits import Untraceable
from verify.tracing.c import words
from verify.tracing.c.state import State
from verify.tracing.c.syntax import Tag
from verify.tracing.c.values import Fault, Indexed, Pointer, Value, merge

MAX_ENTRIES = 4096


def load(state: State, at: Indexed, size: int, alignment: int, tag: Tag | None) -> Value:
    def search(places: list[Pointer]) -> Value:
        if len(places) == 1:
            return state.memory.peek(places[0], size, alignment, tag)
        half = len(places) // 2
        below = words.less(at.offset, places[half].offset)
        return merge(below, search(places[:half]), search(places[half:]))

    return state.memory.defined(search(_places(state, at, size, "a read")))


def store(
    state: State, at: Indexed, size: int, value: Value, alignment: int, tag: Tag | None
) -> None:
    for place in _places(state, at, size, "a write"):
        old = state.memory.peek(place, size, alignment, tag)
        new = merge(words.equal(at.offset, place.offset), value, old)
        state.memory.store(place, size, new, alignment, tag)


def _places(state: State, at: Indexed, size: int, verb: str) -> list[Pointer]:
    """Demand that the access is in bounds, and list where it may then fall. None overlap."""
    block, offset, based_on = at
    last, stride = len(block.cells) - size, 1 << offset.zeros
    outside = f"{verb} out of bounds of {block.name}"
    state.require(words.between(offset, 0, last), outside)
    offsets = range(-(-max(offset.low, 0) // stride) * stride, min(offset.high, last) + 1, stride)
    if not offsets:
        raise Fault(outside)
    if stride < size:
        raise Untraceable(f"an unaligned offset into {block.name} depends on the input")
    if len(offsets) > MAX_ENTRIES:
        raise Untraceable(
            f"the input chooses among more than {MAX_ENTRIES} entries of {block.name}"
        )
    return [Pointer(block, start, based_on) for start in offsets]
