"""Toom-3 whose exact division by 3 forgets the borrow when a limb is smaller than the carry."""

from functools import partial

B = 1 << 64
INVERSE_OF_3 = pow(3, -1, B)


def divide_by_3(x, mended):
    if x < 0:
        return -divide_by_3(-x, mended)
    quotient = carry = 0
    for shift in range(0, x.bit_length(), 64):
        limb = (x >> shift) % B
        digit = (limb - carry) * INVERSE_OF_3 % B
        carry = (mended and limb < carry) + 3 * digit // B
        quotient |= digit << shift
    return quotient


def multiply(a, b, mended):
    if min(a.bit_length(), b.bit_length()) < 64 * 30:
        return a * b
    k = 64 * -(-max(a.bit_length(), b.bit_length()) // 192)

    def values(x):
        x0, x1, x2 = x % (1 << k), (x >> k) % (1 << k), x >> 2 * k
        return x0, x0 + x1 + x2, x0 - x1 + x2, x0 + 2 * x1 + 4 * x2, x2

    w0, w1, minus, w2, top = (x * y for x, y in zip(values(a), values(b), strict=True))
    w2 = divide_by_3(w2 - minus, mended)
    odd = (w1 - minus) // 2
    c3 = (w2 - w1 + w0) // 2 - 2 * top
    coefficients = w0, odd - c3, w1 - w0 - odd - top, c3, top
    return sum(c << i * k for i, c in enumerate(coefficients))


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
