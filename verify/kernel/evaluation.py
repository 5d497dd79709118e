"""The value of a term on plain values, and proof by trying every value."""

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from verify.kernel.definitions import Function, meaning
from verify.kernel.errors import Rejected
from verify.kernel.terms import BOOL, ENTRY, MEANING, RING, Term, split, variables, walk

MAX_CASES = 1 << 20


@dataclass(frozen=True)
class Assignment:
    """Values for variables, with Z/modulus as the ring (Z for 0).

    A sequence is a tuple. Missing variables, and entries outside a tuple, are 0.
    """

    values: Mapping[Term, Any]
    modulus: int = 0


def evaluate(root: Term, assignment: Assignment) -> Any:
    if assignment.modulus < 0 or assignment.modulus == 1:
        raise Rejected("the ring of an assignment must have two elements or more")
    values = {}
    for name in variables(root):
        value = assignment.values.get(name, () if name.sort in ENTRY else 0)
        entries = tuple(value) if name.sort in ENTRY else (value,)
        if not all(isinstance(entry, int) for entry in entries):
            raise Rejected(f"the value of {name.value} is not made of integers")
        values[name] = entries if name.sort in ENTRY else value
    try:
        return _Evaluator(assignment.modulus).run(root, values)
    except RecursionError:
        raise Rejected("the recursion is too deep to evaluate") from None


class _Evaluator:
    def __init__(self, modulus: int) -> None:
        self.modulus = modulus
        self.calls: dict[tuple[Function, tuple[Any, ...]], Any] = {}

    def run(self, root: Term, given: Mapping[Term, Any]) -> Any:
        known: dict[Term, Any] = {}
        stack = [root]
        while stack:
            term = stack[-1]
            if missing := [arg for arg in _needed(term, known) if arg not in known]:
                stack += missing
                continue
            if stack.pop() not in known:
                value = given[term] if term.op == "var" else self.apply(term, known)
                if term.sort == RING and self.modulus:
                    value %= self.modulus
                known[term] = bool(value) if term.sort == BOOL else value
        return known[root]

    def apply(self, term: Term, known: Mapping[Term, Any]) -> Any:
        args = [known[arg] for arg in _needed(term, known)]
        if term.op == "const":
            return term.value
        if term.op in ("ite", "cast"):
            return args[-1]
        if term.op == "implies":
            return not args[0] or args[1]
        if term.op == "call":
            call = (term.value, tuple(args))
            return self.call(*call) if term.value.index is None else call
        if term.op == "at":
            entries, index = args
            if entries and isinstance(entries[0], Function):
                return self.call(entries[0], (*entries[1], index))
            return entries[index] if 0 <= index < len(entries) else 0
        if term.op == "eq" and term.args[0].sort in ENTRY:
            raise Rejected("endless sequences cannot be compared")
        if term.op == "stuck":
            raise Rejected(f"the measure of {term.value.name} does not shrink")
        return MEANING[term.op](*args)

    def call(self, function: Function, args: tuple[Any, ...]) -> Any:
        if (function, args) not in self.calls:
            names: tuple[Any, ...] = (*function.parameters, function.index)
            values = dict(zip(names, args, strict=False))
            self.calls[function, args] = self.run(meaning(function), values)
        return self.calls[function, args]


def _needed(term: Term, known: Mapping[Term, Any]) -> tuple[Term, ...]:
    """The arguments to evaluate. A branch that is not taken is skipped, so recursion can end."""
    args = term.args
    if term.op in ("ite", "implies"):
        if args[0] not in known:
            return args[:1]
        return args[:2] if known[args[0]] else args[::2]
    if term.op in ("and", "or") and len(args) <= 64:  # The scan is quadratic.
        for count, arg in enumerate(args, 1):
            if arg not in known or known[arg] == (term.op == "or"):
                return args[:count]
    return args


def bounds(hypotheses: Iterable[Term]) -> tuple[dict[Term, int], dict[Term, int]]:
    """The constant lower and upper bounds that hypotheses put on integer variables."""
    low: dict[Term, int] = {}
    high: dict[Term, int] = {}
    for hypothesis in hypotheses:
        strict = hypothesis.op == "not"
        comparison = hypothesis.args[0] if strict else hypothesis
        if comparison.op == "le":
            less, more = comparison.args[::-1] if strict else comparison.args
            if (less.op, more.op) == ("const", "var"):
                low[more] = max(less.value + strict, low.get(more, less.value))
            elif (less.op, more.op) == ("var", "const"):
                high[less] = min(more.value - strict, high.get(less, more.value))
    return low, high


def exhaust(statement: Term) -> None:
    """Evaluate a statement about integers at every value that its hypotheses allow."""
    if _mentions_ring(statement):
        raise Rejected("evaluation in one ring says nothing of the others")
    low, high = bounds(split(statement)[0])
    names = variables(statement)
    if unbounded := [name for name in names if name not in low or name not in high]:
        raise Rejected(f"{unbounded[0].value} needs constant bounds")
    if math.prod(max(1, high[name] - low[name] + 1) for name in names) > MAX_CASES:
        raise Rejected(f"there are more than {MAX_CASES} cases to try")
    for values in itertools.product(*(range(low[name], high[name] + 1) for name in names)):
        if not _Evaluator(0).run(statement, dict(zip(names, values, strict=True))):
            raise Rejected(f"it is false at {values}")


def _mentions_ring(statement: Term) -> bool:
    roots, seen = [statement], set()
    while roots:
        for term in walk(roots.pop()):
            if term.sort == RING:
                return True
            if term.op == "call" and term.value not in seen:
                seen.add(term.value)
                roots.append(meaning(term.value))
    return False
