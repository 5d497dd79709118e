"""A loop of any length as kernel definitions, from one traced round of its real code.

Each variable that the loop writes becomes a recursive function of the state before a round, which
gives its value after the last. So Hoare's rule for loops is an induction that the kernel checks,
and as with a recursion, to prove `safe` is to prove that the loop ends.
"""

import ast
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from verify.kernel.circuits import Circuit, Untraceable
from verify.kernel.definitions import define
from verify.kernel.proofs import Proof
from verify.kernel.terms import (
    BOOL,
    TRUE,
    Term,
    all_of,
    coerce,
    implies,
    ite,
    lift,
    substitute,
    variable,
    variables,
)
from verify.provers.tactics import instance, prove, unfold
from verify.tracing.python.interpreter import Interpreter
from verify.tracing.python.oracle import Oracle
from verify.tracing.python.paths import CONTINUE, Round, Run, Settings
from verify.tracing.python.scopes import bound_names
from verify.tracing.python.statements import gather
from verify.tracing.python.tracer import merged, noted, run_paths
from verify.tracing.python.values import (
    NUMBERS,
    Dead,
    Frame,
    Raised,
    SymbolicDict,
    SymbolicList,
    Unknown,
    is_plain,
    settle,
)
from verify.tracing.recursion import symbolic_list

Measure = Callable[[Mapping[str, Any]], Term]


@dataclass
class Loop:
    """`loop[name]` is a local variable before any round; `loop["rounds"]` counts the rounds."""

    locals: Mapping[str, Any]
    measure: Term
    test: Term
    safe: Term
    start: dict[Term, Term]  # The state before the first round,
    step: dict[Term, Term]  # after one more,
    end: dict[Term, Term]  # and after the last.

    def __getitem__(self, name: str) -> Any:
        if name not in self.locals:
            raise ValueError(f"the loop has no variable {name}, only {', '.join(self.locals)}")
        return self.locals[name]

    def next(self, term: Term) -> Term:
        return substitute(term, self.step)

    def first(self, term: Term) -> Term:
        return substitute(term, self.start)

    def last(self, term: Term) -> Term:
        return self.first(substitute(term, self.end))

    def keeps(self, invariant: Term, *facts: Proof) -> Proof:
        """If the invariant holds at the start, the loop ends safely, with it and a false test."""
        after = substitute(invariant & ~self.test, self.end)
        proof = prove(
            implies(invariant, self.safe & after),
            *map(unfold, [self.safe, *self.end.values()]),
            *facts,
            induct=self.measure,
            at=[self.step],
        )
        present = variables(proof.statement)
        return instance(proof, **{v.value: self.start[v] for v in present if v in self.start})


def trace_loops(
    function: Callable[..., Any], *arguments: Any, measures: Sequence[Measure], given: Term = TRUE
) -> tuple[Circuit, list[Loop]]:
    """Trace a function with its loops, in the order in which they start.

    Each measure takes the local variables by name, and must shrink in every round of its loop.
    """
    if callable(measures):
        raise TypeError("measures must be a list, with one function for each loop")
    loops: dict[int, Loop] = {}
    started: list[Round] = []

    def summarise(parts: Round, frame: Frame) -> None:
        if len(started) == len(measures):
            raise Untraceable("a loop that has no measure")
        index = len(started)
        started.append(parts)
        loops[index] = _summarise(parts, frame, index, measures[index])

    paths = run_paths(function, arguments, Settings(Oracle(given), loops=summarise))
    return noted(merged(paths)), [loops[index] for index in sorted(loops)]


def _summarise(parts: Round, frame: Frame, index: int, measure: Measure) -> Loop:
    run, before = frame.run, frame.variables
    assigned, edited = _written(parts)
    state = [name for name in before if name in assigned | edited]
    generic = _generic(frame, assigned, edited, f"@{index}")
    inner = Interpreter(replace(run.settings, oracle=Oracle(TRUE)))
    inner.place = run.place
    copies = {name: _fresh(inner, generic[name], name + f"@{index}") for name in edited}
    one = Frame(inner, frame.function, None, generic | copies)
    try:
        test = lift(parts.test(one))
        tested = all_of(inner.guards)
        plain = gather(one, parts.body, CONTINUE) is None and not one.exits and not inner.taken
    except (Raised, Dead):
        plain = False
    kept = {name: value for name, value in (generic | copies).items() if name not in assigned}
    if not plain or any(one.variables.get(name) is not value for name, value in kept.items()):
        raise Untraceable(
            "a loop of symbolic length that forks, raises or is left early", *run.place
        )

    names = [part for name in state for part in _parts(generic[name])]
    start, step = (
        {
            v: coerce(t, v.sort)
            for v, t in zip(names, (p for n in state for p in _parts(values.get(n))), strict=True)
        }
        for values in (before, one.variables)
    )
    view = {**generic, "rounds": generic[parts.count]}
    size, guards = measure(view), all_of(inner.guards)
    parameters = list(dict.fromkeys([*names, *variables(test, guards, size, *step.values())]))
    following = [step.get(name, name) for name in parameters]

    def recursive(label: str, sort: str, body: Callable[[Term], Term]) -> Term:
        return define(label, parameters, sort, lambda f: body(f(*following)), size)(*parameters)

    end = {v: recursive(v.value, v.sort, lambda rest, v=v: ite(test, rest, v)) for v in names}  # type: ignore[misc]
    safe = recursive(f"safe@{index}", BOOL, lambda rest: tested & implies(test, guards & rest))
    loop = Loop(view, size, test, safe, start, step, end)

    run.guard(loop.first(safe), "a failing loop")
    run.sources |= inner.sources
    run.functions |= inner.functions
    run.assumptions |= inner.assumptions
    for name in assigned - set(state):
        before[name] = Unknown(frozenset())
    for name in state:
        if name not in edited:
            before[name] = settle(loop.last(generic[name]))
        for items, entries in zip(_lists(before[name]), _lists(generic[name]), strict=True):
            run.modify(items)
            final = symbolic_list(loop.last(entries.sequence), loop.last(entries.length))
            items.length, items.entry = final.length, final.entry
    return loop


def _written(parts: Round) -> tuple[set[str], set[str]]:
    """The names that the loop assigns, and the lists whose entries it assigns."""
    nodes = list(ast.walk(parts.tree))
    tested = list(ast.walk(parts.tree.test)) if isinstance(parts.tree, ast.While) else []
    calls = [n for n in tested if isinstance(n, ast.Call) and ast.unparse(n.func) != "len"]
    if parts.tree.orelse or calls or any(isinstance(n, ast.NamedExpr) for n in tested):
        raise Untraceable("a loop of symbolic length with an `else`, or a call in its test")
    stores = [
        n
        for n in nodes
        if isinstance(n, ast.Name | ast.Subscript) and not isinstance(n.ctx, ast.Load)
    ]
    edited = {
        n.value.id for n in stores if isinstance(n, ast.Subscript) and isinstance(n.value, ast.Name)
    }
    return {parts.count, *bound_names(nodes)}, edited


def _generic(frame: Frame, assigned: set[str], edited: set[str], suffix: str) -> dict[str, Any]:
    """The locals before any round. No other name may lead to a list that the loop edits."""
    values = frame.variables
    lists = [id(value) for value in values.values() if _lists(value)]
    generic: dict[str, Any] = dict.fromkeys(assigned, Unknown(frozenset()))
    for name, value in values.items():
        if name in edited and name not in assigned and lists.count(id(value)) == 1:
            generic[name] = _fresh(frame.run, value, name + suffix)
        elif name in assigned and type(value) in NUMBERS:
            generic[name] = variable(name + suffix, lift(value).sort)
        elif name in assigned | edited or not (
            type(value) in (Term, SymbolicList, SymbolicDict, Unknown) or is_plain(value)
        ):
            raise Untraceable(
                f"a loop of symbolic length beside {name}, which is no number or list"
            )
        else:
            generic[name] = value
    if frame.parent is not None or not edited <= set(values):
        raise Untraceable("a loop of symbolic length that shares its variables")
    return generic


def _fresh(run: Run, value: Any, name: str) -> Any:
    """A list or dict of the same kind, made of variables, that this run may write to."""
    if type(value) is SymbolicDict:
        return SymbolicDict(
            _fresh(run, value.present, f"keys of {name}"), _fresh(run, value.values, name)
        )
    return run.adopt(symbolic_list(variable(name, value.sequence.sort), variable(f"len {name}")))


def _lists(value: Any) -> list[SymbolicList]:
    if type(value) is SymbolicDict:
        return [value.present, value.values]
    return [value] if type(value) is SymbolicList else []


def _parts(value: Any) -> list[Term]:
    parts = [part for items in _lists(value) for part in (items.sequence, items.length)]
    if not parts and type(value) not in NUMBERS:
        raise Untraceable("a loop of symbolic length that leaves no number in a variable")
    return parts or [lift(value)]
