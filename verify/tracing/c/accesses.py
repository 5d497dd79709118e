"""The steps that make addresses, and that read and write through them."""

from verify.kernel.circuits import Untraceable
from verify.tracing.c import indexing, words
from verify.tracing.c.memory import allocate, check_span
from verify.tracing.c.state import State, width
from verify.tracing.c.steps import Maker, Registers, Step, general
from verify.tracing.c.syntax import POINTER, Instruction, Type, plain
from verify.tracing.c.values import (
    NULL,
    Fault,
    Indexed,
    Pointer,
    Value,
    concrete,
    number,
    point,
    pointer,
)


def _element(state: State, this: Instruction, to: int, slots: list[int]) -> Step:
    of, fixed, program = this.type, 0, state.program
    scaled = []
    for position, (operand, slot) in enumerate(zip(this.operands[1:], slots[1:], strict=True)):
        if position and of.length is None:
            of, offset = program.part(of, concrete(operand.atom, "a field"))
            fixed += offset
        else:
            of = of.parts[0] if position else of
            scaled.append((slot, operand.type.bits, program.size(of)))
    base, bounded = slots[0], bool(this.flags)

    def step(r: Registers) -> None:
        at = r[base]
        if type(at) is not Pointer:
            return varying(r)
        block, offset, based_on = at
        for slot, bits, size in scaled:
            index = r[slot]
            if type(index) is not int or index >> bits - 1:
                return varying(r)
            offset += index * size
        offset += fixed
        if bounded and not 0 <= offset <= len(block.cells):
            raise Fault(f"an index out of bounds of {block.name}")
        r[to] = Pointer(block, offset, based_on)

    def varying(r: Registers) -> None:
        """An index may be negative, or depend on the input."""
        state.place = this.place
        block, start, based_on = r[base] if type(r[base]) is Indexed else pointer(r[base])
        offset = words.add(start, fixed)
        for slot, bits, size in scaled:
            index = state.view(number(r[slot]), bits, True)
            if "nuw" in this.flags:
                state.require(words.at_most(0, index), "a negative index marked `nuw`")
            offset = words.add(offset, words.multiply(index, size))
        if bounded:
            inside = words.between(offset, 0, len(block.cells))
            state.require(inside, f"an index out of bounds of {block.name}")
        r[to] = point(block, offset, based_on)

    return step


def _load(state: State, this: Instruction, to: int, slots: list[int]) -> Step:
    (i,), (alignment,), of, tag, memory = slots, this.numbers, this.type, this.tag, state.memory
    if of.parts:
        return general(_load_parts)(state, this, to, slots)
    size = _scalar_size(state, of)

    def step(r: Registers) -> None:
        state.place = this.place
        if type(r[i]) is Indexed:
            x = indexing.load(state, r[i], size, alignment, tag)
        else:
            x = memory.load(pointer(r[i]), size, alignment, tag)
        if not of.bits and x == 0:
            x = NULL
        r[to] = words.given(x, state.facts) if state.facts else x

    return step


def _store(state: State, this: Instruction, to: int, slots: list[int]) -> Step:
    (i, j), (alignment,), of, memory = slots, this.numbers, this.operands[0].type, state.memory
    if of.parts:
        return general(_store_parts)(state, this, to, slots)
    size = _scalar_size(state, of)

    def step(r: Registers) -> None:
        if type(r[j]) is Indexed:
            state.place = this.place
            indexing.store(state, r[j], size, r[i], alignment, this.tag)
        else:
            memory.store(pointer(r[j]), size, r[i], alignment, this.tag)

    return step


def _scalar_size(state: State, of: Type) -> int:
    if of != POINTER and (of.bits % 8 or not of.bits):
        raise Untraceable(f"memory of type `{of.text}` is not modelled")
    return width(state.program, of)


def _load_parts(state: State, this: Instruction, at: Value) -> Value:
    def load(of: Type, offset: int) -> Value:
        if of.parts:
            parts = (state.program.part(of, k) for k in range(of.length or len(of.parts)))
            return tuple(load(part, offset + more) for part, more in parts)
        return state.memory.load(at._replace(offset=offset), _scalar_size(state, of))

    check_span(pointer(at), 0, this.numbers[0])
    return load(this.type, at.offset)


def _store_parts(state: State, this: Instruction, value: Value, at: Value) -> None:
    check_span(pointer(at), 0, this.numbers[0])
    for cell in state.leaves(this.operands[0].type, value, at.offset):
        state.memory.store(at._replace(offset=cell.start), cell.size, cell.value)


def _alloca(state: State, this: Instruction, *length: Value) -> Pointer:
    size = state.program.size(this.type)
    if length:
        size *= concrete(length[0], "the length of an array") % (1 << this.operands[0].type.bits)
    name = plain(this.result).removesuffix(".addr")
    named = name.isidentifier() and not length
    name = f"the local {name}" if named else f"a local of {size} bytes"
    state.locals.append(allocate(name, size, this.numbers[0]))
    return Pointer(state.locals[-1], 0)


MAKERS: dict[str, Maker] = {
    "alloca": general(_alloca),
    "getelementptr": _element,
    "load": _load,
    "store": _store,
}
