"""The floating-point path: a bound on its error, and tests on the inputs nearest to it."""

import bisect
import math
import operator
import random
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, cast

import numpy as np
from hypothesis import strategies as st

import algorithms
from algorithms.fast import bound, integers, polynomials, transform
from algorithms.fast.bound import STEP_ERROR, UNIT
from verify import (
    INT,
    Claim,
    Proof,
    compare,
    define,
    expect,
    implies,
    ite,
    lemma,
    prove,
    unfold,
)
from verify import integers as unknowns

s, base, norms = unknowns("s base norms")
power = define("power", [base, s], INT, lambda f: ite(s <= 0, 1, base * f(base, s - 1)), s)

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


digit_width = Claim(
    "fast.digit-width",
    "The chosen digit width keeps the error bound below 1/2 when every digit is as large as it "
    "can be, with the steps of the matrix that is really transformed.",
    math=r"\sqrt{mn}\; 4^{w-1} \left((1+\delta)^s - 1\right) < \frac{1}{2}",
    about=[bound.digit_width, bound.is_safe, bound.rounds_exactly, bound.steps],
)


def longest_for(width: int) -> int:
    """The most bits that two operands may both have, with digits of this width or more."""
    return bisect.bisect(range(2**40), False, key=lambda n: bound.digit_width(n, n) < width) - 1


def meets_the_bound(a_bits: int, b_bits: int) -> bool:
    width = bound.digit_width(a_bits, b_bits)
    m, n = a_bits // width + 1, b_bits // width + 1
    levels = sum(math.ceil(math.log2(side)) for side in transform.shape(m + n - 1)) + 3
    growth = (1 + Fraction(6, 2**53)) ** (3 * levels + 2) - 1
    return bool(m * n * (4 ** (width - 1) * growth) ** 2 < Fraction(1, 4))


@digit_width.test("the longest operands for each width from 7 to 22 bits, and unequal ones")
def widths_are_safe() -> None:
    """The bound is computed again, in exact fractions."""
    for bits in map(longest_for, range(7, 23)):
        for other in (bits, bits + 1, bits // 3, 1):
            expect(meets_the_bound, (bits, other), True)


multiply = Claim(
    "fast.multiply",
    "With the fallback off, the floating-point path gives the product of any two integers.",
    math=r"a \cdot b = \sum_t \operatorname{round}(\tilde{c}_t)\, 2^{wt}",
    about=[integers.multiply, integers.balanced_digits, transform.convolve_limbs],
    rests_on=["fast.error-bound", "fast.digit-width"],
)


def multiply_without_fallback(a: int, b: int) -> int:
    return integers.multiply(a, b, fallback=False)


def worst_operands(width: int) -> Iterator[int]:
    """The longest numbers for this width, with digits that all have nearly the largest size."""
    count, half = longest_for(width) // width, 1 << width - 1
    signs = random.Random(width).choices((0, 1), k=count)
    for fields in ([half] * count, ([half, half - 1] * count)[:count], [half - k for k in signs]):
        yield int("".join(f"{field:0{width}b}" for field in fields), 2)


@multiply.test(
    "worst-case digits (constant, alternating, random signs) at the longest length for each "
    "width from 21 bits down to {size}",
    size=15,
    deep=13,
)
def worst_case_products(narrowest: int) -> None:
    """Against Python's own product."""
    for width in range(21, narrowest - 1, -1):
        for a in worst_operands(width):
            expect(multiply_without_fallback, (a, 1 - a), a - a * a)


@multiply.test("signed operands of up to 100,000 bits, with long runs of equal bits")
def any_products() -> None:
    """Through the front door too, against Python's own product."""
    lengths = st.sampled_from([0, 1, 31, 32, 1000, 9000, 60_000, 100_000])
    runs = st.builds(lambda i, j, c: 2**i - 2**j + c, lengths, lengths, st.integers(-2, 2))
    noise = st.builds(lambda n, seed: random.Random(seed).getrandbits(n), lengths, st.integers())
    operands = st.tuples(runs | noise, runs | noise)
    compare(multiply_without_fallback, operator.mul, operands, examples=30)
    compare(algorithms.multiply, operator.mul, operands, examples=30)


convolve = Claim(
    "fast.convolve",
    "With the fallback off, the floating-point path convolves integers exactly, with or without a "
    "modulus. On floats, each entry is within 10^-13·‖a‖·‖b‖ of the truth.",
    math=r"c_t = \sum_{i+j=t} a_i b_j \bmod q",
    about=[polynomials.convolve_integers, polynomials.convolve_floats, algorithms.convolve],
    rests_on=["fast.error-bound"],
)


def convolve_without_fallback(a: list[int], b: list[int], modulus: int | None) -> list[int]:
    return polynomials.convolve_integers(a, b, modulus, fallback=False)


def constants_convolved(x: int, y: int, m: int, n: int, modulus: int | None) -> list[int]:
    entries = [x * y * min(t + 1, m, n, m + n - 1 - t) for t in range(m + n - 1)]
    return entries if modulus is None else [c % modulus for c in entries]


@convolve.test(
    "{size} equal coefficients whose limbs have the largest size, mod 998244353, 2^32 and 2^64, "
    "and over the integers",
    size=2**12,
    deep=2**19,
)
def worst_case_convolutions(n: int) -> None:
    """Against the closed form for constant lists."""
    for bits, modulus in ((14, None), (23, None), (29, 998244353), (31, 2**32), (63, 2**64)):
        width = bound.limb_width(bits, bits, n, n)
        x = -sum(1 << k for k in range(width - 1, bits - 1, width)) or 1 - 2**bits
        for y in (x, 1 - 2**bits):
            expected = constants_convolved(x, y, n, n - 1, modulus)
            expect(convolve_without_fallback, ([x] * n, [y] * (n - 1), modulus), expected)


def schoolbook(a: list[int], b: list[int], modulus: int | None) -> list[int]:
    entries = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            entries[i + j] += x * y
    return entries if modulus is None else [c % modulus for c in entries]


def signed_list(length: int, bits: int, seed: int) -> list[int]:
    generator = random.Random(seed)
    return [generator.getrandbits(bits + 1) - 2**bits for _ in range(length)]


@convolve.test("lists of up to 150 signed integers of up to 300 bits, with various moduli; floats")
def any_convolutions() -> None:
    """Through the front door, against the schoolbook sum."""
    sizes = st.sampled_from([1, 2, 9, 150]), st.sampled_from([0, 20, 30, 31, 62, 63, 64, 300])
    lists = st.builds(signed_list, *sizes, st.integers())
    moduli = st.sampled_from([None, 1, 2, 998244353, 2**38, 2**38 + 1, 2**62, 2**127 - 1])
    compare(algorithms.convolve, schoolbook, st.tuples(lists, lists, moduli), examples=60)
    for length in (3, 200):
        a, b = signed_list(length, 40, 1), signed_list(200, 40, 2)
        allowed = Fraction(math.hypot(*a) * math.hypot(*b)) / 10**13

        def close(actual: list[float], truth: list[int], allowed: Fraction = allowed) -> bool:
            return all(abs(Fraction(x) - y) <= allowed for x, y in zip(actual, truth, strict=True))

        expect(algorithms.convolve, (list(map(float, a)), b), schoolbook(a, b, None), close)


find_all = Claim(
    "fast.find-all",
    "The front door's search lists every occurrence, overlapping ones too.",
    math=r"\{\, k : S[k \,..\, k+m) = P \,\}",
    about=[algorithms.find_all],
)


def every_alignment(text: str, pattern: str) -> list[int]:
    return [k for k in range(len(text)) if text[k : k + len(pattern)] == pattern]


@find_all.test("periodic texts and patterns over two letters")
def periodic_words() -> None:
    """Against a comparison at every alignment."""
    words = st.builds(operator.mul, st.text("ab", min_size=1, max_size=3), st.integers(1, 4))
    cases = st.tuples(st.lists(words, max_size=4).map("".join), words)
    compare(algorithms.find_all, every_alignment, cases, examples=100)
