"""From values back to coefficients."""

import itertools
import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from algorithms.polynomials import (
    add,
    convolution,
    horner,
    lagrange,
    lagrange_basis,
    lagrange_value,
    pointwise,
    solve_vandermonde,
    values_at,
    vandermonde,
)
from theorems.polynomials import values
from theorems.polynomials.products import factors
from verify import (
    RING_SEQ,
    Claim,
    Goal,
    Plot,
    Proof,
    agrees,
    algebra,
    between,
    compare,
    costs,
    elements,
    ensures,
    expect,
    holds,
    implies,
    integers,
    prove,
    variable,
)

j, m, n = integers("j m n")
u, x = elements("u x")
a, b = factors(RING_SEQ)
points = variable("points", RING_SEQ)
AT_ONE_POINT = {n: 1, m: 1, u: 1}

by_values = Claim(
    "poly.pointwise",
    "Evaluation keeps sums and products. So a product of two polynomials of degree at most d is "
    "determined by the products of their values at 2d + 1 points.",
    math=r"(A \cdot B)(x) = A(x) \cdot B(x)",
    hypotheses="for the second part, the points' differences are units",
    about=[values_at, pointwise, add],
    rests_on=["poly.uniqueness"],
)


@by_values.proof("every length, in every commutative ring", all_sizes=True)
def by_rows() -> Iterator[Proof]:
    yield values.value_of_combination(c=1)
    yield values.value_of_product()


def combine_then_evaluate(a: list[Any], b: list[Any], points: list[Any]) -> list[Any]:
    return values_at(add(a, b), points) + values_at(convolution(a, b), points)


def evaluate_then_combine(a: list[Any], b: list[Any], points: list[Any]) -> list[Any]:
    u, v = values_at(a, points), values_at(b, points)
    return add(u, v) + pointwise(u, v)


@by_values.proof("all lengths up to {size}, in every commutative ring", size=4, deep=10)
def by_expansion(size: int) -> Iterator[Goal]:
    for p, q in itertools.product(range(size + 1), repeat=2):
        operands = elements(f"a:{p}"), elements(f"b:{q}"), elements("x:2")
        yield agrees(combine_then_evaluate, evaluate_then_combine, *operands)


uniqueness = Claim(
    "poly.uniqueness",
    "If two polynomials of n coefficients agree at n points, their difference times Δ, the product "
    "of the points' differences, is 0. In an integral domain, distinct points thus determine a "
    "polynomial. (That degree d over C has d roots is cited, and not checked.)",
    math=r"A(x_i) = B(x_i) \implies \prod_{i<j} (x_j - x_i) \cdot (A - B) = 0",
)


@uniqueness.proof("every n, in every commutative ring", all_sizes=True)
def by_the_factor_theorem() -> Iterator[Goal]:
    """Divide by x − z for the last point z, and use induction."""
    yield holds(values.determined(), AT_ONE_POINT)
    delta = values.differences(points, n)
    given = values.agree(a, b, n, points, n) & between(0, j, n - 1) & (u * delta == 1)
    cancel = algebra(
        implies((u * delta == 1) & (delta * (a[j] - b[j]) == 0), a[j] == b[j]), b[j] - a[j], u
    )
    yield holds(prove(implies(given, a[j] == b[j]), values.determined(), cancel), AT_ONE_POINT)


interpolant = Claim(
    "poly.lagrange",
    "Lagrange's formula gives the only polynomial of degree below n through n points.",
    math=r"A(x) = \sum_k y_k \prod_{j \ne k} \frac{x - x_j}{x_k - x_j}",
    hypotheses="the points' differences are units",
    about=[lagrange, lagrange_basis, lagrange_value],
    rests_on=["poly.uniqueness"],
)


def basis_at(points: list[Any], x: Any) -> list[tuple[int, Any, Any]]:
    return [(len(c), horner(c, x), value) for c, value in lagrange_basis(points)]


def products_of_distances(points: list[Any], x: Any) -> list[tuple[int, Any, Any]]:
    others = [points[:k] + points[k + 1 :] for k in range(len(points))]
    return [
        (len(points), math.prod(x - z for z in rest), math.prod(point - z for z in rest))
        for point, rest in zip(points, others, strict=True)
    ]


@interpolant.proof(
    "each basis polynomial and its value at its own point, for up to {size} points, in every "
    "commutative ring",
    size=5,
    deep=7,
)
def basis_by_expansion(size: int) -> Iterator[Goal]:
    """So each is 0 at the other points, and 1 at its own once it is divided by that value."""
    for count in range(1, size + 1):
        yield agrees(basis_at, products_of_distances, elements(f"x:{count}"), x)


def interpolation_problems() -> Any:
    """A strategy: rational coefficients, and as many distinct points."""
    from hypothesis import strategies

    def of_length(n: int) -> Any:
        entries = strategies.lists(
            strategies.fractions(-9, 9, max_denominator=4), min_size=n, max_size=n
        )
        nodes = strategies.lists(strategies.integers(-9, 9), min_size=n, max_size=n, unique=True)
        return strategies.tuples(entries, nodes)

    return strategies.integers(1, 7).flatmap(of_length)


def evaluated(a: list[Fraction], points: list[int]) -> list[Any]:
    return [sum(c * point**i for i, c in enumerate(a)) for point in points]


@interpolant.test("up to 7 integer points, over Q; bad points are refused")
def recovers_the_coefficients() -> None:
    def both(a: list[Fraction], points: list[int]) -> Any:
        return lagrange(points, evaluated(a, points)), lagrange_value(
            points, evaluated(a, points), 11
        )

    compare(both, lambda a, points: (a, *evaluated(a, [11])), interpolation_problems(), 20)
    for function in (lagrange, solve_vandermonde, lambda xs, ys: lagrange_value(xs, ys, 0)):
        expect(function, ([1, 2, 1], [0, 0, 0]), ValueError)
        expect(function, ([1, 2], [0]), ValueError)


determinant = Claim(
    "poly.vandermonde",
    "The determinant of the Vandermonde matrix is the product of the points' differences. So the "
    "matrix is invertible just if each of them is a unit.",
    math=r"\det (x_i^j) = \prod_{i<j} (x_j - x_i)",
    about=[vandermonde, solve_vandermonde],
)


def det(rows: list[list[Any]]) -> Any:
    """By expansion along the first row."""
    minors = [[row[:k] + row[k + 1 :] for row in rows[1:]] for k in range(len(rows))]
    return sum((-1) ** k * rows[0][k] * det(minor) for k, minor in enumerate(minors)) if rows else 1


def vandermonde_determinant(points: list[Any]) -> Any:
    return det(vandermonde(points, len(points)))


def differences(points: list[Any]) -> Any:
    return math.prod(later - earlier for earlier, later in itertools.combinations(points, 2))


@determinant.proof(
    "the determinant, for up to {size} points, in every commutative ring", size=5, deep=7
)
def determinant_by_expansion(size: int) -> Iterator[Goal]:
    for count in range(1, size + 1):
        yield agrees(vandermonde_determinant, differences, elements(f"x:{count}"))


@determinant.test("elimination solves the system, for up to 7 integer points, over Q")
def solves_the_system() -> None:
    def solved(a: list[Fraction], points: list[int]) -> list[Any]:
        return solve_vandermonde(points, evaluated(a, points))

    compare(solved, lambda a, points: a, interpolation_problems(), 20)


representations = Claim(
    "cost.representations",
    "On coefficients, a sum and a value cost O(n) and a product O(n²). On values, a sum and a "
    "product cost O(n) and one more value O(n²). Converting costs O(n²), and O(n³) back by "
    "elimination.",
    about=[add, horner, convolution, pointwise, lagrange_value, values_at, solve_vandermonde],
)


@representations.test("the operations of the code, at n = 1, 2, 4, 8, 16")
def counted() -> Plot:
    def operations(function: Any, n: int, *scalars: Any) -> int:
        return costs.count_operations(
            function, costs.unknowns(n), costs.unknowns(n), *scalars
        ).total

    sizes, point = [1, 2, 4, 8, 16], costs.Counted()
    for n in sizes:
        expect(operations, (add, n), n)
        expect(operations, (lambda a, _: horner(a, point), n), 2 * (n - 1))
        expect(operations, (convolution, n), n * n + (n - 1) ** 2)
        expect(operations, (pointwise, n), n)
        expect(operations, (values_at, n), 2 * n * (n - 1))
        expect(operations, (lagrange_value, n, point), 4 * n * n, int.__le__)
    return costs.match_counts(
        lambda n: operations(solve_vandermonde, n),
        lambda n: 2 * n**2 * (n + 2),
        sizes,
        "operations of elimination",
        "2n²(n + 2)",
        at_most=True,
    )


too_few = Claim(
    "pitfall.too-few-points",
    "d + 1 points are enough to multiply factors of degree d. In truth that takes 2d + 1.",
    corrects="poly.pointwise",
)


def product_from_two_points(a: list[int], b: list[int]) -> list[int]:
    at_0, at_1 = pointwise(values_at(a, [0, 1]), values_at(b, [0, 1]))
    return [at_0, at_1 - at_0, 0]


@too_few.proof("factors of degree 1, at the points 0 and 1")
def loses_the_square() -> Goal:
    return agrees(product_from_two_points, convolution, integers("a:2"), integers("b:2"))


any_ring = Claim(
    "pitfall.vandermonde-ring",
    "Distinct points make the Vandermonde matrix invertible in any ring. In truth their "
    "differences must be units.",
    corrects="poly.vandermonde",
)


def values_in_z4(a: list[int]) -> list[int]:
    return [value % 4 for value in values_at(a, [0, 2])]


def are_not_all_zero(values: list[int], a: list[int]) -> bool:
    return any(values)


@any_ring.proof("in Z_4, no nonzero polynomial of degree at most 1 is 0 at both 0 and 2")
def twice_x_vanishes() -> Goal:
    c = integers("a:2")
    return ensures(values_in_z4, are_not_all_zero, c, given=between(0, c, 3) & (c[0] + c[1] > 0))
