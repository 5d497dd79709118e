"""Interleaved Montgomery multiplication with one spare word, where a full modulus needs two."""

from functools import partial

# The order of the group of secp256k1.
Q = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141
MASK = 2**64 - 1
INVERSE = -pow(Q, -1, 2**64) & MASK
SQUARE = 2**512 % Q


def montgomery(x, y, mended):
    total = 0
    for shift in range(0, 256, 64):
        total += x * (y >> shift & MASK)
        if not mended:
            total %= 2**320
        total = total + (total * INVERSE & MASK) * Q >> 64
    return total - Q if total >= Q else total


def multiply(a, b, mended):
    x, y = montgomery(SQUARE, a, mended), montgomery(SQUARE, b, mended)
    return montgomery(montgomery(x, y, mended), 1, mended)


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
