"""Reduction mod 2^255 - 19 in four words, which drops the carry out of its second fold."""

from functools import partial

P = 2**255 - 19


def multiply(a, b, mended):
    high, low = divmod(a * b, 2**256)
    high, low = divmod(low + 38 * high, 2**256)
    high, low = divmod(low + 38 * high, 2**256)
    return (low + (38 * high if mended else 0)) % P


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
