"""Montgomery reduction that infers the low words' carry from the whole product being nonzero."""

from functools import partial

Q = 2**62 - 57
R = 2**64
NEGATED_INVERSE, R_SQUARED = -pow(Q, -1, R) % R, R * R % Q


def redc(t, mended):
    high, low = divmod(t, R)
    m = low * NEGATED_INVERSE % R
    carry = low != 0 if mended else t != 0  # The low words add up to 0 or R.
    result = high + m * Q // R + carry
    return result - Q if result >= Q else result


def multiply(a, b, mended):
    return redc(redc(a * b, mended) * R_SQUARED, mended)


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
