"""Winograd's filters F(m, r): a Toom scheme, transposed. y = A^T ((G g) * (B^T d))."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from verify.kernel.proofs import Proof
from verify.kernel.terms import all_of
from verify.provers.tactics import algebra, integers
from verify.schemes.matrices import Matrix, evaluation_rows, lagrange_basis
from verify.schemes.points import Point

INFINITY = Point(1, 0)
MAX_POINTS = 32
MAX_TILE = 256  # Products in a nested tile.
_TILES = 2000
_SIZES = sorted(
    {Fraction(p, q) for p in range(1, 9) for q in (1, 2, 3, 4, 8)},
    key=lambda x: (x.numerator * x.denominator, x),
)


@dataclass(frozen=True)
class Filter:
    outputs: int
    taps: int
    points: tuple[Point, ...]
    at: Matrix
    g: Matrix
    bt: Matrix

    @property
    def matrices(self) -> dict[str, Matrix]:
        return {"AT": self.at, "G": self.g, "BT": self.bt}


def derive(outputs: int, taps: int, points: Sequence[Point]) -> Filter:
    """As is usual, A^T holds the points' powers, B^T monic polynomials, and G what is left."""
    columns = evaluation_rows(points, outputs)
    at_rows, g_rows, bt_rows = [], [], []
    for index, (point, column, row, (basis, value)) in enumerate(
        zip(points, columns, evaluation_rows(points, taps), lagrange_basis(points), strict=True)
    ):
        lead, scale = next(c for c in reversed(basis) if c), (point.q or 1) ** (outputs - 1)
        if index == 0 and lead * value < 0:  # So that G starts with a positive entry.
            lead = -lead
        at_rows.append([(entry, scale) for entry in column])
        g_rows.append(([entry * lead * scale for entry in row], value))
        bt_rows.append((basis, lead))
    g, bt = (Matrix.reduced(*zip(*rows, strict=True)) for rows in (g_rows, bt_rows))
    return Filter(
        outputs, taps, tuple(points), Matrix.of_ratios(list(zip(*at_rows, strict=True))), g, bt
    )


def default_points(outputs: int, taps: int) -> tuple[Point, ...]:
    """0, infinity and pairs ±x, changed one at a time for as long as the error's estimate falls."""
    pairs, single = divmod(max(0, outputs + taps - 3), 2)

    def points(sizes: Sequence[Fraction]) -> tuple[Point, ...]:
        signed = [y for x in sorted(sizes[:pairs], key=_SIZES.index) for y in (x, -x)]
        finite = [Point(*x.as_integer_ratio()) for x in (Fraction(0), *signed, *sizes[pairs:])]
        return (*finite, INFINITY)[: outputs + taps - 1]

    def error(sizes: Sequence[Fraction]) -> float:
        """The variance that rounding each product adds to the outputs."""
        made = derive(outputs, taps, points(sizes))
        rows = zip(
            zip(*made.at.floats(), strict=True), made.g.floats(), made.bt.floats(), strict=True
        )
        # A constant that is no binary fraction is rounded too.
        inexact = sum(x.denominator == 3 for x in sizes) / max(1, len(sizes))
        return math.fsum(
            math.prod(math.fsum(x * x for x in row) for row in three) for three in rows
        ) * (1 + inexact / 2)

    best = _SIZES[: pairs + single]
    while True:
        trials = [
            [*best[:i], x, *best[i + 1 :]]
            for i in range(len(best))
            for x in _SIZES
            if x not in best
        ]
        if (better := min([best, *trials], key=error)) is best:
            return points(best)
        best = better


def _along(matrices: Sequence[Sequence[Sequence[Any]]], tile: Any) -> Any:
    """Apply one matrix along each axis of a tile. Sums run in order, so rounding is repeatable."""
    first, *rest = matrices
    lines = [_along(rest, line) for line in tile] if rest else tile

    def combine(row: Sequence[Any], entries: Sequence[Any]) -> Any:
        terms = [c * x for c, x in zip(row, entries, strict=True) if c]
        return sum(terms[1:], terms[0]) if terms else entries[0] * 0

    if not rest:
        return [combine(row, lines) for row in first]
    return [[combine(row, column) for column in zip(*lines, strict=True)] for row in first]


def _flat(tile: Any) -> list[Any]:
    return [x for line in tile for x in line] if isinstance(tile[0], list) else list(tile)


def _shaped(entries: Sequence[Any], shape: Sequence[int]) -> Any:
    return (
        [list(entries[i : i + shape[1]]) for i in range(0, len(entries), shape[1])]
        if shape[1:]
        else list(entries)
    )


def _filtered(
    axes: Sequence[Filter], convert: Any, g: Sequence[Any], d: Sequence[Any]
) -> list[Any]:
    at, gs, bt = ([convert(axis.matrices[name]) for axis in axes] for name in ("AT", "G", "BT"))
    sizes = [len(axis.points) for axis in axes]
    u, v = _along(gs, _shaped(g, [axis.taps for axis in axes])), _along(bt, _shaped(d, sizes))
    products = [x * y for x, y in zip(_flat(u), _flat(v), strict=True)]
    return _flat(_along(at, _shaped(products, sizes)))


def _direct(axes: Sequence[Filter], g: Sequence[Any], d: Sequence[Any]) -> list[Any]:
    def offsets(counts: Sequence[int]) -> list[int]:
        width = len(axes[-1].points)
        return [
            index[-1] + width * sum(index[:-1]) for index in itertools.product(*map(range, counts))
        ]

    taps = offsets([axis.taps for axis in axes])
    starts = offsets([axis.outputs for axis in axes])
    return [sum(x * d[start + tap] for x, tap in zip(g, taps, strict=True)) for start in starts]


def filters(axes: Sequence[Filter]) -> Proof:
    """With its denominators cleared, the tile gives that multiple of the direct sums."""
    g = integers(f"g:{math.prod(axis.taps for axis in axes)}")
    d = integers(f"d:{math.prod(len(axis.points) for axis in axes)}")
    scale = math.prod(matrix.denominator for axis in axes for matrix in axis.matrices.values())
    pairs = zip(_filtered(axes, Matrix.cleared, g, d), _direct(axes, g, d), strict=True)
    return algebra(all_of(x == scale * y for x, y in pairs))


def measured_error(axes: Sequence[Filter], precision: str) -> float:
    """The mean error over the mean size of an output, for inputs uniform in (-1, 1)."""
    import numpy as np

    kind, random = getattr(np, precision), Random(0).random
    counts = math.prod(axis.taps for axis in axes), math.prod(len(axis.points) for axis in axes)
    g, d = (
        [np.array([2 * random() - 1 for _ in range(_TILES)]).astype(kind) for _ in range(n)]
        for n in counts
    )
    exact = np.array(_direct(axes, *([x.astype(float) for x in part] for part in (g, d))))
    with np.errstate(all="ignore"):
        rounded = _filtered(
            axes, lambda matrix: [list(map(kind, row)) for row in matrix.floats()], g, d
        )
        error = float(np.abs(np.array(rounded, float) - exact).mean() / np.abs(exact).mean())
    return float(f"{error:.1e}") if math.isfinite(error) else math.inf
