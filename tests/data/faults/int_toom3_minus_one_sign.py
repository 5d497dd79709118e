"""One level of Toom-3 on 64-bit limbs, at the points 0, 1, -1, 2 and infinity."""

W = 64
THRESHOLD = 24


def _evaluate(n, k, bug):
    mask = (1 << k * W) - 1
    p0, p1, p2 = n & mask, n >> k * W & mask, n >> 2 * k * W
    even = p0 + p2
    if bug:  # a tie in the leading limb is read as "not negative"
        negative = even >> (k - 1) * W < p1 >> (k - 1) * W
    else:
        negative = even < p1
    size = abs(even - p1)
    return p0, even + p1, -size if negative else size, p0 + 2 * p1 + 4 * p2, p2


def _toom3(a, b, bug):
    short, long = sorted((n.bit_length() + W - 1) // W for n in (a, b))
    if short < THRESHOLD:
        return a * b
    k = (long + 2) // 3
    c0, one, minus, two, c4 = (u * v for u, v in zip(_evaluate(a, k, bug), _evaluate(b, k, bug)))
    c2 = (one + minus) // 2 - c0 - c4
    odd = (one - minus) // 2
    c3 = ((two - c0 - 4 * c2 - 16 * c4) // 2 - odd) // 3
    return sum(c << i * k * W for i, c in enumerate((c0, odd - c3, c2, c3, c4)))


def _mul(a, b, bug):
    product = _toom3(abs(a), abs(b), bug)
    return -product if (a < 0) != (b < 0) else product


def faulty(a, b):
    return _mul(a, b, True)


def fixed(a, b):
    return _mul(a, b, False)
