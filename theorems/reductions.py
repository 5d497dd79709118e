"""The reductions that implementations use, on their whole input ranges.

The code raises where a word would overflow, so a proof that it ends normally rules that out.
"""

from collections.abc import Callable, Iterator
from typing import Any

from algorithms.reductions import barrett, goldilocks, montgomery, signed, unsigned
from verify import Claim, Goal, between, compare, ensures, expect, frames, integers

(x,) = integers("x")
MONTGOMERY = [(3329, 16), (8380417, 32)]  # The modulus and the word.
BARRETT = [(3329, 32, 64), (998244353, 64, 128)]  # The modulus, the shift and the word.
P = 2**64 - 2**32 + 1


def sample(
    function: Callable[..., int], reference: Callable[..., int], low: int, high: int, *fixed: int
) -> None:
    from hypothesis import strategies

    cases = strategies.tuples(strategies.integers(low, high), *map(strategies.just, fixed))
    compare(function, reference, cases, 20)


def widths(check: Callable[..., int], function: Callable[..., int], *arguments: int) -> list[int]:
    """The words that one call checks its values against."""
    return [call["bits"] for call in frames(function, *arguments, of=check)]


montgomery_reduction = Claim(
    "reduction.montgomery",
    "Signed Montgomery reduction divides by R = 2^bits mod q. Its result is smaller than q in "
    "size, and no word overflows.",
    math=r"|x| < qR/2 \implies rR \equiv x \pmod q, \quad |r| < q",
    about=[montgomery, signed],
)


def divides_by_the_word(r: int, x: int, q: int, bits: int) -> bool:
    return -q < r < q and ((r << bits) - x) % q == 0


@montgomery_reduction.proof("every |x| < qR/2, for q = 3329, R = 2^16 and q = 8380417, R = 2^32")
def montgomery_in_range() -> Iterator[Goal]:
    for q, bits in MONTGOMERY:
        limit = (q << bits - 1) - 1
        yield ensures(montgomery, divides_by_the_word, x, q, bits, given=between(-limit, x, limit))


@montgomery_reduction.test("random inputs for both moduli; the ends of a signed word")
def montgomery_by_sampling() -> None:
    def reduced(x: int, q: int, bits: int) -> int:
        return montgomery(x, q, bits) % q

    for q, bits in MONTGOMERY:
        limit = (q << bits - 1) - 1
        sample(reduced, lambda x, q, bits: x * pow(2, -bits, q) % q, -limit, limit, q, bits)
    outcomes: dict[int, Any] = {-129: OverflowError, -128: -128, 127: 127, 128: OverflowError}
    for value, outcome in outcomes.items():
        expect(signed, (value, 8), outcome)
    expect(widths, (signed, montgomery, 1, 3329, 16), [32, 32, 16])
    for value in (2**31, -(2**31) - 2**16):
        expect(montgomery, (value, 3329, 16), OverflowError)


barrett_reduction = Claim(
    "reduction.barrett",
    "Barrett reduction, with one conditional subtraction, gives x mod q, and no word overflows.",
    math=r"x - q \left\lfloor x \lfloor 2^s/q \rfloor / 2^s \right\rfloor \in [0, 2q)",
    hypotheses="0 ≤ x < 2^s",
    about=[barrett, unsigned],
)


def is_the_remainder(r: int, x: int, q: int = P, *words: int) -> bool:
    return r == x % q


@barrett_reduction.proof("every 32-bit x for q = 3329, and every 64-bit x for q = 998244353")
def barrett_in_range() -> Iterator[Goal]:
    for q, shift, bits in BARRETT:
        given = between(0, x, 2**shift - 1)
        yield ensures(barrett, is_the_remainder, x, q, shift, bits, given=given)


@barrett_reduction.test("random inputs for both moduli; the ends of an unsigned word")
def barrett_by_sampling() -> None:
    for q, shift, bits in BARRETT:
        sample(barrett, lambda x, q, *words: x % q, 0, 2**shift - 1, q, shift, bits)
    outcomes: dict[int, Any] = {-1: OverflowError, 0: 0, 255: 255, 256: OverflowError}
    for value, outcome in outcomes.items():
        expect(unsigned, (value, 8), outcome)


goldilocks_reduction = Claim(
    "reduction.goldilocks",
    "A 128-bit product is reduced mod 2^64 − 2^32 + 1 in 64-bit words, with no division.",
    math=r"2^{64} \equiv 2^{32} - 1, \quad 2^{96} \equiv -1",
    about=[goldilocks],
)


@goldilocks_reduction.proof("every 128-bit x")
def goldilocks_in_range() -> Goal:
    return ensures(goldilocks, is_the_remainder, x, given=between(0, x, 2**128 - 1))


@goldilocks_reduction.test("random 128-bit inputs; the words of one that both borrows and carries")
def goldilocks_by_sampling() -> None:
    sample(goldilocks, lambda x: x % P, 0, 2**128 - 1)
    expect(widths, (unsigned, goldilocks, 2**128 - 2**64), [64, 64, 64])
