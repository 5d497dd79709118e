"""The exponent of Toom-Cook, and how slowly it falls."""

import math
from collections.abc import Iterator

from algorithms.karatsuba import karatsuba_polynomials
from algorithms.polynomials import vandermonde
from algorithms.toom import toom_polynomials, toom_scheme
from verify import (
    Claim,
    Plot,
    Proof,
    between,
    costs,
    expect,
    implies,
    integers,
    library,
    prove,
    unfold,
)

power = costs.integer_power
d, r = integers("d r")


def exponent(slices: int) -> float:
    return math.log(2 * slices - 1, slices)


def products(slices: int, n: int) -> int:
    operands = costs.unknowns(n), costs.unknowns(n)
    return costs.count_operations(toom_polynomials, *operands, toom_scheme(slices), 1).products


cost = Claim(
    "toom.cost",
    "With r slices the cost is Θ(n^e) for e = log_r(2r − 1): 1.46497, 1.40368 and 1.36521 for 3, 4 "
    "and 5 slices.",
    math=r"T(n) = (2r-1)\,T(n/r + s) + \Theta(n) = \Theta(n^{\log_r(2r-1)})",
    about=[toom_polynomials],
    rests_on=["cost.master"],
)


@cost.proof("the recurrence for 3, 4 and 5 slices, at every n = r^k + rs/(r − 1)", all_sizes=True)
def closed_forms() -> Iterator[Proof]:
    """Counted from its fixed point rs/(r − 1), the size is divided by r exactly."""
    for slices in (3, 4, 5):
        calls = 2 * slices - 1
        yield costs.Recurrence(calls, slices).proof(f"{calls}**k")
        linear = costs.Recurrence(calls, slices, slope=slices - 1, constant=calls - 1)
        yield linear.proof(f"3*{calls}**k - {slices}**k - 1")


@cost.test("the code's products for 3, 4 and 5 slices, up to n = 81; the three exponents")
def counted() -> Plot:
    for slices, stated in ((3, 1.46497), (4, 1.40368), (5, 1.36521)):
        expect(lambda r: round(exponent(r), 5), (slices,), stated)
        expect(products, (slices, slices**2), (2 * slices - 1) ** 2)
    theory = costs.Recurrence(calls=5, shrink=3)
    return costs.match_counts(
        lambda n: products(3, n), theory, [1, 3, 9, 27, 81], "products", "n^1.465"
    )


limit = Claim(
    "toom.exponent-limit",
    "The exponent e = log_r(2r − 1) lies between 1 and 1 + 1/lg r, so any exponent above 1 can be "
    "beaten.",
    math=r"r < 2r - 1 < 2r, \qquad r \ge 2^d \implies (2r-1)^d < r^{d+1}",
)


@limit.proof("every r ≥ 2 and every exponent 1 + 1/d", all_sizes=True)
def below_twice_r() -> Proof:
    """(2r − 1)^d < 2^d·r^d."""
    x, y, two = power(2 * r - 1, d), power(r, d), library.pow2(d)
    before = power(2 * r - 1, d - 1), library.pow2(d - 1) * power(r, d - 1)
    below = prove(
        implies(
            (r >= 2) & (d >= 0),
            between(1, y, x) & (x <= two * y) & ((d == 0) | (y < x) & (x < two * y)),
        ),
        *map(unfold, (x, y, two)),
        library.product_monotone(a=before[0], b=2 * r - 1, c=before[1], d=2 * r - 1),
        library.product_monotone(a=power(r, d - 1), b=r, c=before[0], d=r),
        induct=d,
        at=[{d: d - 1}],
    )
    facts = below, library.product_monotone(a=two, b=y, c=r, d=y), library.pow2_positive(n=d)
    return prove(implies((d >= 1) & (r >= two), (y < x) & (x < r * y)), *facts)


constants = Claim(
    "example.toom-constants",
    "1024 slices give the exponent 1.09993, but their evaluation uses 1023^1023, of 3080 digits.",
    about=[vandermonde],
)


@constants.test("the exponent, and the last entry of the evaluation matrix")
def with_1024_slices() -> None:
    expect(lambda r: round(exponent(r), 5), (1024,), 1.09993)
    expect(lambda r: len(str(vandermonde([r - 1], r)[0][-1])), (1024,), 3080)


too_low = Claim(
    "pitfall.toom3-exponent",
    "Toom-3 is O(n^1.41), and Karatsuba O(n^1.58). In truth each tripling costs a factor 5, and "
    "3^1.41 is 4.707: the exponents must be rounded up, to 1.465 and 1.585.",
    math=r"5^k / 3^{1.41 k} \to \infty",
    corrects="toom.cost",
)


@too_low.test("Toom-3's products at n = 3^k: the closed form up to k = 4, and its limit")
def five_times_as_many() -> None:
    costs.outgrows("5**k", "3**(1.41*k)", lambda k: products(3, 3**k), range(5))


def karatsuba_products(k: int) -> int:
    operands = costs.unknowns(2**k), costs.unknowns(2**k)
    return costs.count_operations(karatsuba_polynomials, *operands, 1).products


@too_low.test("Karatsuba's products at n = 2^k: the closed form up to k = 6, and its limit")
def three_times_as_many() -> None:
    costs.outgrows("3**k", "2**(1.58*k)", karatsuba_products, range(7))


slice_count = Claim(
    "pitfall.slice-count",
    "The exponent 1.1 takes 1024 slices. In truth that only meets the upper bound: 1019 will do.",
    math=r"r < 1024 \implies (2r-1)^{10} > r^{11}",
    corrects="toom.exponent-limit",
)


def is_above_1_1(slices: int) -> bool:
    return (2 * slices - 1) ** 10 > slices**11


@slice_count.test("every count of slices from 2 to 1023, in order")
def five_fewer() -> None:
    for slices in range(2, 1024):
        expect(is_above_1_1, (slices,), True)
