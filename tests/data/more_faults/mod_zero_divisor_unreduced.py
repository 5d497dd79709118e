"""A Shoup product whose last test is strict, which is harmless only if the modulus is prime."""

from functools import partial

Q = 1000000007 * 998244353


def multiply(a, b, mended):
    quotient = a * ((b << 64) // Q) >> 64
    rest = (a * b - quotient * Q) % 2**64
    return rest - Q if (rest >= Q if mended else rest > Q) else rest


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
