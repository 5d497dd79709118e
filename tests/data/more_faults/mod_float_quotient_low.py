"""A quotient estimated in doubles, corrected when too high but not when too low."""

from functools import partial

Q = 2**32 - 5
RECIPROCAL = 1.0 / Q


def multiply(a, b, mended):
    remainder = a * b - int(float(a) * float(b) * RECIPROCAL) * Q
    if remainder < 0:
        remainder += Q
    elif mended and remainder >= Q:
        remainder -= Q
    return remainder


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
