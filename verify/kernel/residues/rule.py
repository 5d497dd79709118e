"""Decide each conclusion of a statement: by its range if that is enough, else by polynomials."""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass

from verify.kernel.errors import Rejected
from verify.kernel.residues import intervals, statements, tensors
from verify.kernel.residues.forms import Form, add
from verify.kernel.residues.intervals import Interval
from verify.kernel.residues.polynomials import Polynomials
from verify.kernel.residues.ranges import Ranges
from verify.kernel.residues.statements import Identity
from verify.kernel.terms import INT, Term, conjuncts, show, split


@dataclass(frozen=True, eq=False)
class Failure:
    """A conclusion that was not proved, with leads for a search. It may still be true."""

    conclusion: Term
    reason: str
    ones: tuple[tuple[Term, ...], ...] = ()  # Try each: these inputs at 1, and the others at 0.
    suspects: tuple[Term, ...] = ()  # Steps that are not known to keep the residue.


@dataclass(frozen=True, eq=False)
class Findings:
    failures: tuple[Failure, ...]
    ranges: Ranges | None = None

    @property
    def proved(self) -> bool:
        return not self.failures

    @property
    def reason(self) -> str:
        return self.failures[0].reason if self.failures else ""

    def covers(self, term: Term) -> bool:
        return self.ranges is not None and term in self.ranges.forms

    def bounds(self, term: Term) -> Interval:
        """The range of a term under the hypotheses; its ends may be infinite."""
        if term.op == "const":
            return term.value, term.value
        if self.ranges is None or term not in self.ranges.forms:
            return intervals.EVERYTHING
        return self.ranges.forms[term].span


def check(statement: Term) -> None:
    if not (findings := analyse(statement)).proved:
        raise Rejected(findings.reason)


@functools.lru_cache(maxsize=1)
def analyse(statement: Term) -> Findings:
    """Of the hypotheses, only constant bounds on variables are used."""
    hypotheses, conclusions = split(statement)
    identities = {c: identity for c in conclusions if (identity := statements.read(c))}
    others = [c for c in conclusions if c not in identities]
    factors = dict.fromkeys(f for identity in identities.values() for f in identity.factors)
    lists = [*factors, *(identity.result for identity in identities.values())]
    try:
        ranges = Ranges(hypotheses, [*(term for terms in lists for term in terms), *others])
    except Rejected as error:
        return Findings((Failure(statement, str(error)),))
    failures, equations = [], []
    for conclusion in others:
        for part in _open_parts(conclusion, ranges):
            if part.op == "eq" and part.args[0].sort == INT:
                equations.append((conclusion, *_difference(part, ranges)))
            else:
                failures.append(Failure(conclusion, f"{show(part, 2)} may be false"))
    try:
        failures += _congruences(ranges, identities, equations)
    except Rejected as error:
        failures.append(Failure(statement, str(error)))
    return Findings(tuple(failures), ranges)


def _open_parts(conclusion: Term, ranges: Ranges) -> list[Term]:
    """Statements that are enough for the conclusion, and that ranges alone do not prove."""
    parts, stack = [], [conclusion]
    while stack:
        part = stack.pop()
        if ranges.arithmetic.tighten(ranges.forms[part]).span[0] >= 1:
            continue
        if part.op in ("implies", "and"):
            stack += conjuncts(part.args[1] if part.op == "implies" else part)
        else:
            parts.append(part)
    return parts


def _difference(equation: Term, ranges: Ranges) -> tuple[Form, int]:
    """A form, and a modulus such that the equation holds if the form is a multiple of it."""
    left, right = equation.args
    difference = add(ranges.forms[left], ranges.forms[right], -1)
    low, high = difference.span
    for side in (left, right):
        if side.op in ("mod", "bitand") and side.args[1].op == "const":
            modulus = side.args[1].value + (side.op == "bitand")
            if -modulus < low <= high < modulus:
                return difference, modulus
    return difference, 0


def _modulus(identity: Identity, ranges: Ranges) -> int:
    """Over the integers, a congruence will do if both sides lie in one interval of that length."""
    if identity.modulus or abs(identity.twist) > 1:
        return identity.modulus
    result, *factors = (
        functools.reduce(intervals.hull, [ranges.forms[term].span for term in terms])
        for terms in (identity.result, *identity.factors)
    )
    lengths = [len(factor) for factor in identity.factors]
    count = math.prod(lengths) // max(lengths)  # Products in one coefficient, at most.
    if identity.degree:
        count *= -(-max(lengths) // identity.degree)
    term = functools.reduce(intervals.times, factors)
    low, high = intervals.times(term, (-count if identity.twist < 0 else 0, count))
    if -intervals.INFINITY < result[0] <= low <= high <= result[1] < intervals.INFINITY:
        return int(result[1] - result[0]) + 1
    return 0


def _congruences(
    ranges: Ranges, identities: dict[Term, Identity], equations: list[tuple[Term, Form, int]]
) -> list[Failure]:
    """The first congruence that fails, if any."""
    moduli = {conclusion: _modulus(identity, ranges) for conclusion, identity in identities.items()}
    goals = [(form, modulus) for _, form, modulus in equations]
    for conclusion, identity in identities.items():
        goals += [(ranges.forms[term], moduli[conclusion]) for term in identity.result]
    ring = Polynomials(ranges.arithmetic, goals)
    for conclusion, form, modulus in equations:
        if rest := ring.expand(ring.take(form, modulus), modulus):
            return [_failure(conclusion, ring, [min(rest)])]
    for conclusion, identity in identities.items():
        names = [name for factor in identity.factors for name in factor]
        if len(set(names)) < len(names) or any(name.op != "var" for name in names):
            return [Failure(conclusion, "the operands must be distinct variables")]
        inputs = [
            [ring.prime(*ranges.forms[name].terms) for name in factor]
            for factor in identity.factors
        ]
        rows = [ring.take(ranges.forms[term], moduli[conclusion]) for term in identity.result]
        if monomials := tensors.mismatch(ring, rows, inputs, identity, moduli[conclusion]):
            return [_failure(conclusion, ring, monomials)]
    return []


def _failure(conclusion: Term, ring: Polynomials, monomials: list[int]) -> Failure:
    inputs = {atom.origin: p for atom, p in ring.variables.items() if atom.origin.op == "var"}
    ones = tuple(tuple(name for name, p in inputs.items() if m % p == 0) for m in monomials)
    suspects = tuple(dict.fromkeys(a.origin for a in ring.variables if a.origin.op != "var"))
    if suspects:
        reason = f"{show(suspects[0], 2)} is not known to keep the residue"
    else:
        reason = "the result is a different polynomial of the inputs"
    return Failure(conclusion, reason, ones, suspects)
