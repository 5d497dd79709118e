"""Barrett multiplication in 32-bit words for a modulus above 2**31."""

P = 3500000011
MASK = (1 << 32) - 1
RECIPROCAL = -(-(1 << 64) // P)


def _mul(a, b, bug):
    z = a * b
    multiple = (z * RECIPROCAL >> 64) * P
    r = (z - multiple) & MASK
    if bug:  # tells a wrapped difference from a true one only while P <= 2**31
        overshot = r >= P
    else:
        overshot = z < multiple
    return (r + P) & MASK if overshot else r


def faulty(a, b):
    return _mul(a, b, True)


def fixed(a, b):
    return _mul(a, b, False)
