"""Balanced 18-bit digits, with no room for the carry that a top digit of 2^17 - 1 can pass on."""

from functools import partial

WIDTH = 18


def balanced(x, mended):
    found, carry = [], 0
    for i in range((x.bit_length() + mended) // WIDTH + 1):
        digit = (x >> i * WIDTH) % 2**WIDTH + carry
        carry = digit >= 2 ** (WIDTH - 1)
        found.append(digit - carry * 2**WIDTH)
    return found


def multiply(a, b, mended):
    if min(a.bit_length(), b.bit_length()) < 3000:
        return a * b
    u, v = (sum(d << i * WIDTH for i, d in enumerate(balanced(x, mended))) for x in (a, b))
    return u * v


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
