"""Goals about code: trace a function on symbols, and replay any failure on plain integers."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from verify.claims.calls import Raised, counterexample, outcome
from verify.claims.goals import Goal, Replay, ring_note
from verify.kernel.circuits import Untraceable
from verify.kernel.definitions import sequence
from verify.kernel.evaluation import Assignment, evaluate
from verify.kernel.proofs import Proof
from verify.kernel.results import Counterexample
from verify.kernel.terms import (
    BOOL,
    FALSE,
    INT,
    INT_SEQ,
    TRUE,
    Term,
    all_of,
    any_of,
    implies,
    ite,
    lift,
    variable,
    variables,
    walk,
)
from verify.provers.searches import Search
from verify.provers.tactics import algebra, prove
from verify.provers.words import prove_linearly

Function = Callable[..., Any]


def agrees(
    function: Function,
    specification: Function,
    *arguments: Any,
    given: Term = TRUE,
    using: Sequence[Proof] = (),
    fork: bool = False,
    stand_ins: Mapping[Function, Function] | None = None,
) -> Goal:
    """Under `given`, the function ends normally and gives what the specification gives.

    Arguments are terms, plain values, or lists of them. With `fork`, each path is traced apart.
    """
    from verify.tracing import explore, trace

    wanted = trace(specification, *arguments, given=given)
    if wanted.value is None and wanted.safe is not FALSE:
        # Any two functions that work in place would agree.
        raise Untraceable("a specification that gives None: have both return what they write")
    if fork:
        paths = explore(function, *arguments, given=given, stand_ins=stand_ins or {})
    else:
        paths = [(TRUE, trace(function, *arguments, given=given, stand_ins=stand_ins or {}))]
    right = any_of(path & run.safe & _surely_equal(run.value, wanted.value) for path, run in paths)
    statement = implies(given, wanted.safe & right)

    def replay(values: Assignment) -> Counterexample | None:
        plain = concrete(arguments, values)
        expected = _reduced(outcome(specification, plain), values.modulus)
        actual = _reduced(outcome(function, plain), values.modulus)
        if isinstance(expected, Raised) or actual == expected:
            return None
        note = ring_note(variables(statement), values).removeprefix(", ")
        return counterexample(function, plain, expected, actual, note)

    if fork:
        return Goal(prove(statement, *using), replay=replay)
    return _goal(statement, using, replay)


def ensures(
    function: Function,
    postcondition: Function,
    *arguments: Any,
    given: Term = TRUE,
    using: Sequence[Proof] = (),
) -> Goal:
    """Under `given`, the function ends normally and postcondition(result, *arguments) is true."""
    from verify.tracing import trace

    run = trace(function, *arguments, given=given)
    check = trace(postcondition, run.value, *arguments, given=given)
    statement = implies(given, run.safe & check.safe & lift(check.value))

    def replay(values: Assignment) -> Counterexample | None:
        plain = concrete(arguments, values)
        actual = outcome(function, plain)
        if not isinstance(actual, Raised) and outcome(postcondition, (actual, *plain)):
            return None
        wanted = f"a result that meets {getattr(postcondition, '__name__', 'the postcondition')}"
        return counterexample(function, plain, wanted, actual)

    return _goal(statement, using, replay)


def _goal(statement: Term, using: Sequence[Proof], replay: Replay) -> Goal:
    """The cheapest rule first: algebra for ring code, ranges for words, and then the solver."""
    nodes = walk(statement)
    dividing = any(term.op in ("div", "mod") for term in nodes)
    if using or not dividing or any(t.sort not in (INT, BOOL) or t.op == "call" for t in nodes):
        return Goal(algebra(statement), lambda: prove(statement, *using), replay)
    return Goal(Proof("residues", statement), lambda: prove_linearly(statement), replay)


def equal(x: Any, y: Any) -> Term:
    """The statement that two traced values are equal. It may be negated, or be one of two cases."""
    from verify.tracing import SymbolicList

    for value in (x, y):
        if not isinstance(value, Term | int | str | list | tuple | SymbolicList | None):
            raise Untraceable(f"a comparison with a {type(value).__name__}")
    if isinstance(y, SymbolicList) and isinstance(x, list):
        x, y = y, x
    if isinstance(x, SymbolicList) and isinstance(y, list):
        entries = (equal(x.entry(lift(index)), entry) for index, entry in enumerate(y))
        return all_of([x.length == len(y), *entries])
    if isinstance(x, SymbolicList) and isinstance(y, SymbolicList):
        # The first index at which they differ. A free one would be shared with other comparisons.
        differ = sequence(lambda i: ite(equal(x.entry(i), y.entry(i)), 0, 1))
        i = _first_one()(0, x.length, differ)
        same = implies((i >= 0) & (i < x.length), equal(x.entry(i), y.entry(i)))
        return (x.length == y.length) & same
    if isinstance(x, list | tuple) and isinstance(y, list | tuple):
        alike = len(x) == len(y) and isinstance(x, list) == isinstance(y, list)
        return all_of(map(equal, x, y)) if alike else FALSE
    if isinstance(x, Term | int) and isinstance(y, Term | int):
        return lift(x) == lift(y)
    if isinstance(x, str | None) and isinstance(y, str | None):
        return lift(x == y)
    return FALSE


@functools.cache
def _first_one() -> Search:
    index, flags = variable("%i"), variable("%flags", INT_SEQ)
    return Search("first_difference", index, [flags], flags[index] == 1)


def _surely_equal(x: Any, y: Any) -> Term:
    """False where they cannot be compared, which leaves a replay the chance to refute."""
    try:
        return equal(x, y)
    except Untraceable:
        return FALSE


def concrete(value: Any, values: Assignment, lists: dict[int, Any] | None = None) -> Any:
    """Symbolic arguments at an assignment. Ring elements become integers."""
    if isinstance(value, Term):
        return evaluate(value, values)
    if type(value) in (list, tuple):
        lists = {} if lists is None else lists
        return lists.setdefault(id(value), type(value)(concrete(x, values, lists) for x in value))
    return value


def _reduced(value: Any, modulus: int) -> Any:
    """Ring code commutes with reduction, so a run on integers also shows the run mod m."""
    if type(value) in (list, tuple):
        return type(value)(_reduced(entry, modulus) for entry in value)
    return value % modulus if modulus and type(value) is int else value
