"""The intrinsics and the functions of C's library that are modelled."""

import re
from collections.abc import Callable, Sequence

from verify.kernel.circuits import Untraceable
from verify.tracing.c import integers, words
from verify.tracing.c.flow import OVERFLOW
from verify.tracing.c.memory import allocate
from verify.tracing.c.program import missing
from verify.tracing.c.state import State
from verify.tracing.c.syntax import POINTER, Instruction, plain
from verify.tracing.c.values import DEAD, NULL, Fault, Pointer, Value, concrete, number, pointer

_MALLOC_ALIGNMENT = 16
_STOPS = {
    **dict.fromkeys(("__assert_fail", "__assert_rtn", "__assert", "_assert"), "a failed assertion"),
    **dict.fromkeys(("llvm.trap", "llvm.ubsantrap"), "a trap"),
    "abort": "a call of abort",
    "exit": "a call of exit",
}

Model = Callable[[State, Instruction, str, Sequence[Value]], Value]


def call(state: State, this: Instruction, symbol: str, arguments: Sequence[Value]) -> Value:
    """Call a function that the program does not define."""
    name = plain(symbol)
    if name in _STOPS:
        raise Fault(_STOPS[name])
    for pattern, count, model in _MODELS:
        if (match := pattern.fullmatch(name)) and count in (None, len(arguments)):
            return model(state, this, match[1], arguments)
    if name.startswith("llvm."):
        raise Untraceable(f"the intrinsic `{name}` is not modelled")
    raise missing(symbol)


def _size(this: Instruction, arguments: Sequence[Value], index: int) -> int:
    return concrete(arguments[index], "a size") % (1 << this.operands[index + 1].type.bits)


def _move(state: State, this: Instruction, name: str, arguments: Sequence[Value]) -> Value:
    to, size = pointer(arguments[0]), _size(this, arguments, 2)
    if name == "set":
        state.memory.fill(to, size, number(arguments[1]))
    else:
        source = pointer(arguments[1])
        # Clang copies a structure onto itself with memcpy, so that much must be allowed.
        if name == "cpy" and to.block is source.block and 0 < abs(to.offset - source.offset) < size:
            raise Fault("a memcpy between ranges that overlap")
        state.memory.copy(to, source, size)
    return to


def _lifetime(state: State, this: Instruction, name: str, arguments: Sequence[Value]) -> None:
    block = pointer(arguments[-1]).block
    state.memory.put(block, 0, [DEAD if name == "end" else None] * len(block.cells))


def _stack(state: State, this: Instruction, name: str, arguments: Sequence[Value]) -> Value:
    """The saved stack pointer is an empty local; the locals made after it end on a restore."""
    if name == "save":
        state.locals.append(allocate("the stack", 0, 1))
        return Pointer(state.locals[-1], 0)
    for block in state.locals[state.locals.index(pointer(arguments[0]).block) :]:
        state.memory.put(block, 0, [DEAD] * len(block.cells))
    return None


def _allocate(state: State, this: Instruction, name: str, arguments: Sequence[Value]) -> Pointer:
    size = _size(this, arguments, 0) * (_size(this, arguments, 1) if name == "c" else 1)
    at = Pointer(allocate(f"an allocation of {size} bytes", size, _MALLOC_ALIGNMENT), 0)
    at.block.heap = True
    state.assumptions["every allocation succeeds"] = None
    if name == "c":
        state.memory.fill(at, size, 0)
    return at


def _free(state: State, this: Instruction, name: str, arguments: Sequence[Value]) -> None:
    block, offset, _ = pointer(arguments[0])
    if block is not NULL.block:
        if offset or not block.heap or DEAD in block.cells[:1]:
            raise Fault("a free of memory that is not allocated")
        state.memory.put(block, 0, [DEAD] * max(len(block.cells), 1))


def _checked(state: State, this: Instruction, name: str, arguments: Sequence[Value]) -> Value:
    bits, signed = this.type.parts[0].bits, name.startswith("s")
    x, y = (state.view(number(value), bits, signed) for value in arguments)
    exact = words.arithmetic(name[1:], x, y)
    return exact, words.choose(words.between(exact, *words.limits(bits, signed)), 0, 1)


def _extreme(state: State, this: Instruction, name: str, arguments: Sequence[Value]) -> Value:
    x, y = (state.view(number(value), this.type.bits, name[0] == "s") for value in arguments)
    return words.choose(words.at_most(x, y), *((x, y) if name.endswith("min") else (y, x)))


def _absolute(state: State, this: Instruction, name: str, arguments: Sequence[Value]) -> Value:
    result = integers.absolute(state.view(number(arguments[0]), this.type.bits, True))
    wraps = list(arguments[1:]) == [0]
    return result if wraps else state.fit(result, this.type.bits, True, OVERFLOW)


def _library_absolute(
    state: State, this: Instruction, name: str, arguments: Sequence[Value]
) -> Value:
    bits = {"abs": 32, "labs": 8 * state.program.size(POINTER), "llabs": 64}[name]
    if not this.type.bits == this.operands[1].type.bits == bits:
        raise Untraceable(f"a call of {name} does not match its definition")
    return _absolute(state, this, name, arguments)


def _count(state: State, this: Instruction, name: str, arguments: Sequence[Value]) -> Value:
    """Code uses these on lengths and indices, which are plain."""
    bits = this.type.bits
    x = concrete(arguments[0], f"the operand of `llvm.{name}`") % (1 << bits)
    if x == 0 and list(arguments[1:]) == [1]:
        raise Fault("a count of the zeros of 0")
    digits = f"{x:0{bits}b}"
    return {
        "ctlz": bits - len(digits.lstrip("0")),
        "cttz": bits - len(digits.rstrip("0")),
        "ctpop": digits.count("1"),
        "bitreverse": int(digits[::-1], 2),
    }[name]


def _assume(state: State, this: Instruction, name: str, arguments: Sequence[Value]) -> None:
    state.require(integers.truth(number(arguments[0])), "a false __builtin_assume")


def _first(state: State, this: Instruction, name: str, arguments: Sequence[Value]) -> Value:
    return arguments[0]


_MODELS: list[tuple[re.Pattern[str], int | None, Model]] = [
    (re.compile(pattern), count, model)
    for pattern, count, model in (
        (r"llvm\.lifetime\.(start|end)\..*", None, _lifetime),
        (r"llvm\.mem(cpy|move|set)\.(?:inline\.)?p0.*", 4, _move),
        (r"mem(cpy|move|set)", 3, _move),
        (r"llvm\.stack(save|restore).*", None, _stack),
        (r"(m)alloc", 1, _allocate),
        (r"(c)alloc", 2, _allocate),
        (r"(free)", 1, _free),
        (r"llvm\.([su](?:add|sub|mul))\.with\.overflow\.i\d+", 2, _checked),
        (r"llvm\.([su](?:min|max))\.i\d+", 2, _extreme),
        (r"llvm\.(abs)\.i\d+", 2, _absolute),
        (r"(l?l?abs)", 1, _library_absolute),
        (r"llvm\.(ctlz|cttz|ctpop|bitreverse)\.i\d+", None, _count),
        (r"llvm\.(assume)", 1, _assume),
        (r"llvm\.(prefetch)\.p0", 4, _first),
        (r"llvm\.(expect)\.i\d+", 2, _first),
    )
]
