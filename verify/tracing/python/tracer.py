"""From a function to its circuits: one for each way in which the run had to fork."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from verify.kernel.circuits import Circuit, Untraceable
from verify.kernel.terms import FALSE, TRUE, Term, all_of, implies
from verify.provers.records import current_record
from verify.tracing.python.interpreter import Interpreter
from verify.tracing.python.merging import select, select_lists
from verify.tracing.python.oracle import Oracle
from verify.tracing.python.paths import DEPTH_LIMIT, Decision, Settings
from verify.tracing.python.values import MISSING, Dead, Raised, SymbolicList, Unmergeable, settle

PATH_LIMIT = 50_000
StandIns = Mapping[Any, Callable[..., Any]]


class Traced(NamedTuple):
    path: Term
    circuit: Circuit  # Its value is None if the path cannot end normally.
    run: Interpreter
    arguments: Sequence[Any]  # As the call left them.


def trace(
    function: Callable[..., Any],
    *arguments: Any,
    given: Term = TRUE,
    stand_ins: StandIns | None = None,
) -> Circuit:
    """One circuit for all inputs. `given` only steers: it is no hypothesis of the circuit."""
    settings = Settings(Oracle(given), stand_ins or {})
    return noted(merged(run_paths(function, arguments, settings)))


def explore(
    function: Callable[..., Any],
    *arguments: Any,
    given: Term = TRUE,
    stand_ins: StandIns | None = None,
) -> list[tuple[Term, Circuit]]:
    """Fork at every branch. Each path comes with its condition."""
    settings = Settings(Oracle(given), stand_ins or {}, symbolic_lengths=False, always_fork=True)
    paths = run_paths(function, arguments, settings)
    # No one term says that all paths are safe. The caller has to.
    return [(each.path, noted(each.circuit, TRUE)) for each in paths]


def noted(circuit: Circuit, safe: Term | None = None) -> Circuit:
    """Record that a claim about this code has to conclude `safe`: by default, the circuit's."""
    current_record().traces.append((circuit.safe if safe is None else safe, circuit.functions))
    return circuit


def run_paths(function: Any, arguments: Sequence[Any], settings: Settings) -> list[Traced]:
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 100 * DEPTH_LIMIT))
    found: list[Traced] = []
    script: list[Decision] | None = []
    while script is not None:
        run = Interpreter(settings, script)
        try:
            found.append(_run_once(run, function, arguments))
            if len(found) > PATH_LIMIT:
                raise Untraceable(f"more than {PATH_LIMIT} paths that cannot be merged")
            script = _next_script(run.script)
        except Unmergeable as failure:
            if failure.places <= settings.forks:
                raise Untraceable("a value that depends on the path taken", *run.place) from None
            settings.forks |= failure.places
            found, script = [], []
        except Untraceable as obstacle:
            raise (
                obstacle if obstacle.file else Untraceable(obstacle.construct, *run.place)
            ) from None
        except (TypeError, AttributeError, ValueError, RecursionError) as error:
            # A model was called in a way that it does not take.
            raise Untraceable(f"a use that is not modelled ({error})", *run.place) from error
    record = current_record()
    for each in found:
        record.sources.update(each.circuit.sources)
        record.assumptions.update(each.circuit.assumptions)
    return found


def _run_once(run: Interpreter, function: Any, arguments: Sequence[Any]) -> Traced:
    copies: dict[int, Any] = {}  # A list that is passed twice stays one list.

    def own(value: Any) -> Any:
        key = id(value)
        if key in copies:
            return copies[key]
        if type(value) is tuple:
            return tuple(map(own, value))
        if type(value) is list:
            value = list(map(own, value))
        elif type(value) is SymbolicList:
            value = SymbolicList(value.length, value.entry)
        else:
            return settle(value)
        run.inputs.add(id(value))
        return copies.setdefault(key, run.adopt(value))

    passed, value = list(map(own, arguments)), None
    try:
        value = run.invoke(function, tuple(passed), {})
    except (Raised, Dead) as stop:
        run.abandon(stop)
        run.condition = ()  # No path is left, so this only says again what the guards do.
        run.guard(FALSE, "an exception")
    run.ended = True
    parts = tuple(run.guards.values()), tuple(run.sources), tuple(run.assumptions)
    circuit = Circuit(value, *parts, frozenset(run.functions))
    return Traced(all_of(run.forks()), circuit, run, passed)


def _next_script(script: list[Decision]) -> list[Decision] | None:
    """Take the other side of the last fork that still has one."""
    for index in reversed(range(len(script))):
        if script[index] == (True, True):
            return [*script[:index], (False, True)]
    return None


def merged(paths: Sequence[Traced]) -> Circuit:
    if len(paths) == 1:
        return paths[0].circuit
    circuits = [each.circuit for each in paths]
    ended = [each for each in paths if each.circuit.safe is not FALSE]
    value = ended[-1].circuit.value if ended else None
    for each in reversed(ended[:-1]):
        value = _either(each.path, each.circuit.value, value)
    guards = [
        replace(guard, condition=implies(each.path, guard.condition))
        for each in paths
        for guard in each.circuit.guards
    ]
    sources = dict.fromkeys(source for circuit in circuits for source in circuit.sources)
    assumptions = dict.fromkeys(words for circuit in circuits for words in circuit.assumptions)
    functions = frozenset(function for circuit in circuits for function in circuit.functions)
    return Circuit(value, tuple(guards), tuple(sources), tuple(assumptions), functions)


def _either(path: Term, x: Any, y: Any) -> Any:
    if type(x) is type(y) and type(x) in (list, tuple) and len(x) == len(y):
        return type(x)(_either(path, u, v) for u, v in zip(x, y, strict=True))
    lists = {type(x), type(y)} <= {list, SymbolicList}
    if (value := select_lists(path, x, y) if lists else select(path, x, y)) is MISSING:
        raise Untraceable("results of different types on different paths")
    return value
