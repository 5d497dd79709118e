"""Polynomials as lists of coefficients, constant term first, and as lists of values.

The empty list is the zero polynomial. Costs count ring operations, for lengths m and n.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import prod
from typing import Any

from algorithms.rings import R


def coefficient(a: Sequence[R], i: int) -> Any:
    """The coefficient of x^i, for any integer i: 0 outside the list."""
    return a[i] if 0 <= i < len(a) else 0


def add(a: Sequence[R], b: Sequence[R]) -> list[R]:
    """The sum, of coefficients or of values alike.

    Any commutative ring. min(m, n) sums.
    """
    return [coefficient(a, i) + coefficient(b, i) for i in range(max(len(a), len(b)))]


def convolution(a: Sequence[R], b: Sequence[R]) -> list[R]:
    """The schoolbook product: m + n - 1 coefficients, or none if a factor has none.

    Any commutative ring. m·n products.
    """
    if len(a) == 0 or len(b) == 0:
        return []
    return [_antidiagonal(a, b, t) for t in range(len(a) + len(b) - 1)]


def _antidiagonal(a: Sequence[R], b: Sequence[R], t: int) -> Any:
    return sum(a[i] * b[t - i] for i in range(max(0, t - len(b) + 1), min(t + 1, len(a))))


def horner(coefficients: Sequence[R], x: R) -> R:
    """The value at x.

    Any commutative ring. n - 1 products and n - 1 sums.
    """
    if len(coefficients) == 0:
        return x * 0
    value = coefficients[-1]
    for i in range(len(coefficients) - 2, -1, -1):
        value = value * x + coefficients[i]
    return value


def values_at(coefficients: Sequence[R], points: Sequence[R]) -> list[R]:
    """The value at each point.

    Any commutative ring. n - 1 products and n - 1 sums a point.
    """
    return [horner(coefficients, point) for point in points]


def pointwise(u: Sequence[R], v: Sequence[R]) -> list[R]:
    """The values of a product, from those of its factors at the same n points.

    Any commutative ring. n products.
    """
    return [x * y for x, y in zip(u, v, strict=True)]


def reciprocal(x: Any) -> Any:
    """1/x. That of an integer is a fraction, never a float."""
    return Fraction(1, x) if isinstance(x, int) else _one(x) / x


def lagrange_basis(points: Sequence[R]) -> list[tuple[list[R], R]]:
    """For each point x_k, the polynomial Π (x - x_j) over j ≠ k, and its value at x_k.

    Any commutative ring. O(n²) operations.
    """
    vanishing: list[Any] = [1]
    for point in points:
        vanishing = convolution(vanishing, [point * -1, _one(point)])
    basis = []
    for point in points:
        quotient = [vanishing[-1]]  # Of the division by x - point, from the top down.
        for c in reversed(vanishing[1:-1]):
            quotient.append(quotient[-1] * point + c)
        basis.append((quotient[::-1], horner(quotient[::-1], point)))
    return basis


def lagrange(
    points: Sequence[R], values: Sequence[R], inverse: Callable[[R], R] = reciprocal
) -> list[R]:
    """The n coefficients of the polynomial that takes n values at n points.

    The points' differences must be units, which `inverse` inverts. O(n²) operations.
    """
    _check_points(points, values)
    result: list[R] = []
    for (numerator, denominator), value in zip(lagrange_basis(points), values, strict=True):
        weight = value * inverse(denominator)
        result = add(result, [weight * c for c in numerator])
    return result


def lagrange_value(
    points: Sequence[R], values: Sequence[R], x: R, inverse: Callable[[R], R] = reciprocal
) -> R:
    """The value of that polynomial at x, without its coefficients.

    The points' differences must be units, which `inverse` inverts. O(n²) operations.
    """
    _check_points(points, values)
    result = x * 0
    for k, point in enumerate(points):
        others: list[Any] = [*points[:k], *points[k + 1 :]]
        denominator: Any = prod(point - other for other in others)
        result = result + values[k] * prod(x - other for other in others) * inverse(denominator)
    return result


def vandermonde(points: Sequence[R], columns: int) -> list[list[R]]:
    """The matrix of x_i^j, which maps that many coefficients to the values at the points.

    Any commutative ring. Under one product an entry.
    """
    rows = [[_one(point)] * columns for point in points]
    for row, point in zip(rows, points, strict=True):
        for j in range(1, columns):
            row[j] = row[j - 1] * point
    return rows


def solve_vandermonde(
    points: Sequence[R], values: Sequence[R], inverse: Callable[[R], R] = reciprocal
) -> list[R]:
    """What `lagrange` gives, by Gauss-Jordan elimination on V·a = values.

    The points' differences must be units, so no pivot vanishes. O(n³) operations.
    """
    _check_points(points, values)
    n = len(points)
    rows = [[*row, y] for row, y in zip(vandermonde(points, n), values, strict=True)]
    for k in range(n):
        scale = inverse(rows[k][k])
        pivot = [scale * entry for entry in rows[k]]
        rows = [[x - row[k] * y for x, y in zip(row, pivot, strict=True)] for row in rows]
        rows[k] = pivot
    return [row[n] for row in rows]


def _one(x: R) -> R:
    return x * 0 + 1


def _check_points(points: Sequence[R], values: Sequence[R]) -> None:
    if len(points) != len(values):
        raise ValueError(f"{len(points)} points need {len(points)} values, not {len(values)}")
    for k, point in enumerate(points):
        for other in points[:k]:
            if point == other:
                raise ValueError("the points must be distinct")
