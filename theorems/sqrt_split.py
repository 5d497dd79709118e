"""Integers as polynomials: the product by √n split, and why smaller blocks gain nothing."""

import math
import operator
from collections.abc import Iterator
from typing import Any

from algorithms.fermat import PowerOfTwo
from algorithms.fft import cyclic_convolution
from algorithms.sqrt_split import (
    join_blocks,
    split_blocks,
    sqrt_split_multiply,
    sqrt_split_shape,
    sqrt_split_step,
)
from theorems.fft.references import powers_of_two, schoolbook
from verify import (
    INT,
    Claim,
    Goal,
    Plot,
    Proof,
    Term,
    agrees,
    between,
    compare,
    costs,
    define,
    ensures,
    equal,
    expect,
    frames,
    implies,
    instance,
    integers,
    ite,
    lemma,
    library,
    prove,
    trace,
    unfold,
)

pow2 = library.pow2
d, h, k, t, x = integers("d h k t x")

evaluation = Claim(
    "intmul.evaluation",
    "An integer is the value at β of the polynomial of its digits, so the product of two integers "
    "is the value at β of the product of their polynomials.",
    math=r"a \cdot b = (A \cdot B)(\beta)",
    about=[split_blocks, join_blocks],
)


def are_the_digits(blocks: list[int], x: int, count: int, width: int) -> bool:
    inside = all(0 <= block < 1 << width for block in blocks)
    return inside and len(blocks) == count and join_blocks(blocks, width) == x


def value_of_the_product(a: list[int], b: list[int], width: int) -> int:
    return join_blocks(schoolbook(a, b), width)


def product_of_the_values(a: list[int], b: list[int], width: int) -> int:
    return math.prod(sum(c << i * width for i, c in enumerate(digits)) for digits in (a, b))


@evaluation.proof("up to {size} digits in base 2 and in base 2^64", size=6, deep=16)
def by_expansion(size: int) -> Iterator[Goal]:
    for count in range(1, size + 1):
        for width in (1, 64):
            given = between(0, x, 2 ** (count * width) - 1)
            yield ensures(split_blocks, are_the_digits, x, count, width, given=given)
            operands = integers(f"a:{count}"), integers(f"b:{count}")
            yield agrees(value_of_the_product, product_of_the_values, *operands, width)


small_base = Claim(
    "intmul.small-base",
    "With ω = 2, base 2 needs 2n products of n + 1 bits: no gain. Base 4 fits from n = 16 up, but "
    "its cost M(n) = n·M(n/2) outgrows every power of n.",
    math=r"\tfrac{9n}{2} \le 2^{n/2} \iff n \ge 16, \qquad M(n) = n^{(1 + \lg n)/2}",
    hypotheses="n ≥ 2 is a power of 2; M(1) = 1",
)


@small_base.proof("every power of two n, and every exponent d", all_sizes=True)
def by_induction() -> Iterator[Proof]:
    """Residues mod 2^n + 1 are longer than the operands. For n = 2^k, M(n) is 2^(k(k+1)/2)."""
    yield library.pow2_is_power_of_two()

    small = [unfold(pow2(e)) for e in range(7)]
    fits = prove(
        implies(h >= 1, (9 * h <= pow2(h)) == (h >= 6)),
        unfold(pow2(h)),
        *small,
        induct=h,
        at=[{h: h - 1}],
    )
    facts = instance(fits, h=pow2(k)), library.pow2_monotone(i=3, j=k), *small
    yield prove(implies(k >= 0, (9 * pow2(k) <= pow2(pow2(k))) == (k >= 3)), *facts)

    cost = define("M", [k], INT, lambda f: ite(k <= 0, 1, pow2(k) * f(k - 1)), k)
    solved = prove(
        implies((k >= 0) & (2 * t == k * (k + 1)), cost(k) == pow2(t)),
        unfold(cost(k)),
        unfold(pow2(0)),
        library.pow2_add(i=k, j=t - k),
        induct=k,
        at=[{k: k - 1, t: t - k}],
    )
    yield prove(
        implies((d >= 0) & (k > 2 * d) & (2 * t == k * (k + 1)), cost(k) > pow2(d * k)),
        solved,
        unfold(pow2(t)),
        library.pow2_monotone(i=d * k, j=t - 1),
        library.pow2_positive(n=d * k),
    )


split = Claim(
    "intmul.sqrt-split",
    "Cut n bits into k blocks of l bits. The coefficients of the product are below the modulus "
    "ω^k + 1, so a transform of length 2k gives them exactly.",
    math=r"k(2^l - 1)^2 < \omega^k + 1",
    hypotheses="n is a power of 2; ω = 8 if l = k, and ω = 32 if l = 2k",
    about=[sqrt_split_multiply, sqrt_split_step, sqrt_split_shape],
    rests_on=["fft.convolution", "fermat.arithmetic"],
)


def shape() -> tuple[list[Term], Term, Proof]:
    """The code's k, l and lg ω for n = 2^t. Then n = kl, and l = k or l = 2k."""
    run = trace(sqrt_split_shape, pow2(t), given=t >= 0)
    k, width, e = blocks = run.value
    low, high = t // 2, (t + 1) // 2
    sizes = (k == pow2(low)) & (k >= 1) & (k * width == pow2(t))
    cases = equal((width, e), (k, 3)) | equal((width, e), (2 * k, 5))
    proof = prove(
        implies(t >= 0, run.safe & sizes & cases),
        library.pow2_is_power_of_two(n=t),
        library.pow2_add(i=low, j=high),
        library.division(n=pow2(t), m=pow2(high), q=pow2(low), r=0),
        *(library.pow2_positive(n=exponent) for exponent in (t, low, high)),
        unfold(pow2(high)),
    )
    return list(blocks), run.safe, proof


@lemma
def fits_the_modulus() -> Proof:
    """k (2^h - 1)^2 <= 2^(k + 2h), as k < 2^k."""
    top = pow2(h) - 1
    return prove(
        implies((k >= 1) & (h >= 0), k * (top * top) <= pow2(k + 2 * h)),
        library.pow2_add(i=k, j=2 * h),
        library.pow2_add(i=h, j=h),
        library.pow2_positive(n=k),
        library.pow2_positive(n=h),
        library.product_monotone(a=top, b=top, c=pow2(h), d=pow2(h)),
        library.product_monotone(a=k, b=top * top, c=pow2(k), d=pow2(2 * h)),
    )


@split.proof("the code's k, l and ω meet the bound, at every power of two n", all_sizes=True)
def by_the_bound() -> Proof:
    (k, width, e), safe, sizes = shape()
    top = pow2(width) - 1
    statement = implies(t >= 0, safe & (k * (top * top) < pow2(e * k) + 1))
    return prove(statement, sizes, fits_the_modulus(k=k, h=width))


def signed_operands(bits: int) -> Any:
    """A strategy: pairs of integers of up to `bits` bits, many of them long or full of ones."""
    from hypothesis import strategies

    lengths = strategies.integers(0, bits) | strategies.integers(bits // 2, bits)
    sizes = lengths.flatmap(lambda n: strategies.integers(0, 2**n) | strategies.just(2**n - 1))
    operand = strategies.builds(operator.mul, sizes, strategies.sampled_from([1, -1]))
    return strategies.tuples(operand, operand)


def lengths_split(a: int, cutoff: int) -> list[int]:
    return [step["n"] for step in frames(sqrt_split_multiply, a, a, cutoff, of=sqrt_split_step)]


@split.test("signed operands of up to 256 bits, through three levels of recursion")
def against_python() -> None:
    compare(lambda a, b: sqrt_split_multiply(a, b, 32), operator.mul, signed_operands(256), 12)
    for bits in (32, 33, 64, 65, 4096):
        ones = 2**bits - 1
        for a, b in ((ones, ones), (-ones, 3), (3, -ones), (-ones, -1), (0, ones)):
            expect(sqrt_split_multiply, (a, b, max(32, bits - 1) if bits < 99 else bits), a * b)
    for n in powers_of_two(64):
        expect(sqrt_split_step, (2**n - 1, 2**n - 1, n, operator.mul), (2**n - 1) ** 2)
    for bits, lengths in ((63, []), (64, [64]), (65, [128])):
        expect(lengths_split, (2**bits - 1, 63), lengths)
    expect(sqrt_split_multiply, (1, 1, 31), ValueError)


cost = Claim(
    "intmul.sqrt-cost",
    "The 2k sub-operands total 6n bits if l = k, and 5n if l = 2k. The idealised recurrence "
    "M(n) = 2√n·M(3√n) + O(n log n) is O(n·(log n)^lg 6).",
    math=r"n = 9 \cdot 2^t: \quad \frac{M(n)}{n} = f(t) = 6 f(t/2) + t + 4 = \Theta(t^{\lg 6})",
    about=[sqrt_split_shape, sqrt_split_step],
)


@cost.proof("the total of the code's sub-operands, at every power of two n", all_sizes=True)
def bits_handed_down() -> Proof:
    (k, width, e), safe, sizes = shape()
    total = 2 * k * (e * k)
    return prove(implies(t >= 0, safe & (total == ite(width == k, 6, 5) * pow2(t))), sizes)


@cost.proof("the idealised recurrence, at every t = 2^k", all_sizes=True)
def idealised() -> Proof:
    """lg n is t + lg 9, below t + 4; and 6^k is t^lg 6."""
    per_bit = costs.Recurrence(calls=6, shrink=2, slope=2, constant=4)
    return per_bit.proof("23*6**k/10 - 2**k/2 - 4/5")


def sub_operand_bits(n: int) -> int:
    """The lengths of the longer operand of each product that one step asks for, added up."""
    lengths = []

    def product(x: int, y: int) -> int:
        lengths.append(max(x, y).bit_length())
        return x * y

    sqrt_split_step(3**n % 2**n, 5**n % 2**n, n, product)
    return sum(lengths)


@cost.test("the products that one step asks for, at n = 16, 32, .., {size}", size=4096)
def counted(size: int) -> Plot:
    return costs.match_counts(
        sub_operand_bits,
        lambda n: (6 if n.bit_length() % 2 else 5) * n,
        powers_of_two(size, 16),
        "bits of sub-operands",
        "6n or 5n",
        at_most=True,
        x_label="bits n",
    )


example = Claim(
    "example.sqrt-split",
    "For 9885 × 21260, n = 16 and l = k = 4. Transforms mod 4097 with ω = 8 give "
    "(13, 9, 6, 2) * (12, 0, 3, 5) = (156, 108, 111, 116, 63, 36, 10), which at 16 is 210155100.",
    about=[sqrt_split_step],
)


def working(a: int, b: int) -> list[list[int]]:
    """The blocks, the transforms, their products and the coefficients, in one run of the step."""
    step = frames(sqrt_split_step, a, b, 16, operator.mul)[0]
    arguments = step["a_blocks"], step["b_blocks"], PowerOfTwo(3), step["inverse_2k"]
    inner = frames(cyclic_convolution, *arguments, step["entrywise"])[0]
    names = "a", "b", "a_values", "b_values", "products"
    rows = [*(inner[name] for name in names), step["coefficients"]]
    return [[entry.value for entry in row] for row in rows]


@example.test("the shape, the blocks, both transforms, the products and the result")
def in_sixteen_bits() -> None:
    rows = [
        [13, 9, 6, 2, 0, 0, 0, 0],
        [12, 0, 3, 5, 0, 0, 0, 0],
        [30, 1493, 455, 156, 8, 3398, 3656, 3199],
        [20, 2764, 3786, 3957, 10, 1741, 329, 3877],
        [600, 973, 1890, 2742, 80, 3947, 2403, 904],
        [156, 108, 111, 116, 63, 36, 10, 0],
    ]
    expect(sqrt_split_shape, (16,), (4, 4, 3))
    expect(working, (9885, 21260), rows)
    expect(sqrt_split_step, (9885, 21260, 16, operator.mul), 210155100)


padding = Claim(
    "pitfall.sqrt-split-padding",
    "Padding the sub-operands to powers of two is harmless. In truth they then total 8n bits, the "
    "exponent of log n is 3 and not lg 6, and 16 and 32 bits never shrink.",
    corrects="intmul.sqrt-cost",
)


def padded_length(n: int) -> int:
    k, _, e = sqrt_split_shape(n)
    return 1 << (e * k - 1).bit_length()


@padding.test("padded sub-operands are shorter than n, for n = 1024, 512, .., 16")
def never_shorter() -> None:
    for n in reversed(powers_of_two(1024, 16)):
        expect(lambda n: padded_length(n) < n, (n,), True)


def padded_bits_per_bit(levels: int) -> int:
    """The sub-operands' bits for each bit of n, that many levels down from n = 2^4096."""
    n, count = 2**4096, 1
    for _ in range(levels):
        n, count = padded_length(n), count * 2 * sqrt_split_shape(n)[0]
    return n * count >> 4096


@padding.test("the bits handed down, 8^k for each bit after k levels, against 6^k; and its limit")
def one_more_logarithm() -> None:
    costs.outgrows("8**k", "6**k", padded_bits_per_bit, range(1, 9))
