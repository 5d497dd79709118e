"""A path for long, sparse operands that stores each term instead of adding it to its place."""

from functools import partial

import numpy as np


def multiply(a, b, mended):
    u, v = ([(i, c) for i, c in enumerate(p) if c] for p in (a, b))
    if min(len(a), len(b)) < 200 or 16 * len(u) > len(a) or 16 * len(v) > len(b):
        return np.convolve(a, b)
    product = [0] * (len(a) + len(b) - 1)
    for i, x in u:
        for j, y in v:
            product[i + j] = x * y + (product[i + j] if mended else 0)
    return product


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
