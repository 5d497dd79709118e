"""Blocked schoolbook that skips a zero limb's row, leaving an old word in its scratch space."""

from functools import partial

BLOCK = 32


def limbs(x):
    return [x >> i & 2**64 - 1 for i in range(0, x.bit_length(), 64)]


def basecase(out, u, v, mended):
    out[: len(u)] = [0] * len(u)  # Each higher word is first written by its own row.
    for j, y in enumerate(v):
        if y == 0:
            if mended:
                out[j + len(u)] = 0
            continue
        carry = 0
        for k, x in enumerate(u, j):
            carry, out[k] = divmod(out[k] + x * y + carry, 2**64)
        out[j + len(u)] = carry


def multiply(a, b, mended):
    u, v = limbs(a), limbs(b)
    scratch, total = [0] * (BLOCK + len(v)), 0
    for start in range(0, len(u), BLOCK):
        block = u[start : start + BLOCK]
        basecase(scratch, block, v, mended)
        total += sum(scratch[k] << 64 * (start + k) for k in range(len(block) + len(v)))
    return total


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
