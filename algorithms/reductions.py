"""Modular reductions as they are done in machine words.

Every value that a machine would hold passes through `signed` or `unsigned`, which refuse an
overflow, or is wrapped on purpose.
"""

GOLDILOCKS = 2**64 - 2**32 + 1


def signed(x: int, bits: int) -> int:
    if not -(1 << bits - 1) <= x < 1 << bits - 1:
        raise OverflowError(f"not a signed word of {bits} bits")
    return x


def unsigned(x: int, bits: int) -> int:
    if not 0 <= x < 1 << bits:
        raise OverflowError(f"not an unsigned word of {bits} bits")
    return x


def montgomery(x: int, q: int, bits: int) -> int:
    """x / 2^bits mod q, in (-q, q), for odd q < 2^(bits-1) and |x| < q 2^(bits-1).

    Takes one low and one full product of words.
    """
    word, half = 1 << bits, 1 << bits - 1
    t = (x * pow(q, -1, word) + half) % word - half  # The low word, signed.
    return signed(signed(x - signed(t * q, 2 * bits), 2 * bits) >> bits, bits)


def barrett(x: int, q: int, shift: int, bits: int) -> int:
    """x mod q, for 0 <= x < 2^shift, where the first product fits `bits` bits.

    The estimate of the quotient is at most 1 too small. Takes two products.
    """
    quotient = unsigned(x * ((1 << shift) // q), bits) >> shift
    rest = unsigned(x - quotient * q, bits)
    return rest - q if rest >= q else rest


def goldilocks(x: int) -> int:
    """x mod 2^64 - 2^32 + 1, for 0 <= x < 2^128, in 64-bit words: 2^64 = 2^32 - 1, 2^96 = -1."""
    low, middle, top = x % 2**64, (x >> 64) % 2**32, x >> 96
    rest = (low - top) % 2**64
    if low < top:  # The borrow added 2^64.
        rest = unsigned(rest - (2**32 - 1), 64)
    term = unsigned(middle * (2**32 - 1), 64)
    total = (rest + term) % 2**64
    if total < term:  # The carry took 2^64 away.
        total = unsigned(total + (2**32 - 1), 64)
    return total - GOLDILOCKS if total >= GOLDILOCKS else total
