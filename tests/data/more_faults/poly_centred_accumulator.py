"""A negacyclic product of centred residues, summed in 32 bits with no reduction on the way."""

from functools import partial

import numpy as np

Q = 7681


def multiply(a, b, mended):
    u, v = ((np.array(p) + Q // 2) % Q - Q // 2 for p in (a, b))
    full = np.append(np.convolve(u, v), 0)
    sums = full[: len(a)] - full[len(a) :]
    return sums.astype(np.int64 if mended else np.int32) % Q


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
