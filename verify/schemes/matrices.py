"""Evaluation and interpolation matrices, by Lagrange's formula in integers."""

import itertools
import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self, TypeAlias

from verify.schemes.points import Point
from verify.schemes.rings import gcd, lcm, ratio, split_twos

Row: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class Matrix:
    """An exact matrix: each row is integers over one positive denominator, in lowest terms."""

    numerators: tuple[Row, ...]
    denominators: Row

    @classmethod
    def reduced(cls, rows: Sequence[Sequence[int]], denominators: Sequence[int]) -> Self:
        numerators, lowest = [], []
        for row, denominator in zip(rows, denominators, strict=True):
            common = gcd(denominator, *row) * (-1 if denominator < 0 else 1)
            numerators.append(tuple(entry // common for entry in row))
            lowest.append(denominator // common)
        return cls(tuple(numerators), tuple(lowest))

    @classmethod
    def of_ratios(cls, rows: Sequence[Sequence[tuple[int, int]]]) -> Self:
        """From a (numerator, denominator) pair for each entry."""
        common = [lcm(*(q for _, q in row)) for row in rows]
        scaled = [[p * (d // q) for p, q in row] for row, d in zip(rows, common, strict=True)]
        return cls.reduced(scaled, common)

    @property
    def denominator(self) -> int:
        return lcm(*self.denominators)

    @property
    def bits_lost(self) -> int:
        """The power of two in the denominator: no sequence loses fewer bits modulo 2^k."""
        return split_twos(self.denominator)[0]

    def ratios(self) -> list[list[tuple[int, int]]]:
        pairs = zip(self.numerators, self.denominators, strict=True)
        return [[(entry, denominator) for entry in row] for row, denominator in pairs]

    def strings(self) -> list[list[str]]:
        return [[ratio(p, q) for p, q in row] for row in self.ratios()]

    def floats(self) -> list[list[float]]:
        return [[p / q for p, q in row] for row in self.ratios()]

    def cleared(self) -> list[Row]:
        """The matrix times its denominator."""
        denominator = self.denominator
        return [tuple(p * (denominator // q) for p, q in row) for row in self.ratios()]


def evaluation_rows(points: Sequence[Point], length: int) -> tuple[Row, ...]:
    """The point p/q takes c_0..c_d to the sum of c_i p^i q^(d-i)."""

    def powers(x: int, one: int) -> list[int]:
        return list(itertools.accumulate([x] * (length - 1), operator.mul, initial=one))

    one = type(points[0].p)(1)
    return tuple(tuple(map(operator.mul, powers(p, one), powers(q, one)[::-1])) for p, q in points)


def lagrange_basis(points: Sequence[Point]) -> list[tuple[Row, int]]:
    """For each point, the product of q*x - p over the others, and its value at that point."""
    zero, one = map(type(points[0].p), (0, 1))
    product = [one]
    for p, q in points:
        product = [q * x - p * y for x, y in zip([zero, *product], [*product, zero], strict=True)]
    basis = []
    for point in points:
        value = math.prod((point.difference(o) for o in points if o != point), start=one)
        basis.append((_without(product, point), value))
    return basis


def _without(product: list[int], point: Point) -> Row:
    """The product divided by q*x - p."""
    if not point.q:
        return tuple(-coefficient for coefficient in product[:-1])
    quotient = [0]
    for coefficient in product[:0:-1]:
        quotient.append((coefficient + point.p * quotient[-1]) // point.q)
    return tuple(quotient[:0:-1])


def interpolation_matrix(points: Sequence[Point]) -> Matrix:
    """Its columns follow the points, and its rows are the coefficients, lowest first."""
    basis = lagrange_basis(points)
    common = lcm(*(value for _, value in basis))
    columns = []
    for coefficients, value in basis:
        factor = common // value
        columns.append([coefficient * factor for coefficient in coefficients])
    return Matrix.reduced(list(zip(*columns, strict=True)), [common] * len(points))
