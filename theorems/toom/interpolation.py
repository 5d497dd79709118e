"""The matrices: SymPy derives them apart from the generator, and the kernel proves them."""

from collections.abc import Iterator, Sequence
from typing import Any

from algorithms.polynomials import values_at
from algorithms.toom import TABLES, Scheme, derive, scheme_at, toom_polynomials, toom_scheme
from theorems.fft.references import schoolbook
from theorems.polynomials.interpolation import vandermonde_determinant
from theorems.polynomials.products import combination
from verify import (
    Claim,
    Goal,
    Proof,
    algebra,
    all_of,
    elements,
    ensures,
    expect,
    frames,
    integers,
)

SLICES = "2 to {size} slices at the points −p..p, and 3 at 0..4"


def schemes(slices: int) -> list[Scheme]:
    return [*map(toom_scheme, range(2, slices + 1)), scheme_at(range(5))]


def numerators(scheme: Scheme, a: Sequence[Any], b: Sequence[Any]) -> list[Any]:
    products = [combination(row, a) * combination(row, b) for row in scheme.evaluation]
    return [combination(row, products) for row in scheme.numerators]


interpolation = Claim(
    "toom.interpolation",
    "The inverse Vandermonde matrix takes the 2p + 1 products of values to the coefficients of the "
    "product. So Toom-3 takes 5 products, not 9.",
    math=r"V^{-1} \left(A(x_i) B(x_i)\right)_i = a * b",
    hypotheses="the degrees are at most p; the points' differences are units",
    about=[scheme_at, derive],
)


@interpolation.proof(
    f"the shipped matrices for {SLICES}, in every commutative ring", size=6, deep=12
)
def by_expansion(size: int) -> Iterator[Proof]:
    """Each row of numerators gives its denominator times the coefficient."""
    for scheme in schemes(size):
        a, b = (elements(f"{name}:{len(scheme.evaluation[0])}") for name in "ab")
        rows = zip(numerators(scheme, a, b), scheme.denominators, schoolbook(a, b), strict=True)
        yield algebra(all_of(total == denominator * c for total, denominator, c in rows))


def by_sympy(points: Sequence[int]) -> tuple[Any, ...]:
    from sympy import QQ, ZZ
    from sympy.polys.matrices import DomainMatrix

    powers = [[point**j for j in range(len(points))] for point in points]
    inverse = DomainMatrix.from_list(powers, ZZ).convert_to(QQ).inv()
    rows = [inverse[j, :].clear_denoms(convert=True) for j in range(len(points))]
    return (
        tuple(tuple(row[: (len(points) + 1) // 2]) for row in powers),
        tuple(tuple(map(int, row.to_list()[0])) for _, row in rows),
        tuple(int(denominator.element) for denominator, _ in rows),
    )


@interpolation.test(
    "the committed tables, and Lagrange's formula up to 8 slices, against SymPy's inverse"
)
def against_sympy() -> None:
    for points in [*TABLES, *(range(-p, p + 1) for p in range(1, 8)), (3, -7, 1)]:
        expect(lambda points: scheme_at(points)[1:4], (points,), by_sympy(points))
        expect(derive, (points,), by_sympy(points))
    for points in ((0,), (0, 1), (0, 1, 2, 3), (0, 1, 0)):
        expect(scheme_at, (points,), ValueError)
    expect(toom_scheme, (1,), ValueError)


exact = Claim(
    "toom.exact-division",
    "For integer slices, each numerator of the interpolation is a multiple of its denominator.",
    math=r"d_j \mid \sum_i N_{ji} A(x_i) B(x_i)",
    about=[scheme_at],
)


@exact.proof(f"all integer slices, for {SLICES}", size=6, deep=12)
def coefficient_by_coefficient(size: int) -> Iterator[Proof]:
    for scheme in schemes(size):
        a, b = (integers(f"{name}:{len(scheme.evaluation[0])}") for name in "ab")
        rows = zip(numerators(scheme, a, b), scheme.denominators, strict=True)
        yield algebra(all_of(total % denominator == 0 for total, denominator in rows))


def working(a: list[int], b: list[int], points: range) -> list[list[int]]:
    step = frames(toom_polynomials, a, b, scheme_at(points), 1)[0]
    rows = [[entry for (entry,) in step[name]] for name in ("values_a", "values_b", "products")]
    return [*rows, step["return"]]


symmetric = Claim(
    "example.toom3-symmetric",
    "At −2..2, det V = 288. For (1, 2, 3) * (2, −1, 4) the values are (9, 2, 1, 6, 17) and "
    "(20, 7, 2, 5, 16), their products (180, 14, 2, 30, 272), and the result (2, 3, 8, 5, 12).",
    about=[toom_polynomials],
)


@symmetric.test("both matrices, the determinant, the values, their products and the result")
def around_zero() -> None:
    evaluation = (1, -2, 4), (1, -1, 1), (1, 0, 0), (1, 1, 1), (1, 2, 4)
    rows = (
        (0, 0, 1, 0, 0),
        (1, -8, 0, 8, -1),
        (-1, 16, -30, 16, -1),
        (-1, 2, 0, -2, 1),
        (1, -4, 6, -4, 1),
    )
    expect(lambda r: toom_scheme(r)[1:4], (3,), (evaluation, rows, (1, 12, 24, 12, 24)))
    expect(vandermonde_determinant, ([-2, -1, 0, 1, 2],), 288)
    steps = [[9, 2, 1, 6, 17], [20, 7, 2, 5, 16], [180, 14, 2, 30, 272], [2, 3, 8, 5, 12]]
    expect(working, ([1, 2, 3], [2, -1, 4], range(-2, 3)), steps)


nonnegative = Claim(
    "example.toom3-nonnegative",
    "At 0..4, for (1, 3, 1) * (4, 1, 2) the values are (1, 5, 11, 19, 29) and (4, 7, 14, 25, 40), "
    "their products (4, 35, 154, 475, 1160), and the result (4, 13, 9, 7, 2).",
    about=[toom_polynomials],
)


@nonnegative.test("the matrix, the values, their products and the result")
def from_zero_up() -> None:
    rows = (
        (1, 0, 0, 0, 0),
        (-25, 48, -36, 16, -3),
        (35, -104, 114, -56, 11),
        (-5, 18, -24, 14, -3),
        (1, -4, 6, -4, 1),
    )
    expect(lambda points: scheme_at(points)[2:4], (range(5),), (rows, (1, 12, 24, 12, 24)))
    steps = [[1, 5, 11, 19, 29], [4, 7, 14, 25, 40], [4, 35, 154, 475, 1160], [4, 13, 9, 7, 2]]
    expect(working, ([1, 3, 1], [4, 1, 2], range(5)), steps)


product_count = Claim(
    "pitfall.toom-product-count",
    "r slices take r − 1 products. In truth they take 2r − 1: one point cannot fix 3 coefficients.",
    corrects="toom.interpolation",
)


def is_zero_where_the_values_are(values: list[int], c: list[int], points: list[int]) -> bool:
    return any(values) or not any(c)


@product_count.proof("for r = 2, the value at 1 determines the product")
def one_point() -> Goal:
    return ensures(values_at, is_zero_where_the_values_are, integers("c:3"), [1])


any_points = Claim(
    "pitfall.toom-points",
    "Any five points do, and they fix degree 5. In truth they must be distinct, and fix degree 4.",
    corrects="toom.interpolation",
)


@any_points.proof("the values at 0, 1, 2, 1, −2 determine a polynomial of degree 4")
def a_repeated_point() -> Goal:
    return ensures(values_at, is_zero_where_the_values_are, integers("c:5"), [0, 1, 2, 1, -2])


@any_points.proof("the values at −2..2 determine a polynomial of degree 5")
def one_degree_too_many() -> Goal:
    return ensures(values_at, is_zero_where_the_values_are, integers("c:6"), [-2, -1, 0, 1, 2])
