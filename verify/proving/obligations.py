"""What must be proved of a traced call, for each kind."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from verify.differential.references import transform_points
from verify.kernel.circuits import Guard, Untraceable
from verify.kernel.residues import is_product, is_transform
from verify.kernel.terms import (
    FALSE,
    INT,
    TRUE,
    Term,
    all_of,
    any_of,
    conjuncts,
    implies,
    ite,
    lift,
)
from verify.proving.front import Run
from verify.proving.problems import Problem

Path = tuple[Term, Run]


@dataclass(frozen=True, eq=False)
class Obligation:
    problem: Problem
    guards: Sequence[Guard]
    outputs: Sequence[Term]  # Empty for a search, whose results differ in length.
    demands: Sequence[Term]  # All but the guards and, for polynomials, the coefficients.

    @cached_property
    def identity(self) -> Term:
        """The coefficients are right, in O(n) terms that only the rule `residues` can read."""
        domain, operands = self.problem.domain, self.problem.operands
        if domain.kind == "poly-mul":
            a, b = operands
            return is_product(self.outputs, a, b, domain.modulus or 0, domain.wrap)
        if domain.kind == "ntt":
            points = transform_points(domain)
            return is_transform(self.outputs, operands[0], points, domain.modulus or 0)
        return TRUE

    def coefficients(self) -> Term:
        """The same, one coefficient at a time, for the solver."""
        domain, (a, *others) = self.problem.domain, self.problem.operands
        if domain.kind not in ("poly-mul", "ntt"):
            return TRUE
        if domain.kind == "ntt":
            wanted = [
                sum(x * pow(point, i, domain.modulus) for i, x in enumerate(a[k :: domain.block]))
                for point in transform_points(domain)
                for k in range(domain.block)
            ]
        else:
            size = len(a) + len(others[0]) - 1 if domain.wrap == "none" else len(a)
            wanted = [0] * size
            for (i, x), (j, y) in itertools.product(enumerate(a), enumerate(others[0])):
                sign = -1 if i + j >= size and domain.wrap == "negacyclic" else 1
                wanted[(i + j) % size] += sign * (x * y)
        pairs = itertools.zip_longest(self.outputs, wanted, fillvalue=0)
        return all_of(_congruent(lift(x), y, domain.modulus) for x, y in pairs)

    @cached_property
    def conditions(self) -> list[Term]:
        return [*(guard.condition for guard in self.guards), *self.demands]

    @cached_property
    def statement(self) -> Term:
        return implies(self.problem.given, all_of([*self.conditions, self.identity]))


def oblige(problem: Problem, paths: Sequence[Path]) -> Obligation:
    domain = problem.domain
    guards = [
        guard if path is TRUE else replace(guard, condition=implies(path, guard.condition))
        for path, run in paths
        for guard in run.circuit.guards
    ]
    conditions = [path for path, _ in paths]
    covered = TRUE if _is_whole_tree(conditions) else any_of(conditions)
    listed = bool(problem.radix) or not domain.signature.scalar
    results = [(path, _entries(run, listed)) for path, run in paths]
    if domain.kind == "search":
        right = [implies(path, _found(problem, positions)) for path, positions in results]
        return Obligation(problem, guards, (), [covered, *right])
    demands = [covered]
    if domain.kind == "ntt":
        demands += [~path for path, entries in results if len(entries) != domain.length]
    outputs = _merged(results)
    if domain.modulus and not domain.lazy:
        demands += [(c >= 0) & (c <= domain.modulus - 1) for c in outputs]
    if domain.kind in ("mod-mul", "int-mul"):
        a, b, c = (_number(limbs, problem.radix) for limbs in (*problem.operands, outputs))
        demands.append(_congruent(c, a * b, domain.modulus))
    elif domain.wrap != "none":  # Zeros at the high end do not change a polynomial.
        length = len(problem.operands[0])
        demands += [_congruent(c, 0, domain.modulus) for c in outputs[length:]]
        outputs = [*outputs, *[lift(0)] * length][:length]
    return Obligation(problem, guards, outputs, demands)


def _is_whole_tree(paths: Sequence[Term]) -> bool:
    """Does every fork have both of its sides? Then some path is taken, whatever the forks ask."""
    subtrees = [[conjuncts(path)[::-1] for path in paths]]
    while subtrees:
        if not all(subtree := subtrees.pop()):
            continue
        sides: dict[Term, list[list[Term]]] = {}
        for steps in subtree:
            sides.setdefault(steps.pop(), []).append(steps)
        if len(sides) != 2 or ~next(iter(sides)) not in sides:
            return False
        subtrees += sides.values()
    return True


def _entries(run: Run, listed: bool) -> list[Term]:
    value: Any = run.circuit.value
    if any(guard.condition is FALSE for guard in run.circuit.guards):
        return [] if listed else [lift(0)]  # It never returns.
    if listed and not isinstance(value, list | tuple):
        raise Untraceable(f"it returns {_described(value)} where a list is due")
    for entry in value if listed else [value]:
        if type(entry) is not int and not (type(entry) is Term and entry.sort == INT):
            raise Untraceable(f"it returns {_described(entry)} where an integer is due")
    return [*map(lift, value if listed else [value])]


def _described(value: object) -> str:
    if isinstance(value, Term):
        return "an integer" if value.sort == INT else "a truth value"
    return f"a value of type {type(value).__name__}"


def _merged(results: Sequence[tuple[Term, list[Term]]]) -> list[Term]:
    """The result of the first path that is taken, padded with zeros. Paths never overlap."""
    longest = max((entries for _, entries in results), key=len) or [lift(0)]
    padded = []
    for path, entries in results:
        # Where zeros were trimmed, put back the terms that the path found to be 0.
        facts = set(conjuncts(path))
        rest = [c if (c == 0) in facts else lift(0) for c in longest[len(entries) :]]
        padded.append((path, entries + rest))
    merged = padded[-1][1]
    for path, entries in reversed(padded[:-1]):
        merged = [ite(path, x, y) for x, y in zip(entries, merged, strict=True)]
    return merged


def _number(limbs: Sequence[Term], radix: int) -> Term:
    return sum((limb * radix**k for k, limb in enumerate(limbs)), lift(0))


def _congruent(x: Term, y: Term | int, modulus: int | None) -> Term:
    return (x - y) % modulus == 0 if modulus else x == y


def _found(problem: Problem, positions: Sequence[Term]) -> Term:
    """These are the matches in order or, with --first, the first match or -1."""
    text, pattern = problem.operands
    matches = [
        all_of(x == y for x, y in zip(text[start:], pattern, strict=False))
        for start in range(len(text) - len(pattern) + 1)
    ]
    if problem.domain.first:
        first = lift(-1)
        for start, match in reversed(list(enumerate(matches))):
            first = ite(match, start, first)
        return positions[0] == first
    inside = [p < q for p, q in itertools.pairwise([lift(-1), *positions, lift(len(matches))])]
    listed = [any_of(p == start for p in positions) for start in range(len(matches))]
    return all_of([*inside, *(x == y for x, y in zip(matches, listed, strict=True))])
