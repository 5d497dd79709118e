"""A path in doubles that accepts a product of 2^53, which may be 2^53 + 1 rounded down."""

from functools import partial

EXACT = 2.0**53


def multiply(a, b, mended):
    if abs(a) < EXACT and abs(b) < EXACT:
        product = float(a) * float(b)
        if abs(product) < EXACT if mended else abs(product) <= EXACT:
            return int(product)
    return a * b


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
