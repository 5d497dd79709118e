"""Multiplication modulo 2**64 - 2**32 + 1 in 64-bit words."""

P = (1 << 64) - (1 << 32) + 1
MASK = (1 << 64) - 1
EPSILON = (1 << 32) - 1


def _mul(a, b, bug):
    z = a * b
    low, middle, top = z & MASK, z >> 64 & EPSILON, z >> 96
    t = (low - top) & MASK
    if low < top and not bug:  # a borrow of 2**64 is worth EPSILON
        t -= EPSILON
    t += middle * EPSILON
    if t > MASK:
        t = (t & MASK) + EPSILON
    return t - P if t >= P else t


def faulty(a, b):
    return _mul(a, b, True)


def fixed(a, b):
    return _mul(a, b, False)
