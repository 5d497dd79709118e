"""Polynomials in x^j and x^k are deflated by the smaller stride, not by the common divisor."""

import math
from functools import partial


def stride(a):
    return math.gcd(*(i for i, c in enumerate(a) if c))


def multiply(a, b, mended):
    step = 1
    if min(len(a) - a.count(0), len(b) - b.count(0)) >= 8:
        step = (math.gcd if mended else min)(stride(a), stride(b))
    result = [0] * (len(a) + len(b) - 1)
    for i in range(0, len(a), step):
        for j in range(0, len(b), step):
            result[i + j] += a[i] * b[j]
    return result


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
