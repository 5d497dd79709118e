"""Two's-complement limbs, with a product sized as if no operand could reach -2^length."""

from functools import partial


def length(x):
    """Bits without the sign, so that -2^length <= x < 2^length."""
    return (~x if x < 0 else x).bit_length()


def multiply(a, b, mended):
    bits = length(a) + length(b) + (2 if mended else 1)
    width = 64 * max(2, -(-bits // 64))
    product = a * b % 2**width
    return product - (product >> width - 1 << width)


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
