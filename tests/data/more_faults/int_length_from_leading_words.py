"""A product sized from the leading 64 bits of each operand, though the rest may carry into it."""

from functools import partial


def multiply(a, b, mended):
    i, j = (max(x.bit_length() - 64, 0) for x in (a, b))
    bits = (((a >> i) + mended) * ((b >> j) + mended)).bit_length() + i + j
    return a * b % (1 << 64 * -(-bits // 64))


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
