"""Subtractive Karatsuba that orders two halves by their top limbs, and looks no further on a tie."""

from functools import partial


def difference(low, high, bits, mended):
    ignored = 0 if mended else bits - 64
    if low >> ignored >= high >> ignored:
        return 1, (low - high) % (1 << bits)
    return -1, high - low


def multiply(a, b, mended):
    limbs = -(-max(a, b).bit_length() // 64)
    if limbs < 16 or min(a, b).bit_length() <= 64 * (limbs - 1) or limbs % 2:
        return a * b
    bits = 32 * limbs
    (a1, a0), (b1, b0) = divmod(a, 1 << bits), divmod(b, 1 << bits)
    (s, x), (t, y) = difference(a0, a1, bits, mended), difference(b0, b1, bits, mended)
    low, high = a0 * b0, a1 * b1
    return low + (low + high - s * t * x * y << bits) + (high << 2 * bits)


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
