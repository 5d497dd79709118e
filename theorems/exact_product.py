"""The exact product of integer polynomials, from a transform mod ω^(n/2) + 1."""

import math
from collections.abc import Iterator

from algorithms.exact_product import centred, choose_root, coefficient_bound, exact_product
from algorithms.fft import cyclic_convolution, fft, fft_product, transform_length
from algorithms.roots import is_principal
from theorems.fft.references import on_residues, schoolbook
from verify import (
    Claim,
    Goal,
    Proof,
    agrees,
    between,
    compare,
    ensures,
    expect,
    implies,
    integers,
    library,
    prove,
    steps_of,
    trace,
    unfold,
)

pow2 = library.pow2
bound, c, h, m, p, q = integers("bound c h m p q")

exact = Claim(
    "fft.exact-product",
    "If no coefficient of a product exceeds B in size and m > 2B, the centred residues mod m are "
    "the coefficients. The least power of two ω with m = ω^(n/2) + 1 > 2B gives such a ring.",
    math=r"|c| \le B, \; m > 2B \implies \mathrm{centred}(c \bmod m) = c",
    hypotheses="n is a power of 2 above the degree of the product",
    about=[exact_product, centred, choose_root, coefficient_bound],
    rests_on=["fft.convolution"],
)


def read_back(c: int, m: int) -> int:
    return centred(c % m, m)


def itself(c: int, m: int) -> int:
    return c


def is_least_length(n: int, p: int, q: int) -> bool:
    return n >= max(2, p + q - 1) and (n == 2 or n < 2 * (p + q - 1))


@exact.proof(
    "the choice of n, the choice of ω and the centring, at every length and every bound B ≥ 1",
    all_sizes=True,
)
def by_the_bound() -> Iterator[Goal | Proof]:
    yield agrees(read_back, itself, c, m, given=between(-bound, c, bound) & (m > 2 * bound))

    degree = p + q - 2
    bits = library.bit_length(degree)
    facts = [library.bit_length_bounds(n=degree), unfold(pow2(bits))]
    given = (p >= 1) & (q >= 1)
    yield ensures(transform_length, is_least_length, p, q, given=given, using=facts)
    n = trace(transform_length, p, q, given=given).value
    powers = (library.pow2_is_power_of_two(n=e) for e in (1, bits))
    yield prove(
        implies(given, library.is_power_of_two(n)), *facts, *powers, *map(unfold, map(pow2, (0, 1)))
    )

    # w = 2^e, so w^h = 2^(eh); half of w would give 2^(eh - h).
    given = (h >= 1) & (bound >= 1)
    run = trace(choose_root, 2 * h, bound, given=given)
    bits = library.bit_length(2 * bound - 1)
    e = -(-bits // h)
    least = (pow2(e * h) + 1 > 2 * bound) & (pow2(e * h - h) + 1 <= 2 * bound)
    yield prove(
        implies(given, run.safe & (run.value == pow2(e)) & (e >= 1) & least),
        library.bit_length_bounds(n=2 * bound - 1),
        library.pow2_monotone(i=bits, j=e * h),
        library.pow2_monotone(i=e * h - h, j=bits - 1),
    )


@exact.test("up to 24 signed coefficients of up to 80 bits, and those that reach the bound")
def against_the_schoolbook() -> None:
    from hypothesis import strategies

    polynomials = strategies.lists(strategies.integers(-(2**80), 2**80), min_size=1, max_size=24)
    compare(exact_product, schoolbook, strategies.tuples(polynomials, polynomials), 25)
    for length in (1, 2, 3, 5):
        for size in (0, 1, 2, 3, 4, 8, 11, 16):
            for a, b in (([size] * length, [1] * 4), ([1] * length, [-size] * 2)):
                expect(exact_product, (a, b), schoolbook(a, b))
                expect(coefficient_bound, (a, b), max(map(abs, schoolbook(a, b))))


example = Claim(
    "example.product-257",
    "(1, −1, −5, 3) * (−2, 6, −4, 1) has degree 6 and B = 120, so n = 8, ω = 4 and m = 257. The "
    "transforms multiply and invert to (255, 8, 0, 226, 37, 240, 3); centred, that is "
    "(−2, 8, 0, −31, 37, −17, 3).",
    about=[exact_product],
)


@example.test("the parameters, both transforms, their product and the result")
def mod_257() -> None:
    a, b = [1, -1, -5, 3], [-2, 6, -4, 1]
    padded = a + [0] * 4, b + [0] * 4
    expect(coefficient_bound, (a, b), 120)
    expect(steps_of(exact_product, "n", "w", "m", "inverse_n"), (a, b), [8, 4, 257, 225])
    expect(on_residues(fft, 257), (padded[0], 4), [255, 109, 199, 29, 251, 247, 70, 133])
    expect(on_residues(fft, 257), (padded[1], 4), [1, 22, 82, 193, 244, 103, 179, 188])
    products = on_residues(lambda *given: steps_of(cyclic_convolution, "products")(*given)[0], 257)
    expect(products, (*padded, 4, 225), [255, 85, 127, 200, 78, 255, 194, 75])
    expect(on_residues(fft_product, 257), (a, b, 4, 225), [255, 8, 0, 226, 37, 240, 3])
    expect(exact_product, (a, b), [-2, 8, 0, -31, 37, -17, 3])


float_exactness = Claim(
    "pitfall.float-exactness",
    "A transform in double precision gives exact integer products. In truth that takes a proved "
    "bound on the error, or Z_m.",
    corrects="fft.exact-product",
)


def square_in_doubles(x: int) -> int:
    return round(fft_product([float(x)], [float(x)], -1.0, 0.5)[0])


@float_exactness.test("the squares of the integers around √(2^53)")
def past_53_bits() -> None:
    for x in range(math.isqrt(2**53) - 8, math.isqrt(2**53) + 8):
        expect(square_in_doubles, (x,), x * x)


modulus_choice = Claim(
    "pitfall.modulus-choice",
    "m = v + 1 will do, for the least power of two v ≥ 2B. In truth Z_m may have no principal n-th "
    "root: take m = ω^(n/2) + 1.",
    corrects="fft.exact-product",
)


def least_modulus_has_a_root(a: list[int], b: list[int]) -> bool:
    m = (1 << (2 * coefficient_bound(a, b) - 1).bit_length()) + 1
    return any(is_principal(w, transform_length(len(a), len(b)), m) for w in range(m))


@modulus_choice.test("(1 + x)(c + x) for c = 1 to 4, trying every element of Z_m")
def no_fourth_root() -> None:
    for constant in range(1, 5):
        expect(least_modulus_has_a_root, ([1, 1], [constant, 1]), True)


unsigned_residues = Claim(
    "pitfall.unsigned-residues",
    "The residues are the coefficients. In truth a negative one must be centred.",
    corrects="fft.exact-product",
)


def uncentred(c: int, m: int) -> int:
    return c % m


@unsigned_residues.proof("every coefficient of size at most 120, mod 257")
def below_zero() -> Goal:
    return agrees(uncentred, itself, c, 257, given=between(-120, c, 120))
