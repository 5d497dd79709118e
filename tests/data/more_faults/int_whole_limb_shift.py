"""Trailing zeros are stripped, then restored by a shift that mishandles whole limbs."""

from functools import partial

MASK = 2**64 - 1


def shift_left(x, count, mended):
    if count == 0:
        return x
    whole, bits = divmod(count, 64)
    result = spill = 0
    for i in range(x.bit_length() // 64 + 2):
        limb = x >> 64 * i & MASK
        result |= (limb << bits & MASK | spill) << 64 * (i + whole)
        # The processor takes a shift count modulo 64.
        spill = 0 if mended and bits == 0 else limb >> (64 - bits) % 64
    return result


def multiply(a, b, mended):
    if a == 0 or b == 0:
        return 0
    i, j = ((x & -x).bit_length() - 1 for x in (a, b))
    return shift_left((a >> i) * (b >> j), i + j, mended)


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
