"""A one-word fast path that detects overflow by dividing, which wraps too for -2^63 / -1."""

from functools import partial


def wrap(x):
    return (x + 2**63) % 2**64 - 2**63


def multiply(a, b, mended):
    if b and wrap(a) == a and wrap(b) == b and not (mended and b == -1):
        product = wrap(a * b)
        quotient = abs(product) // abs(b) * (1 if (product < 0) == (b < 0) else -1)
        if wrap(quotient) == a:
            return product
    return a * b


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
