"""Products by the floating-point path, on the inputs that come nearest to the error bound."""

import itertools
import math
import operator
import random
from collections.abc import Iterator
from fractions import Fraction

from hypothesis import strategies as st

import algorithms
from algorithms.fast import bound, integers, polynomials, transform
from theorems.fast.bound import longest_for
from theorems.fft import references
from verify import Claim, compare, expect, frames

digits = Claim(
    "fast.digits",
    "What is transformed is as small as the error bound takes it to be: digits and limbs are "
    "balanced about 0, and so are residues.",
    math=r"|d_t| \le 2^{w-1}, \qquad |r| \le q/2",
    about=[integers.balanced_digits, polynomials.convolve_integers],
)


def digits_are_balanced(number: int, width: int) -> bool:
    made = integers.balanced_digits(number, width).tolist()
    small = max(map(abs, made)) <= 2 ** (width - 1) and len(made) <= number.bit_length() / width + 1
    return small and sum(digit << t * width for t, digit in enumerate(made)) == number


@digits.test("numbers of up to 400 bits, at every width")
def of_integers() -> None:
    numbers = st.integers(0, 2**400) | st.integers(0, 400).map(lambda bits: 2**bits - 1)
    compare(digits_are_balanced, lambda *_: True, st.tuples(numbers, st.integers(1, bound.WIDEST)))


def limbs_are_balanced(bits: int, modulus: int | None, sign: int) -> bool:
    """Watch a product of 700 terms, of which one factor has the given sign throughout."""
    a, b = [sign * abs(c) for c in signed_list(700, bits, 1)], signed_list(700, 25, 2)
    (run,) = frames(convolve_without_fallback, a, b, modulus, of=transform.convolve_limbs)
    sizes = ((modulus // 2).bit_length(),) * 2 if modulus else (bits, 25)
    width = bound.limb_width(*sizes, 700, 700)
    counts = [len(run["a"]), len(run["b"])] == [size // width + 1 for size in sizes]
    return counts and all(abs(limb).max() <= 2 ** (width - 1) for limb in (*run["a"], *run["b"]))


@digits.test("the limbs that reach the transform, for coefficients of each sign")
def of_coefficients() -> None:
    for sign in (1, -1):
        for bits, modulus in ((25, None), (45, 2**24 - 1), (45, 2**19 - 1), (45, 2**17 - 1)):
            expect(limbs_are_balanced, (bits, modulus, sign), True)


multiply = Claim(
    "fast.multiply",
    "With the fallback off, the floating-point path gives the product of any two integers.",
    math=r"a \cdot b = \sum_t \operatorname{round}(\tilde{c}_t)\, 2^{wt}",
    about=[integers.multiply, integers.balanced_digits, transform.convolve_limbs],
    rests_on=["fast.error-bound", "fast.digit-width", "fast.digits"],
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
    rests_on=["fast.error-bound", "fast.digit-width", "fast.digits"],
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
        square = constants_convolved(x, x, n, n, modulus)
        expect(convolve_without_fallback, ([x] * n, [x] * n, modulus), square)


def schoolbook(a: list[int], b: list[int], modulus: int | None) -> list[int]:
    entries: list[int] = references.schoolbook(a, b)
    return entries if modulus is None else [c % modulus for c in entries]


@convolve.test("constant lists at the ends of a word, on each side of each limit on the modulus")
def at_the_ends_of_words() -> None:
    """Against the closed form, by each method that the lengths can choose."""
    ends = 2**31 - 1, -(2**31), 2**62 - 1, -(2**62), -(2**63), -(2**70)
    for modulus in (None, 2**38, 2**38 + 3, 2**50 + 1, 2**62 - 1, 2**62 + 1):
        for (m, n), x in itertools.product(((2, 3), (7, 8), (255, 256)), ends):
            for y in (x, -1):
                a, expected = [*[x] * m, 0], constants_convolved(x, y, m, n, modulus)
                expect(convolve_without_fallback, (a, [y] * n, modulus), [*expected, 0])


def packed(bits: int) -> tuple[int, list[int]]:
    """The bytes of a field in Kronecker's substitution, and the product, for 15 by 40 terms."""
    operands = [1 - 2**bits] * 15, [2**70 - 1] * 40
    (run,) = frames(polynomials.by_substitution, *operands, None, operator.mul)
    return run["size"], run["return"]


@convolve.test("substitution at every width mod 8: each field is the narrowest that holds the sums")
def fields_that_are_full() -> None:
    for bits in range(8, 16):
        product = constants_convolved(1 - 2**bits, 2**70 - 1, 15, 40, None)
        expect(packed, (bits,), (min(product).bit_length() // 8 + 1, product))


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
