"""Karatsuba's product."""

import itertools
import operator
from collections.abc import Iterator
from typing import Any

from algorithms.karatsuba import karatsuba_integers, karatsuba_polynomials
from algorithms.polynomials import horner
from theorems.fft.references import schoolbook
from theorems.polynomials.recursions import (
    larger,
    lengths,
    multiplies_polynomials,
    shifted_out,
    signs,
    size,
)
from theorems.polynomials.schoolbook import polynomials
from theorems.sqrt_split import signed_operands
from verify import (
    INT,
    RING_SEQ,
    Claim,
    Goal,
    Plot,
    Proof,
    Recursion,
    agrees,
    algebra,
    compare,
    costs,
    define,
    elements,
    expect,
    frames,
    implies,
    integers,
    ite,
    library,
    prove,
    unfold,
)

pow2 = library.pow2
a, b, cutoff = integers("a b cutoff")

identity = Claim(
    "karatsuba.identity",
    "The middle term of a product takes one product more, not two.",
    math=r"(a_0 + a_1)(b_0 + b_1) - a_0 b_0 - a_1 b_1 = a_0 b_1 + a_1 b_0",
)


@identity.proof("all elements of every commutative ring", all_sizes=True)
def by_expansion() -> Proof:
    a0, a1, b0, b1 = elements("a:2 b:2")
    return algebra((a0 + a1) * (b0 + b1) - a0 * b0 - a1 * b1 == a0 * b1 + a1 * b0)


correct = Claim(
    "karatsuba.correct",
    "The recursion ends, and gives the product.",
    math=r"A \cdot B = U X^2 + (W - U - L) X + L",
    hypotheses="the cut-off is at least 1 coefficient, or 3 bits",
    about=[karatsuba_polynomials, karatsuba_integers],
)


@correct.proof(
    "polynomials of all lengths, at every cut-off, in every commutative ring", all_sizes=True
)
def on_polynomials() -> Proof:
    """The calls multiply the low halves, the high halves and their sums."""
    return multiplies_polynomials(karatsuba_polynomials, RING_SEQ, [(1, 0), (0, 1), (1, 1)])


@correct.proof("all signed integers, at every cut-off from 3 bits up", all_sizes=True)
def on_integers() -> Proof:
    """A sum of two halves has at most h + 1 bits, which is fewer than n from n = 4 up."""
    measure = larger(size(a), size(b))
    code = Recursion(karatsuba_integers, a, b, cutoff, measure=measure, given=cutoff >= 3)
    n, longest = lengths(a, b)
    h = (n + 1) // 2
    (a1, a0), (b1, b0) = ((size(y) // pow2(h), size(y) % pow2(h)) for y in (a, b))
    low, high, whole = a0 * b0, a1 * b1, (a0 + a1) * (b0 + b1)
    joined = (high * pow2(h) + (whole - low - high)) * pow2(h) + low
    return prove(
        implies(cutoff >= 3, code.safe & (code.result == a * b)),
        *code.unfold(),
        longest,
        signs(),
        *(shifted_out(x=size(y), i=h, k=h) for y in (a, b)),
        library.pow2_monotone(i=n, j=h + h),
        library.pow2_monotone(i=h + 1, j=n - 1),
        library.pow2_positive(n=h),
        unfold(pow2(h + 1)),
        algebra(joined == (a1 * pow2(h) + a0) * (b1 * pow2(h) + b0)),
        induct=measure,
        at=code.calls,
    )


def _product(a: list[Any], b: list[Any], cutoff: int) -> list[Any]:
    return schoolbook(a, b)


@correct.proof(
    "all lengths up to {size}, with the cut-off 1, in every commutative ring", size=8, deep=16
)
def whole_runs(size: int) -> Iterator[Goal]:
    for p, q in itertools.product(range(1, size + 1), repeat=2):
        yield agrees(karatsuba_polynomials, _product, elements(f"a:{p}"), elements(f"b:{q}"), 1)


@correct.test("up to 40 coefficients and 2,000 bits, recursing to the least cut-off")
def against_python() -> None:
    compare(lambda a, b: karatsuba_polynomials(a, b, 1), schoolbook, polynomials(40), 15)
    compare(lambda a, b: karatsuba_integers(a, b, 3), operator.mul, signed_operands(2000), 15)
    for x, y in itertools.product(range(-33, 34, 3), repeat=2):
        expect(karatsuba_integers, (x, y, 3), x * y)
    for x, calls in ((2**9 - 1, 1), (2**9, 4)):
        expect(lambda *given: len(frames(karatsuba_integers, *given)), (x, x, 9), calls)
    expect(karatsuba_polynomials, ([1], [1], 0), ValueError)
    expect(karatsuba_integers, (1, 1, 2), ValueError)


cost = Claim(
    "karatsuba.cost",
    "Polynomials of length 2^k take 3^k products, and Θ(n^lg 3) operations in all; lg 3 = 1.58496.",
    math=r"T(n) = 3T(n/2) + \Theta(n) = \Theta(n^{\lg 3})",
    about=[karatsuba_polynomials],
)
PRODUCTS = costs.Recurrence(calls=3, shrink=2)
SUMS = costs.Recurrence(calls=3, shrink=2, slope=8, constant=-4, base=0)


@cost.proof("the recurrences for products and for sums, at every n = 2^k", all_sizes=True)
def closed_forms() -> Iterator[Proof]:
    yield PRODUCTS.proof("3**k")
    yield SUMS.proof("6*3**k - 8*2**k + 2")


def operations(n: int) -> costs.Operations:
    return costs.count_operations(karatsuba_polynomials, costs.unknowns(n), costs.unknowns(n), 1)


@cost.test("the code's counts against the recurrences, at n = 1, 2, 4, .., {size}", size=128)
def counted(size: int) -> Plot:
    sizes = [2**e for e in range(size.bit_length())]
    for n in sizes:
        expect(operations, (n,), costs.Operations(sums=SUMS(n), products=PRODUCTS(n)))
    return costs.match_counts(
        lambda n: operations(n).products, PRODUCTS, sizes, "products", "n^lg 3"
    )


master = Claim(
    "cost.master",
    "For a ≥ b > 1, T(n) = a·T(n/b) + n is Θ(n^log_b a) if a > b, and Θ(n log n) if a = b.",
    math=r"(a - b)\,T(b^k) = a^{k+1} - b^{k+1}, \qquad a = b: \; T(b^k) = (k + 1)\,b^k",
    hypotheses="T(1) = 1; n is a power of b",
)


@master.proof("all integers a and b, at every n = b^k", all_sizes=True)
def by_induction() -> Iterator[Proof]:
    (k,) = integers("k")
    power = costs.integer_power
    total = define(
        "T", [a, b, k], INT, lambda f: ite(k <= 0, 1, a * f(a, b, k - 1) + power(b, k)), k
    )
    facts = [unfold(term) for term in (total(a, b, k), power(a, k), power(b, k))]
    unequal = (a - b) * total(a, b, k) == a * power(a, k) - b * power(b, k)
    yield prove(implies(k >= 0, unequal), *facts, induct=k, at=[{k: k - 1}])
    facts = [unfold(total(b, b, k)), unfold(power(b, k))]
    yield prove(
        implies(k >= 0, total(b, b, k) == (k + 1) * power(b, k)), *facts, induct=k, at=[{k: k - 1}]
    )


example = Claim(
    "example.karatsuba",
    "For 2301 × 1095 and X = 100: U = 230, L = 95 and W = 2520, so the middle term is 2195 and the "
    "product 2519595.",
    about=[karatsuba_polynomials],
)


def working(a: list[int], b: list[int]) -> list[Any]:
    step = frames(karatsuba_polynomials, a, b, 1)[0]
    return [
        *(step[name] for name in ("high", "low", "whole", "middle")),
        horner(step["return"], 100),
    ]


@example.test("the three products, the middle term and the result")
def in_base_100() -> None:
    expect(working, ([1, 23], [95, 10]), [[230], [95], [2520], [2195], 2519595])
