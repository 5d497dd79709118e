"""Convolution modulo 998244353 by a power-of-two number-theoretic transform."""

import numpy as np

P = 998244353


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
    n = len(a) + len(b) - 1
    if min(len(a), len(b)) <= 40:
        return (np.convolve(np.array(a, dtype=object), np.array(b, dtype=object)) % P).tolist()
    needed = n - 1 if bug else n  # the degree is one less than the length
    size = 1 << (needed - 1).bit_length()
    return (_cyclic(a, b, size, 3, P) + [0])[:n]


def faulty(a, b):
    return _mul(a, b, True)


def fixed(a, b):
    return _mul(a, b, False)
