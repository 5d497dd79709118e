"""Toom-Cook: r slices multiplied with 2r - 1 products, by evaluation and interpolation."""

from collections.abc import Callable, Sequence
from math import gcd, lcm
from typing import Any, NamedTuple

from algorithms.polynomials import coefficient, convolution, lagrange_basis, vandermonde
from algorithms.rings import R
from algorithms.tables import toom2, toom3, toom3_nonnegative, toom4, toom5

Matrix = tuple[tuple[int, ...], ...]
TABLES: dict[tuple[int, ...], tuple[Matrix, Matrix, tuple[int, ...]]] = {
    table.POINTS: (table.EVALUATION_A, table.NUMERATORS, table.DENOMINATORS)
    for table in (toom2, toom3, toom3_nonnegative, toom4, toom5)
}


class Scheme(NamedTuple):
    """The matrices for r slices at 2r - 1 points. Make one with `toom_scheme` or `scheme_at`."""

    points: tuple[int, ...]
    evaluation: Matrix  # From the slices to the values.
    numerators: Matrix  # From the products to multiples of the product's coefficients,
    denominators: tuple[int, ...]  # and which multiples.
    least_cutoff: int  # In bits. Above it, the values are shorter than the operands.


def toom_scheme(slices: int) -> Scheme:
    """The scheme for p + 1 slices at the points -p..p."""
    if slices < 2:
        raise ValueError("Toom-Cook needs at least 2 slices")
    return scheme_at(range(1 - slices, slices))


def scheme_at(points: Sequence[int]) -> Scheme:
    """The scheme at 2r - 1 distinct integers, r ≥ 2: from its table, or else by Lagrange."""
    if len(points) < 3 or len(points) % 2 == 0:
        raise ValueError(f"r ≥ 2 slices need 2r - 1 points, not {len(points)}")
    if len(set(points)) < len(points):
        raise ValueError("the points must be distinct")
    evaluation, numerators, denominators = TABLES.get(tuple(points)) or derive(points)
    return Scheme(tuple(points), evaluation, numerators, denominators, _least_cutoff(evaluation))


def derive(points: Sequence[int]) -> tuple[Matrix, Matrix, tuple[int, ...]]:
    """The evaluation matrix, and the inverse Vandermonde matrix in lowest terms, row by row."""
    basis = lagrange_basis(points)
    common = lcm(*[value for _, value in basis])
    rows = [[c[j] * (common // value) for c, value in basis] for j in range(len(points))]
    return (
        tuple(tuple(row) for row in vandermonde(points, (len(points) + 1) // 2)),
        tuple(tuple(entry // gcd(*row, common) for entry in row) for row in rows),
        tuple(common // gcd(*row, common) for row in rows),
    )


def _least_cutoff(evaluation: Matrix) -> int:
    """The greatest length n whose k-bit slices may have a value of n bits or more."""
    slices = len(evaluation[0])
    growth = max(sum(abs(entry) for entry in row) for row in evaluation)
    # A value has at most k + g bits, for g those of `growth`; and k + g < n once n > 2g + 1.
    return max(
        n
        for n in range(1, 2 * growth.bit_length() + 2)
        if (growth * (2 ** _ceiling(n, slices) - 1)).bit_length() >= n
    )


def _ceiling(n: int, slices: int) -> int:
    return (n + slices - 1) // slices


TOOM3 = toom_scheme(3)


def exact_quotient(x: Any, divisor: int) -> Any:
    """x / divisor, for a multiple x of the divisor. An integer stays an integer."""
    return x // divisor if isinstance(x, int) else x / divisor


def toom_polynomials(
    a: Sequence[R],
    b: Sequence[R],
    scheme: Scheme = TOOM3,
    cutoff: int = 192,
    divide: Callable[[R, int], R] = exact_quotient,
) -> list[R]:
    """The product, by the schoolbook method once a factor has at most `cutoff` coefficients.

    Any lengths, cutoff ≥ 1, and a ring in which `divide` undoes a product by each denominator.
    O(n^e) ring operations for the longer n, where e = log_r(2r - 1): 1.465 for 3 slices.
    """
    if cutoff < 1:
        raise ValueError("the cut-off must be at least 1 coefficient, or the recursion never ends")
    if min(len(a), len(b)) <= cutoff:
        return convolution(a, b)
    r = len(scheme.evaluation[0])
    k = _ceiling(max(len(a), len(b)), r)
    slices_a = [a[j * k : (j + 1) * k] for j in range(r)]
    slices_b = [b[j * k : (j + 1) * k] for j in range(r)]
    values_a = [_combine(row, slices_a) for row in scheme.evaluation]
    values_b = [_combine(row, slices_b) for row in scheme.evaluation]
    products = [
        toom_polynomials(u, v, scheme, cutoff, divide)
        for u, v in zip(values_a, values_b, strict=True)
    ]
    coefficients = [
        [divide(c, denominator) for c in _combine(row, products)]
        for row, denominator in zip(scheme.numerators, scheme.denominators, strict=True)
    ]
    return [_overlap(coefficients, k, t) for t in range(len(a) + len(b) - 1)]


def toom_integers(a: int, b: int, scheme: Scheme = TOOM3, cutoff: int = 1024) -> int:
    """The product, by the machine's once a factor has at most `cutoff` bits.

    Any signs and lengths, and cutoff ≥ scheme.least_cutoff: 3, 5, 9, 12 for 2, 3, 4, 5 slices.
    O(n^e) bit operations for the longer length n, where e = log_r(2r - 1): 1.465 for 3 slices.
    """
    if cutoff < scheme.least_cutoff:
        raise ValueError(
            f"the cut-off must be at least {scheme.least_cutoff} bits for this scheme, "
            "so that the operands get shorter"
        )
    if min(a.bit_length(), b.bit_length()) <= cutoff:
        return a * b
    r = len(scheme.evaluation[0])
    k = _ceiling(max(a.bit_length(), b.bit_length()), r)
    slices_a, slices_b = _slices(abs(a), k, r), _slices(abs(b), k, r)
    values_a = [_dot(row, slices_a) for row in scheme.evaluation]
    values_b = [_dot(row, slices_b) for row in scheme.evaluation]
    products = [
        toom_integers(u, v, scheme, cutoff) for u, v in zip(values_a, values_b, strict=True)
    ]
    coefficients = [
        _dot(row, products) // denominator  # Exact.
        for row, denominator in zip(scheme.numerators, scheme.denominators, strict=True)
    ]
    product = 0
    for c in reversed(coefficients):  # Horner's rule at 2^k, with shifts for its products.
        product = (product << k) + c
    return product if (a < 0) == (b < 0) else -product


def _slices(x: int, k: int, count: int) -> list[int]:
    """The low `count` slices of k bits."""
    slices = []
    for _ in range(count):
        slices.append(x & ((1 << k) - 1))
        x >>= k
    return slices


def _dot(row: Sequence[int], column: Sequence[Any]) -> Any:
    return sum(weight * entry for weight, entry in zip(row, column, strict=True))


def _combine(row: Sequence[int], polynomials: Sequence[Sequence[R]]) -> list[R]:
    """A linear combination of polynomials, of which the first is the longest."""
    return [
        _dot(row, [coefficient(polynomial, i) for polynomial in polynomials])
        for i in range(len(polynomials[0]))
    ]


def _overlap(blocks: Sequence[Sequence[R]], k: int, t: int) -> Any:
    """The coefficient of x^t in the sum of blocks[j]·x^(jk)."""
    return sum(coefficient(block, t - j * k) for j, block in enumerate(blocks))
