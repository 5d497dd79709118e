"""Garner's recombination that subtracts a residue of a larger prime without reducing it."""

from functools import partial

Q = 10**9 + 7
P1, P2, P3 = 2147473409, 2147389441, 2147387393  # The largest primes 2048k + 1 below 2^31.
INVERSE_1, INVERSE_12 = pow(P1, -1, P2), pow(P1 * P2, -1, P3)


def garner(r1, r2, r3, mended):
    difference = (r2 + P2 - (r1 % P2 if mended else r1)) % 2**32
    x = r1 + difference * INVERSE_1 % P2 * P1
    return x + (r3 - x) * INVERSE_12 % P3 * P1 * P2


def multiply(a, b, mended):
    sums = [0] * (len(a) + len(b) - 1)  # Their residues stand in for three transforms.
    for i, x in enumerate(a):
        for k, y in enumerate(b, i):
            sums[k] += x * y
    return [garner(s % P1, s % P2, s % P3, mended) % Q for s in sums]


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
