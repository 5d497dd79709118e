"""Karatsuba's product: three half-size products in place of four.

With A = A1·X + A0 and B = B1·X + B0, the middle term A0·B1 + A1·B0 of the product is
(A0 + A1)(B0 + B1) - A0·B0 - A1·B1.
"""

from collections.abc import Sequence

from algorithms.polynomials import add, coefficient, convolution
from algorithms.rings import R


def karatsuba_polynomials(a: Sequence[R], b: Sequence[R], cutoff: int = 64) -> list[R]:
    """The product, by the schoolbook method once a factor has at most `cutoff` coefficients.

    Any commutative ring, any lengths, cutoff ≥ 1. O(n^1.585) ring operations for the longer n.
    """
    if cutoff < 1:
        raise ValueError("the cut-off must be at least 1 coefficient, or the recursion never ends")
    if min(len(a), len(b)) <= cutoff:
        return convolution(a, b)
    h = (max(len(a), len(b)) + 1) // 2
    a0, a1, b0, b1 = a[:h], a[h:], b[:h], b[h:]
    low = karatsuba_polynomials(a0, b0, cutoff)
    high = karatsuba_polynomials(a1, b1, cutoff)
    whole = karatsuba_polynomials(add(a0, a1), add(b0, b1), cutoff)
    middle = [w - coefficient(low, t) - coefficient(high, t) for t, w in enumerate(whole)]
    return [
        coefficient(low, t) + coefficient(middle, t - h) + coefficient(high, t - 2 * h)
        for t in range(len(a) + len(b) - 1)
    ]


def karatsuba_integers(a: int, b: int, cutoff: int = 1024) -> int:
    """The product, by the machine's once a factor has at most `cutoff` bits.

    Any signs and lengths, cutoff ≥ 3. O(n^1.585) bit operations for the longer length n.
    """
    if cutoff < 3:
        raise ValueError("the cut-off must be at least 3 bits, so that the operands get shorter")
    if min(a.bit_length(), b.bit_length()) <= cutoff:
        return a * b
    h = (max(a.bit_length(), b.bit_length()) + 1) // 2
    mask = (1 << h) - 1
    a0, a1, b0, b1 = abs(a) & mask, abs(a) >> h, abs(b) & mask, abs(b) >> h
    low = karatsuba_integers(a0, b0, cutoff)
    high = karatsuba_integers(a1, b1, cutoff)
    whole = karatsuba_integers(a0 + a1, b0 + b1, cutoff)
    middle = whole - low - high
    product = (((high << h) + middle) << h) + low
    return product if (a < 0) == (b < 0) else -product
