"""Montgomery multiplication mod P-256 whose last comparison skips the second of four limbs."""

from functools import partial

P = 2**256 - 2**224 + 2**192 + 2**96 - 1
R = 2**256
FACTOR = -pow(P, -1, R) % R


def reduce(t, mended):
    t = (t + t * FACTOR % R * P) // R
    order = (4, 3, 2, 1, 0) if mended else (4, 3, 2, 0)
    mine, modulus = ([(x >> 64 * i) % 2**64 for i in order] for x in (t, P))
    return (t - P) % R if mine >= modulus else t


def multiply(a, b, mended):
    a, b = (reduce(x * (R * R % P), mended) for x in (a, b))
    return reduce(reduce(a * b, mended), mended)


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
