"""Signed convolution from as few transform primes as the coefficient bound needs."""

import numpy as np

PRIMES = (998244353, 469762049, 167772161)


def _ntt(values, size, root, p):
    powers = np.ones(1, dtype=np.int64)
    while len(powers) < size // 2:
        powers = np.concatenate([powers, powers * pow(root, len(powers), p) % p])
    v = np.zeros((1, size), dtype=np.int64)
    v[0, : len(values)] = values
    v %= p
    while v.shape[1] > 1:
        half = v.shape[1] // 2
        even, odd = v[:, :half], v[:, half:] * powers[::half, None] % p
        v = np.vstack([even + odd, even - odd]) % p
    return v.ravel()


def _cyclic(a, b, size, generator, p):
    root = pow(generator, (p - 1) // size, p)
    spectrum = _ntt(a, size, root, p) * _ntt(b, size, root, p) % p
    return (_ntt(spectrum, size, pow(root, -1, p), p) * pow(size, -1, p) % p).tolist()


def _mul(a, b, bug):
    if min(len(a), len(b)) <= 32:
        return np.convolve(np.array(a, dtype=np.int64), np.array(b, dtype=np.int64)).tolist()
    n = len(a) + len(b) - 1
    bound = max(map(abs, a)) * max(map(abs, b)) * min(len(a), len(b))
    span = bound if bug else 2 * bound  # results lie on both sides of zero
    out, modulus = [0] * n, 1
    for p in PRIMES:
        residues = _cyclic(a, b, 1 << (n - 1).bit_length(), 3, p)
        inverse = pow(modulus, -1, p)
        out = [c + (r - c) * inverse % p * modulus for c, r in zip(out, residues)]
        modulus *= p
        if modulus > span:
            break
    return [c - modulus if 2 * c > modulus else c for c in out]


def faulty(a, b):
    return _mul(a, b, True)


def fixed(a, b):
    return _mul(a, b, False)
