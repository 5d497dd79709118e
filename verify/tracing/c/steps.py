"""Each instruction as a closure over a function's registers, made once and run many times.

A plain integer in a register is any number congruent to the word, as a symbolic one is.
"""

import operator
from collections.abc import Callable
from typing import TypeAlias

from verify.kernel.circuits import Untraceable
from verify.tracing.c import integers, words
from verify.tracing.c.memory import check_span
from verify.tracing.c.state import State
from verify.tracing.c.syntax import BINARY, BITWISE, POINTER, Instruction, Operand, Type
from verify.tracing.c.values import (
    DEAD,
    NULL,
    Fault,
    Partial,
    Pointer,
    Value,
    merge,
    number,
    pointer,
)

Registers: TypeAlias = list[Value]
Step: TypeAlias = Callable[[Registers], None]
Maker: TypeAlias = Callable[[State, Instruction, int, list[int]], Step]

_ORDERS = {"lt": operator.lt, "le": operator.le, "gt": operator.gt, "ge": operator.ge}
_ORDERS |= {"eq": operator.eq, "ne": operator.ne}
_PLAIN = {"add": operator.add, "sub": operator.sub, "mul": operator.mul}
_PLAIN |= {"and": operator.and_, "or": operator.or_, "xor": operator.xor}


def general(meaning: Callable[..., Value]) -> Maker:
    """For the instructions whose speed does not matter."""

    def make(state: State, this: Instruction, to: int, slots: list[int]) -> Step:
        def step(r: Registers) -> None:
            state.place = this.place
            r[to] = meaning(state, this, *[r[slot] for slot in slots])

        return step

    return make


def _binary(state: State, this: Instruction, to: int, slots: list[int]) -> Step:
    (i, j), op, flags, bits, place = slots, this.op, this.flags, this.type.bits, this.place
    plain = _PLAIN.get(op)
    small = 1 << bits - 1  # Numbers in [0, small) read the same, signed or not.

    def step(r: Registers) -> None:
        x, y = r[i], r[j]
        if plain and type(x) is int is type(y) and 0 <= x < small > y >= 0:
            z = plain(x, y)
            if 0 <= z < small and "disjoint" not in flags:
                r[to] = z
                return
        state.place = place
        if op == "sub" and type(x) is Pointer is type(y) and x.block is y.block:
            x, y = x.offset, y.offset
        r[to] = integers.binary(state, op, flags, bits, number(x), number(y))

    return step


def _cast(state: State, this: Instruction, to: int, slots: list[int]) -> Step:
    (i,), op, flags, place = slots, this.op, this.flags, this.place
    source, bits = this.operands[0].type.bits, this.type.bits
    small = 1 << min(source, bits) - 1

    def step(r: Registers) -> None:
        x = r[i]
        if type(x) is not int or not 0 <= x < small:
            state.place = place
            x = integers.cast(state, op, flags, source, bits, number(x))
        r[to] = x

    return step


def _compare(state: State, this: Instruction, to: int, slots: list[int]) -> Step:
    (i, j), bits, plain = slots, this.type.bits, _ORDERS[this.detail[-2:]]
    small = 1 << bits >> 1

    def step(r: Registers) -> None:
        x, y = r[i], r[j]
        if type(x) is int is type(y) and 0 <= x < small > y >= 0:
            r[to] = 1 if plain(x, y) else 0
        elif bits:
            state.place = this.place
            test = integers.compare(state, this.detail, this.flags, bits, number(x), number(y))
            r[to] = words.choose(test, 1, 0)
        else:
            r[to] = int(plain(*_positions(pointer(x), pointer(y), this.detail)))

    return step


def _positions(x: Pointer, y: Pointer, predicate: str) -> tuple[int, int]:
    """Numbers that compare as two addresses do."""
    if x.block is y.block:
        if not all(0 <= p.offset <= len(p.block.cells) for p in (x, y)):  # It may have wrapped.
            raise Untraceable(f"a comparison of an address outside {x.block.name}")
        return x.offset, y.offset
    inside = (p == NULL or (0 <= p.offset < len(p.block.cells) and _is_live(p)) for p in (x, y))
    if predicate in ("eq", "ne") and all(inside) and not _may_coincide(x, y):
        return 0, 1
    raise Untraceable("a comparison of addresses in different objects")


def _is_live(at: Pointer) -> bool:
    return not at.block.gone and at.block.cells[at.offset] is not DEAD


def _may_coincide(x: Pointer, y: Pointer) -> bool:
    """Equal constants may be stored once, and freed memory is used again."""
    return NULL not in (x, y) and all(p.block.constant or p.block.heap for p in (x, y))


def _get(state: State, this: Instruction, to: int, slots: list[int]) -> Step:
    (i,) = slots

    def step(r: Registers) -> None:
        x = r[i]
        if x is None or type(x) is Partial:
            state.place = this.place
            x = state.memory.defined(x)
        r[to] = words.given(x, state.facts) if state.facts else x

    return step


def _set(state: State, this: Instruction, to: int, slots: list[int]) -> Step:
    (i,) = slots

    def step(r: Registers) -> None:
        r[to] = r[i]

    return step


def _check(state: State, this: Instruction, to: int, slots: list[int]) -> Step:
    (i,) = slots

    def step(r: Registers) -> None:
        if r[i] != 1:
            state.place = this.place
            state.require(integers.truth(number(r[i])), this.detail)

    return step


def _select(state: State, this: Instruction, condition: Value, yes: Value, no: Value) -> Value:
    return merge(integers.truth(number(condition)), yes, no)


def _aggregate(value: Value) -> tuple[Value, ...]:
    if type(value) is not tuple:
        raise Untraceable("a use of an undefined structure")
    return value


def _extract(state: State, this: Instruction, whole: Value) -> Value:
    return _aggregate(whole)[this.numbers[0]]


def _insert(state: State, this: Instruction, whole: Value, part: Value) -> Value:
    parts, index = _aggregate(whole), this.numbers[0]
    return (*parts[:index], part, *parts[index + 1 :])


def _address(state: State, this: Instruction, at: Value) -> Value:
    """An address stays a pointer, from which only another can be subtracted."""
    if this.type.bits != 8 * state.program.size(POINTER):
        raise Untraceable("a truncated address is not modelled")
    return pointer(at)


def _asm(state: State, this: Instruction, *values: Value) -> Value:
    """An empty `asm` is a barrier to the optimiser, and returns the inputs tied to its outputs."""
    constraints = [c for c in this.labels if c and not c.startswith("~")]
    outputs = [c for c in constraints if c.startswith("=") and "*" not in c]
    passed = [c for c in constraints if c not in outputs]
    tied = dict(zip(passed, zip(this.operands, values, strict=True), strict=True))
    types = this.type.parts or (this.type,)
    results = [tied.get(str(index)) for index in range(len(outputs))]
    same = all(result and result[0].type == types[k] for k, result in enumerate(results))
    if this.detail.strip() or not same or any(c.startswith("=") for c in passed):
        raise Untraceable("inline assembly is not modelled, but for an empty barrier")
    returned = tuple(result[1] for result in results if result)
    return returned[0] if len(returned) == 1 else returned


def keep_promises(state: State, operand: Operand, value: Value) -> None:
    """Check what the attributes of a parameter or a result say of it."""
    for name, numbers in operand.promises:
        if isinstance(numbers, Type):
            continue
        if name == "range":
            if len(numbers) != 2:
                raise Untraceable("a `range` in several parts is not modelled")
            bits, (low, end) = operand.type.bits, numbers
            distance = words.view(words.subtract(number(value), low), bits, False)
            inside = words.less(distance, (end - low) % (1 << bits))
            state.require(inside, "a value outside the range of its type")
        elif name == "nonnull" and pointer(value).block is NULL.block:
            raise Fault("a use of a null pointer")
        elif name == "dereferenceable":
            check_span(pointer(value), numbers[0])
        elif name == "align" and value != NULL:
            check_span(pointer(value), 0, numbers[0])


def _unmodelled(state: State, this: Instruction, *_: Value) -> None:
    raise Untraceable(this.detail or f"the instruction `{this.op}` is not modelled")


MAKERS: dict[str, Maker] = {
    **dict.fromkeys((*BINARY, *BITWISE), _binary),
    **dict.fromkeys(("trunc", "zext", "sext"), _cast),
    **dict.fromkeys(("ptrtoint", "ptrtoaddr"), general(_address)),
    **dict.fromkeys(("bitcast", "unmodelled"), general(_unmodelled)),
    "icmp": _compare,
    "get": _get,
    "set": _set,
    "check": _check,
    "select": general(_select),
    "extractvalue": general(_extract),
    "insertvalue": general(_insert),
    "freeze": general(lambda state, this, value: value),
    "promise": general(lambda state, this, value: keep_promises(state, this.operands[0], value)),
    "asm": general(_asm),
}
