"""Defined functions: the only axioms, in a form that cannot be contradictory.

A function may call itself. Its equation uses such a call only where an integer measure of the
arguments is smaller and not negative; elsewhere the call is `stuck`, a value of which nothing is
known. So every definition has a solution, and a proof that unfolds one has to show termination.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from verify.kernel import terms
from verify.kernel.errors import Rejected
from verify.kernel.terms import INT, Operand, Term, coerce, ite, node, substitute, variable, walk


@dataclass(frozen=True, eq=False)
class Function:
    """Made by `define` or `sequence`; calling it builds a term."""

    name: str
    parameters: tuple[Term, ...]
    sort: str
    measure: Term | None = None
    index: Term | None = None  # A sequence is defined by its entry at this variable.

    def __call__(self, *arguments: Operand) -> Term:
        args = tuple(coerce(a, p.sort) for a, p in zip(arguments, self.parameters, strict=True))
        if [a.sort for a in args] != [p.sort for p in self.parameters]:
            raise TypeError(f"{self.name} takes {', '.join(p.sort for p in self.parameters)}")
        return node("call", args, self.sort, self)


# A function is entered when its definition is complete, so two cannot call each other.
BODIES: dict[Function, Term] = {}
_guarded: dict[Function, Term] = {}
_sequences: dict[Term, Function] = {}
_fresh = itertools.count()


def define(
    name: str,
    parameters: Sequence[Term],
    sort: str,
    body: Term | Callable[[Function], Term],
    measure: Term | None = None,
) -> Function:
    """Define a function. A recursive `body` is a callable that is handed the function itself."""
    function = Function(name, tuple(parameters), sort, measure)
    return complete(function, coerce(body if isinstance(body, Term) else body(function), sort))


def complete(function: Function, body: Term) -> Function:
    """Check a definition and enter it."""
    measure, index = function.measure, function.index
    bound = [*function.parameters, *([] if index is None else [index])]
    sort = function.sort if index is None else terms.ENTRY.get(function.sort)
    if function in BODIES or body.sort != sort or (index is not None and index.sort != INT):
        raise Rejected(f"{function.name} is defined twice, or its body has the wrong sort")
    if any(p.op != "var" for p in bound) or len(set(bound)) != len(bound):
        raise Rejected(f"the parameters of {function.name} must be distinct variables")
    if measure is not None:
        if measure.sort != INT or index is not None:
            raise Rejected(f"{function.name} cannot have this measure")
        _require_closed(function, measure, set(bound), None)
    _require_closed(function, body, set(bound), None if measure is None else function)

    new: dict[Term, Term] = {}
    for term in walk(body):
        new[term] = call = terms.rebuild(term, [new[arg] for arg in term.args])
        if measure is not None and term.op == "call" and term.value is function:
            smaller = shrinks(measure, dict(zip(bound, call.args, strict=True)))
            new[term] = ite(smaller, call, node("stuck", call.args, call.sort, function))
    BODIES[function], _guarded[function] = body, new[body]
    return function


def _require_closed(function: Function, root: Term, bound: set[Term], own: Function | None) -> None:
    for term in walk(root):
        if term.op == "var" and term not in bound:
            raise Rejected(f"{function.name} uses {term.value}, which is not its parameter")
        if term.op in ("call", "stuck") and term.value is not own and term.value not in BODIES:
            raise Rejected(f"{function.name} is circular: it calls {term.value.name}, unmeasured")


def shrinks(measure: Term, values: Mapping[Term, Operand]) -> Term:
    """The well-founded order of both recursion and induction."""
    smaller = substitute(measure, values)
    return (smaller >= 0) & (smaller < measure)


def meaning(function: Function) -> Term:
    """The right-hand side of a function's equation, over its parameters."""
    if function not in _guarded:
        raise Rejected(f"{function.name} has no definition")
    return _guarded[function]


def equation(term: Term) -> Term:
    """What the definition says of a call, or of an entry of a defined sequence."""
    call = term.args[0] if term.op == "at" else term
    if call.op != "call" or (term.op == "at") != (call.value.index is not None):
        raise Rejected(f"there is nothing to unfold in {term!r}")
    values = dict(zip(call.value.parameters, call.args, strict=True))
    if term.op == "at":
        values[call.value.index] = term.args[1]
    return term == substitute(meaning(call.value), values)


def sequence(entry: Callable[[Term], Operand]) -> Term:
    """The sequence j -> entry(j), as a call of a function that is defined for its shape.

    The largest parts that do not depend on j become arguments, so that sequences of one shape
    share a function, and a lemma about one can be instantiated to the others.
    """
    j, index = variable(f"%index{next(_fresh)}"), variable("%j")
    body = terms.lift(entry(j))
    shape: dict[Term, Term] = {j: index}
    arguments: dict[Term, Term] = {}

    def part(term: Term) -> Term:
        if term in shape or term.op == "const":
            return shape.get(term, term)
        return arguments.setdefault(term, variable(f"%{len(arguments)}", term.sort))

    for term in walk(body):
        if any(arg in shape for arg in term.args):
            shape[term] = terms.rebuild(term, [part(arg) for arg in term.args])
    if body.op == "at" and body.args[1] is j and body.args[0] not in shape:
        return body.args[0]
    pattern = part(body)
    if pattern not in _sequences:
        sort = terms.INT_SEQ if body.sort == INT else terms.RING_SEQ
        function = Function("sequence", tuple(arguments.values()), sort, index=index)
        _sequences[pattern] = complete(function, pattern)
    return _sequences[pattern](*arguments)
