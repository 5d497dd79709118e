"""One call of a C function, on symbolic words and arrays of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from verify.errors import InputError
from verify.kernel.circuits import Circuit, Untraceable
from verify.kernel.terms import Term, lift
from verify.tracing.c import history, words
from verify.tracing.c.functions import Function
from verify.tracing.c.machine import Machine, Stopped
from verify.tracing.c.memory import allocate
from verify.tracing.c.program import Program
from verify.tracing.c.state import Site, State
from verify.tracing.c.syntax import POINTER, VOID, Type
from verify.tracing.c.values import Block, Fault, Pointer, Value, number
from verify.tracing.c.words import Word

_ALIGNMENT = 64  # That of the arrays in a native call.


class Array(NamedTuple):
    name: str
    entries: Sequence[Word] = ()
    results: int = 0  # How many words are read back.
    spare: int = 0  # Words after those, which the function may use.


Argument = Array | Word | int  # A plain integer is a length, and suits a parameter of any width.


@dataclass(frozen=True)
class Trace:
    circuit: Circuit  # Its value is the list of the results in the arrays, or the word returned.
    sites: dict[Site, list[Term]]


def trace(
    program: Program, name: str, arguments: Sequence[Argument], bits: int, signed: bool
) -> Trace:
    """Each array is an object of its own, and holds words of the given type."""
    state = State(program)
    machine = Machine(state)
    function = machine.function(name)
    count = sum(argument.results for argument in arguments if isinstance(argument, Array))
    _check_signature(function, arguments, bits, returns=not count)

    def call() -> list[Term]:
        values = [_place(state, x, bits // 8) if isinstance(x, Array) else x for x in arguments]
        returned = machine.call(function, values)
        state.place = function.place
        results = [] if count else [returned]
        for array, at in zip(arguments, values, strict=True):
            if isinstance(array, Array) and isinstance(at, Pointer):
                results += _read(state, array, at.block)
        return [words.term(state.view(number(x), bits, signed)) for x in results]

    outputs = [lift(0)] * max(count, 1)
    try:
        outputs = call()
        history.check(state, call, outputs)
    except Fault as fault:
        state.place = function.place
        state.fail(str(fault))
    except Stopped:
        pass
    except Untraceable as error:
        raise error if error.file else Untraceable(error.construct, *function.place) from None
    except RecursionError:
        raise Untraceable("choices nest too deeply", *state.place) from None
    value = outputs if count else outputs[0]
    circuit = Circuit(value, tuple(state.guards.values()), assumptions=tuple(state.assumptions))
    return Trace(circuit, {site: list(terms) for site, terms in state.sites.items()})


def _check_signature(
    function: Function, arguments: Sequence[Argument], bits: int, returns: bool
) -> None:
    word = Type(f"i{bits}", bits)
    result, *parameters = function.shape
    for index, (_, operand) in enumerate(function.parameters):
        if "byval" in dict(operand.promises):
            parameters[index] = Type("structure")
    wanted = [POINTER if isinstance(argument, Array) else word for argument in arguments]
    for index, (argument, parameter) in enumerate(zip(arguments, parameters, strict=False)):
        if isinstance(argument, int) and argument.bit_length() < parameter.bits:
            wanted[index] = parameter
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
    block.word = size
    return Pointer(block, 0)


def _read(state: State, array: Array, block: Block) -> list[Value]:
    """The results in an array. What else the call asked of the array is disclosed."""
    name, size = array.name, block.word
    if array.spare and any(block.cells[array.results * size :]):
        state.assumptions[f"{name} has room for {array.results + array.spare} words"] = None
    if block.strictest > size:
        state.assumptions[f"{name} is aligned to {block.strictest} bytes"] = None
    operand = [entry for entry in array.entries for _ in range(size)]
    if not array.results and [cell and cell.value for cell in block.cells] != operand:
        state.assumptions[f"the caller lets the function overwrite {name}"] = None
    results = []
    for index in range(array.results):
        if None in block.cells[index * size : (index + 1) * size]:
            raise Fault(f"a return that leaves {name}[{index}] unset")
        results.append(state.memory.load(Pointer(block, index * size), size))
    return results
