"""A 16-bit path chosen when no magnitude exceeds 2^15, though +2^15 does not fit."""

from functools import partial


def fits(x, mended):
    return -(2**15) <= x < 2**15 if mended else abs(x) <= 2**15


def multiply(a, b, mended):
    if min(len(a), len(b)) >= 16 and all(fits(x, mended) for x in [*a, *b]):
        a, b = ([(x + 2**15) % 2**16 - 2**15 for x in p] for p in (a, b))
    result = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for k, y in enumerate(b, i):
            result[k] += x * y
    return result


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
