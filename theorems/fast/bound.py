"""A bound on the error of a floating-point convolution, and the widths that keep within it."""

import bisect
import itertools
import math
import operator
import random
from fractions import Fraction
from typing import Any, cast

import numpy as np

from algorithms.fast import bound, transform
from algorithms.fast.bound import STEP_ERROR, UNIT
from verify import Claim, Proof, costs, expect, frames, implies, integers, lemma, prove, unfold

s, norms = integers("s norms")
power = costs.integer_power

# (1 + δ)^s is grown / exact.
grown, exact = power(UNIT + STEP_ERROR, s), power(UNIT, s)


error_bound = Claim(
    "fast.error-bound",
    "After s steps of relative error δ, each entry of a floating-point convolution is off by at "
    "most ‖a‖·‖b‖·((1 + δ)^s - 1). Where the digit width's test passes, that is below 1/2, so "
    "rounding gives the exact integers.",
    math=r"|\tilde{c}_t - c_t| \le \|a\|_2 \|b\|_2 \left((1+\delta)^s - 1\right) \quad"
    r"\le \|a\|_2 \|b\|_2 \frac{s\delta}{1 - s\delta} < \frac{1}{2}",
    hypotheses="IEEE doubles, rounded to nearest, and δ = 6·2^-53. Assumed of NumPy: a transform "
    "of length m errs no more than ⌈lg m⌉ levels of radix-2 butterflies with that δ. The first "
    "inequality is Percival's (Math. Comp. 72, 2003); it is tested here, not proved.",
)


@lemma
def errors_nearly_add() -> Proof:
    """(1 + δ)^s (1 - sδ) <= 1."""
    statement = (grown > 0) & (exact > 0) & (grown * (UNIT - s * STEP_ERROR) <= exact * UNIT)
    return prove(
        implies(s >= 0, statement), unfold(grown), unfold(exact), induct=s, at=[{s: s - 1}]
    )


@error_bound.proof(
    "the step from Percival's bound to 1/2, for every number of steps and all norms", all_sizes=True
)
def below_one_half() -> Proof:
    """Induction on s bounds the growth; the rest is the inequality in `rounds_exactly`."""
    passes = cast(Any, bound.rounds_exactly)(norms, s)  # The shipped inequality, on terms.
    small = 2 * norms * (grown - exact) < exact
    return prove(implies((s >= 0) & (norms >= 0) & passes, small), errors_nearly_add())


@error_bound.test(
    "the assumption about NumPy: its error on constant, alternating and random signs, "
    "at lengths up to {size}",
    size=2**15,
    deep=2**20,
    subject="model",
)
def numpy_keeps_to_it(longest: int) -> str:
    """The true entries are integers, so the distance from the nearest one is the error."""
    shares = []
    for n in (longest >> shift for shift in range(0, 12, 2)):
        allowed = n * bound.steps(2 * n - 1) * STEP_ERROR / UNIT
        for signs in ([1] * n, [1, -1] * (n // 2), random.Random(n).choices((1, -1), k=n)):
            (entries,) = transform.convolve_limbs([np.array(signs)], [np.array(signs)])
            shares.append(float(abs(entries - entries.round()).max()) / allowed)
            expect(operator.le, (shares[-1], 1), True)
    return f"the largest error seen is {max(shares):.1%} of the bound"


def root_error(k: int, n: int) -> float:
    """How far the transform's e^(2πik/4n) is from the true one, in units of 2^-53."""
    import mpmath

    (root,) = transform.roots_of_unity(np.array([k]), n)
    with mpmath.workprec(100):
        return float(abs(mpmath.expjpi(mpmath.mpf(k) / (2 * n)) - root) * UNIT)


def widest_angle(n: int) -> float:
    (run,) = frames(transform.roots_of_unity, np.arange(-4 * n, 4 * n), n)
    return float(abs(run["angles"]).max())


@error_bound.test("the roots of unity, against 100-bit ones; only angles up to π/4 are rounded")
def roots_keep_to_it() -> None:
    """Of δ, a sum takes ε and a complex product √5·ε. The root may take the rest."""
    n = 3000 * 405
    for k in random.Random(0).sample(range(-16 * n, 16 * n), 400):
        expect(root_error, (k, n), STEP_ERROR - 1 - math.sqrt(5), operator.lt)
    expect(widest_angle, (1000,), math.pi / 4, math.isclose)


matrix = Claim(
    "fast.matrix",
    "The matrix that is transformed holds the whole product, with little to spare. Its sides have "
    "no prime factor above 5, and its transform takes one level less than the bound allows for.",
    about=[transform.shape, bound.steps],
)


def octave(k: int) -> list[int]:
    """Lengths of k + 1 bits."""
    return sorted({int(2 ** (k + j / 48)) for j in range(48)} | {2 ** (k + 1) - 1})


def real_steps(length: int, products: int) -> int:
    """Three transforms, each with a weight and a twiddle of two roots; then products and sums."""
    levels = sum(math.ceil(math.log2(side)) for side in transform.shape(length))
    return 3 * (levels + 3) + products + 1


def spare_steps(k: int, products: int) -> int:
    return min(bound.steps(length, products) - real_steps(length, products) for length in octave(k))


# The counts of rows whose odd part is at most 81, with no prime factor above 5.
QUICK = sorted(
    3**i * 5**j << k for i in range(5) for j in range(3) for k in range(20) if 3**i * 5**j <= 81
)


def is_snug(length: int) -> bool:
    rows, columns = transform.shape(length)
    smooth = pow(2 * 3 * 5, 64, rows * columns) == 0
    least = QUICK[bisect.bisect_left(QUICK, length / (2 * columns))]
    tight = 2 * rows * columns <= (max(16, 2 * length) if length < 2**14 else 9 * length // 8)
    return smooth and rows == least and tight and (columns + 1) // 16 <= rows


@matrix.test("48 lengths in each octave up to 2^26")
def every_octave() -> None:
    """From 2^14 up, an eighth at most is wasted. No row is over 16 times as long as a column."""
    for k in range(26):
        for length in octave(k):
            expect(is_snug, (length,), True)
        for products in (1, 3):
            expect(spare_steps, (k, products), 3, operator.ge if k < 7 else operator.eq)


def block_height(length: int) -> int:
    ones = [np.ones(length // 2)]
    height: int = frames(transform.convolve_limbs, ones, ones)[0]["height"]
    return height


@matrix.test("the rows that are handled together, at four lengths")
def blocks_fit_the_cache() -> None:
    """They are the fewest pairs of rows that fill a block, or else all rows."""
    for length in (100, 3000, 40_000, 200_000):
        rows, columns = transform.shape(length - 1)
        filling = next(h for h in itertools.count(2, 2) if h * columns > transform.BLOCK)
        expect(block_height, (length,), min(rows, filling))


digit_width = Claim(
    "fast.digit-width",
    "The chosen digits are the widest that keep the error bound below 1/2 when each is as large "
    "as it can be.",
    math=r"\sqrt{mn}\; 4^{w-1} \left((1+\delta)^s - 1\right) < \frac{1}{2}",
    about=[bound.digit_width, bound.limb_width, bound.is_safe, bound.rounds_exactly],
    rests_on=["fast.matrix"],
)


def longest_for(width: int) -> int:
    """The most bits that two operands may both have, with digits of this width or more."""
    return bisect.bisect(range(2**40), False, key=lambda n: bound.digit_width(n, n) < width) - 1


def meets_the_bound(a_bits: int, b_bits: int) -> bool:
    width = bound.digit_width(a_bits, b_bits)
    m, n = a_bits // width + 1, b_bits // width + 1
    growth = (1 + Fraction(6, 2**53)) ** real_steps(m + n - 1, 1) - 1
    return bool(m * n * (4 ** (width - 1) * growth) ** 2 < Fraction(1, 4))


@digit_width.test("the longest operands for each width from 7 to 22 bits, and unequal ones")
def widths_are_safe() -> None:
    """The bound is computed again, in exact fractions."""
    for bits in map(longest_for, range(7, 23)):
        for other in (bits, bits + 1, bits // 3, 1):
            expect(meets_the_bound, (bits, other), True)


def is_allowed(width: int, m: int, n: int, products: int) -> bool:
    """The second form of the bound, in fractions, with √(mn) taken to the next integer."""
    error = bound.steps(m + n - 1, products) * Fraction(6, 2**53)
    norms = products * (math.isqrt(m * n) + 1) * 2 ** (2 * width - 2)
    return bool(norms * error / (1 - error) < Fraction(1, 2))


def most_even_split(width: int, length: int, products: int) -> int:
    """The most digits that the shorter factor of a product of this length may have."""
    return bisect.bisect(
        range(1, length // 2),
        False,
        key=lambda m: not is_allowed(width, m, length + 1 - m, products),
    )


@digit_width.test("both sides of the limit, for products of 2^k − 1 and 2^k digits")
def at_the_limit() -> None:
    for width, k, products in itertools.product((13, 16, 19), range(4, 32, 3), (1, 3)):
        for length in (2**k - 1, 2**k):
            most = most_even_split(width, length, products)
            for m in {max(most, 1), most + 1}:
                sizes = width, m, length + 1 - m, products
                expect(bound.is_safe, sizes, is_allowed(*sizes))


def widest_digits(a_bits: int, b_bits: int) -> int:
    return max(w for w in range(1, 30) if is_allowed(w, a_bits // w + 1, b_bits // w + 1, 1))


def fewest_limbs(a_bits: int, b_bits: int, m: int, n: int) -> int:
    """A sum of spectra has as many terms as the narrower coefficient has limbs."""
    counts = {w: (a_bits // w + 1, b_bits // w + 1) for w in range(1, 30)}
    return min((sum(c), w) for w, c in counts.items() if is_allowed(w, m, n, min(c)))[1]


@digit_width.test("no wider digits, and no fewer limbs, would do: sizes up to 2^30")
def against_a_search() -> None:
    for bits in map(longest_for, range(9, 23, 2)):
        for sizes in ((bits, bits), (bits + 1, bits + 1), (bits, 1)):
            expect(bound.digit_width, sizes, widest_digits(*sizes))
    for pair, k in itertools.product(((0, 0), (5, 61), (30, 30), (37, 14)), range(0, 24, 2)):
        expect(bound.limb_width, (*pair, 2**k, 2**k), fewest_limbs(*pair, 2**k, 2**k))
