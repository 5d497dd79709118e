"""Choosing points and sequences: from the records, by a search, or else the plain way."""

from collections.abc import Sequence
from dataclasses import replace

from verify.schemes.analysis import bits_lost
from verify.schemes.matrices import Matrix, evaluation_rows
from verify.schemes.points import Point, small_points, work_together
from verify.schemes.programs import Program
from verify.schemes.rings import Ring
from verify.schemes.search import interpolation
from verify.schemes.search.records import Record, records
from verify.schemes.search.rules import Rules

MAX_SEARCH_POINTS = 19


def default_budget(count: int) -> int:
    """Plans to try: a few seconds' worth, since a plan takes longer the more points it has."""
    return min(100 * count**2, 6_000_000 // count**3)


def default_points(count: int, ring: Ring, rules: Rules) -> tuple[Point, ...]:
    """The points of the best record. Modulo 2^k, bits come before cost, until enough are kept."""

    def rank(record: Record) -> tuple[int, bool, int]:
        lost = bits_lost(record.program) if ring.kind == "lanes" else 0
        allowed = rules.allow(record.program, evaluation_rows(record.points, count))
        cost = record.program.cost.weighted(rules.weights)
        return max(lost, rules.most_bits_lost or 0), not allowed, cost

    usable = [r for r in records(count, ring.kind == "gf2x") if work_together(r.points, ring)]
    return min(usable, key=rank).points if usable else small_points(count, ring)


def choose_interpolation(
    points: Sequence[Point], matrix: Matrix, ring: Ring, rules: Rules, budget: int | None, seed: int
) -> Program:
    """The cheapest sequence found within the rules. The plain one meets any that can be met."""
    count = len(points)
    rows = evaluation_rows(points, count)
    candidates = [Program.of_rows("w", "c", matrix.numerators, matrix.denominators)]
    settled = False
    for record in records(count, ring.kind == "gf2x"):
        if set(record.points) == set(points) and rules.allow(program := record.at(points), rows):
            candidates.append(program)
            # A search with more freedom, or the same, has already been run for far longer.
            freer = replace(
                record.rules,
                negative_shifts=record.rules.negative_shifts and rules.negative_shifts,
                most_bits_lost=rules.most_bits_lost,
                modulus=rules.modulus,
            )
            settled = settled or freer == rules
    if budget is None:
        budget = 0 if settled else default_budget(count)
    if budget and count <= MAX_SEARCH_POINTS:
        candidates += filter(None, [interpolation.search(rows, rules, budget, seed)])
    return min(candidates, key=lambda program: program.cost.weighted(rules.weights))
