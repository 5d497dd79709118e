"""Inputs that drive a lazy sum to its extreme.

Such a sum adds values that were each reduced. With the second operand fixed, their residues are
affine in the first, so a linear system puts all of them at their largest at once.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from random import Random

from verify.kernel.residues import Findings
from verify.kernel.terms import Term, walk
from verify.provers import witnesses
from verify.provers.batches import Batch
from verify.proving.problems import Problem

_SAMPLES = 256
_MOST_SUMMANDS = 1024


def extremes(
    total: Term, problem: Problem, findings: Findings, random: Random
) -> list[Mapping[Term, int]]:
    """Candidates for the greatest and for the least value of the total."""
    q, summands = problem.domain.modulus or 0, _summands(total, problem, findings)
    if not 0 < len(summands) <= _MOST_SUMMANDS or any(
        None in ends for ends in problem.bounds.values()
    ):
        return []
    bounds = {name: (low or 0, high or 0) for name, (low, high) in problem.bounds.items()}
    batch, found = Batch(list(summands), findings.bounds), list[Mapping[Term, int]]()
    for free in problem.operands:
        fixed = {name: random.randint(*ends) for name, ends in bounds.items()}
        start = fixed | {name: problem.origin[name] for name in free}
        steps = [start | {name: start[name] + 1} for name in free]
        samples = [fixed | {x: random.randint(*bounds[x]) for x in free} for _ in range(_SAMPLES)]
        rows = [column.tolist() for column in batch(witnesses.columns([start, *steps, *samples]))]
        slopes = [[value - row[0] for value in row[1 : len(free) + 1]] for row in rows]
        for sign in (1, -1):
            aims = [
                _aim(row[len(free) + 1 :], sign * weight, q) - row[0]
                for row, weight in zip(rows, summands.values(), strict=True)
            ]
            moves = zip(free, _solve(slopes, aims, q), strict=True)
            values = {x: bounds[x][0] + (start[x] + move - bounds[x][0]) % q for x, move in moves}
            found.append(fixed | {x: min(value, bounds[x][1]) for x, value in values.items()})
    return found


def _aim(seen: Sequence[int], weight: int, q: int) -> int:
    """The best value seen that is safely short of where a reduction gives the next one down."""
    ranked = sorted(seen, key=lambda value: -weight * value)
    return next((x for x in ranked if abs(x - ranked[-1]) < q - q // 64), ranked[0])


def _summands(total: Term, problem: Problem, findings: Findings) -> dict[Term, int]:
    """The total as a combination of values whose range is about that of a residue."""
    weights, found = Counter({total: 1}), {}
    for term in reversed(walk(total)):
        if not (weight := weights[term]) or term.op == "const":
            continue
        low, high = findings.bounds(term)
        x, y = (term.args[0], term.args[-1]) if term.args else (term, term)
        wide = high - low > 2 * (problem.domain.modulus or 0)
        if wide and term.op in ("add", "sub"):
            weights[x] += weight
            weights[y] += weight if term.op == "add" else -weight
        elif wide and term.op == "mod":  # A wrap, which is taken not to happen.
            weights[x] += weight
        else:
            found[term] = weight
    return found


def _solve(rows: Sequence[Sequence[int]], aims: Sequence[int], q: int) -> list[int]:
    """Meet as many of the equations modulo q as have a unit to pivot on, in order."""
    pivots: list[tuple[int, list[int]]] = []
    for row, aim in zip(rows, aims, strict=True):
        equation = [*row, aim]
        for column, earlier in pivots:
            if factor := equation[column] % q:
                equation = [(x - factor * y) % q for x, y in zip(equation, earlier, strict=True)]
        column = next((i for i, x in enumerate(equation[:-1]) if math.gcd(x, q) == 1), -1)
        if column >= 0:
            inverse = pow(equation[column], -1, q)
            pivots.append((column, [x * inverse % q for x in equation]))
    solution = [0] * len(rows[0])
    for column, equation in reversed(pivots):
        solution[column] = (
            equation[-1] - sum(x * y for x, y in zip(equation, solution, strict=False))
        ) % q
    return solution
