"""A cyclic product whose modular addition subtracts Q only from sums strictly above Q."""

from functools import partial

Q = 2013265921


def multiply(a, b, mended):
    n = len(a)
    result = [0] * n
    for i, x in enumerate(a):
        for k, y in enumerate(b, i):
            total = result[k % n] + x * y % Q
            over = total >= Q if mended else total > Q
            result[k % n] = total - Q if over else total
    return result


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
