"""One call of a C function, on symbolic words and arrays of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from verify.errors import InputError
from verify.kernel.circuits import Circuit, Untraceable
from verify.kernel.terms import Term, lift
from verify.tracing.c import words
from verify.tracing.c.functions import Function
from verify.tracing.c.machine import Machine, Stopped
from verify.tracing.c.memory import allocate
from verify.tracing.c.program import Program
from verify.tracing.c.state import Site, State
from verify.tracing.c.syntax import POINTER, VOID, Type
from verify.tracing.c.values import Fault, Pointer, Value, number
from verify.tracing.c.words import Number

_ALIGNMENT = 64  # That of the arrays in a native call.


class Array(NamedTuple):
    name: str
    entries: Sequence[Number] = ()
    results: int = 0  # How many words are read back. Without any, the array is constant.
    spare: int = 0  # Words after those, which the function may use.


@dataclass(frozen=True)
class Trace:
    circuit: Circuit  # Its value is the list of the results in the arrays, or the word returned.
    sites: dict[Site, dict[Term, tuple[int, int]]]  # Each value put in a word, with cheap bounds.
    place: tuple[str, int]


def trace(
    program: Program, name: str, arguments: Sequence[Array | Number], bits: int, signed: bool
) -> Trace:
    """Each array holds words of the given type, and so does each other argument."""
    state = State(program)
    machine = Machine(state)
    function = machine.function(name)
    arrays = [argument for argument in arguments if isinstance(argument, Array)]
    _check_signature(function, arguments, bits, returns=not arrays)
    values = [_place(state, x, bits // 8) if isinstance(x, Array) else x for x in arguments]
    outputs = [lift(0)] * (sum(array.results for array in arrays) if arrays else 1)
    try:
        returned = machine.call(function, values)
        state.place = function.place
        results = [] if arrays else [returned]
        for array, at in zip(arguments, values, strict=True):
            if isinstance(array, Array):
                results += _read(state, array, at, bits // 8)
        outputs = [words.term(state.view(number(x), bits, signed)) for x in results]
    except Fault as fault:
        state.place = function.place
        state.fail(str(fault))
    except Stopped:
        pass
    except RecursionError:
        raise Untraceable("choices nest too deeply", *state.place) from None
    value = outputs if arrays else outputs[0]
    circuit = Circuit(value, tuple(state.guards.values()), assumptions=tuple(state.assumptions))
    return Trace(circuit, state.sites, function.place)


def _check_signature(
    function: Function, arguments: Sequence[Array | Number], bits: int, returns: bool
) -> None:
    word = Type(f"i{bits}", bits)
    wanted = [POINTER if isinstance(argument, Array) else word for argument in arguments]
    result, *parameters = function.shape
    if parameters != wanted or (returns and result != word):
        raise InputError(
            f"{function.place[0]}: the function is {_signature(result, parameters)}, but "
            f"--kind and --word call for {_signature(word if returns else VOID, wanted)}"
        )


def _signature(result: Type, parameters: Sequence[Type]) -> str:
    def name(of: Type) -> str:
        return f"{of.bits}-bit word" if of.bits else "pointer" if of == POINTER else of.text

    return f"({', '.join(map(name, parameters))}) -> {name(result)}"


def _place(state: State, array: Array, size: int) -> Pointer:
    length = max(len(array.entries), array.results) + array.spare
    block = allocate(array.name, length * size, _ALIGNMENT)
    for index, entry in enumerate(array.entries):
        state.memory.store(Pointer(block, index * size), size, entry)
    block.word, block.locked = size, "" if array.results else "which is constant"
    return Pointer(block, 0)


def _read(state: State, array: Array, at: Pointer, size: int) -> list[Value]:
    if any(at.block.cells[array.results * size :]) and array.spare:
        state.assumptions[f"{array.name} has room for {array.results + array.spare} words"] = None
    results = []
    for index in range(array.results):
        if None in at.block.cells[index * size : (index + 1) * size]:
            raise Fault(f"a return that leaves {array.name}[{index}] unset")
        results.append(state.memory.load(Pointer(at.block, index * size), size))
    return results
