"""A test for equal operands that compares their common limbs but not their lengths."""

from functools import partial


def limbs(x):
    return [x >> i & 2**64 - 1 for i in range(0, x.bit_length(), 64)]


def multiply(a, b, mended):
    u, v = limbs(a), limbs(b)
    if min(len(u), len(v)) < 4:
        return a * b
    same = all(x == y for x, y in zip(u, v))
    if mended:
        same = same and len(u) == len(v)
    return a * a if same else a * b


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
