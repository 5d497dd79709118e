"""A Toom scheme: its matrices, and the programs that apply them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from verify.errors import InputError
from verify.schemes import analysis
from verify.schemes.matrices import Matrix, Row, evaluation_rows, interpolation_matrix
from verify.schemes.points import Point, check_count
from verify.schemes.programs import Program
from verify.schemes.rings import Ring
from verify.schemes.search import evaluation
from verify.schemes.search.choice import MAX_SEARCH_POINTS, choose_interpolation
from verify.schemes.search.rules import Rules


class Stage(NamedTuple):
    """A program, with its inputs as linear forms in the unknowns `stem`0, `stem`1, ..."""

    name: str
    program: Program
    stem: str
    inputs: Sequence[Row]
    counts: Row  # Unknown i is at most this many times the largest input, or product of two.


@dataclass(frozen=True)
class Scheme:
    split: tuple[int, int]
    points: tuple[Point, ...]
    ring: Ring
    matrix: Matrix
    evaluate_a: Program
    evaluate_b: Program
    interpolate: Program
    searched: bool  # If not, the programs apply the matrices row by row.

    @property
    def name(self) -> str:
        return "x".join(map(str, self.split))

    def evaluation(self, length: int) -> tuple[Row, ...]:
        return evaluation_rows(self.points, length)

    @cached_property
    def stages(self) -> tuple[Stage, Stage, Stage]:
        (m, n), one = self.split, self.ring.constant(1)
        values = self.evaluation(len(self.points))
        return (
            Stage("evaluate_a", self.evaluate_a, "a", analysis.units(m, one), (1,) * m),
            Stage("evaluate_b", self.evaluate_b, "b", analysis.units(n, one), (1,) * n),
            Stage("interpolate", self.interpolate, "c", values, analysis.term_counts(m, n)),
        )

    @property
    def divisors(self) -> list[int]:
        """Of all three programs: someone else's evaluation may divide too."""
        return sorted({step.divisor for stage in self.stages for step in stage.program.steps})

    @cached_property
    def bits_lost(self) -> int:
        """By this sequence, modulo 2^k."""
        return analysis.bits_lost(
            self.interpolate, self.ring if self.ring.kind == "lanes" else None
        )

    def by_rows(self) -> "Scheme":
        """The same matrices, applied as they stand."""
        return derive(self.split, self.points, self.ring)

    def multiply(self, a: Sequence[Any], b: Sequence[Any], divide: Any) -> list[Any]:
        values = self.evaluate_a.run(a, divide), self.evaluate_b.run(b, divide)
        return self.interpolate.run([x * y for x, y in zip(*values, strict=True)], divide)


def derive(
    split: tuple[int, int],
    points: Sequence[Point],
    ring: Ring,
    rules: Rules | None = None,
    budget: int | None = None,
    seed: int = 0,
) -> Scheme:
    """Without rules there is no search."""
    (m, n), count = split, len(points)
    check_count(points, m + n - 1, f"the split {m}x{n}")
    matrix = interpolation_matrix(points)
    if ring.kind == "lanes":
        if ring.bits <= matrix.bits_lost:
            raise InputError(
                f"these points lose {matrix.bits_lost} bits, and {ring} has only {ring.bits}"
            )
        rules = rules and replace(
            rules, most_bits_lost=max(rules.most_bits_lost or 0, matrix.bits_lost)
        )
    sides = (evaluation_rows(points, m), "a", "u"), (evaluation_rows(points, n), "b", "v")
    if rules is None or count > MAX_SEARCH_POINTS:
        first, second = (Program.of_rows(source, target, rows) for rows, source, target in sides)
        back = Program.of_rows("w", "c", matrix.numerators, matrix.denominators)
    else:
        first, second = (evaluation.search(*side, rules) for side in sides)
        back = choose_interpolation(points, matrix, ring, rules, budget, seed)
    return Scheme(split, tuple(points), ring, matrix, first, second, back, rules is not None)
