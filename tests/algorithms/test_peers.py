"""The algorithms agree with work that is not ours."""

from random import Random

import numpy as np
import pytest
from sympy import primitive_root
from sympy.discrete.convolutions import convolution_ntt
from sympy.discrete.transforms import intt, ntt

from algorithms import fft, karatsuba, schonhage_strassen, sqrt_split, toom
from algorithms.rings import Residue, residues
from algorithms.roots import Rotation, complex_root

P = 998244353
INTEGERS = {
    "karatsuba": karatsuba.karatsuba_integers,
    "toom3": toom.toom_integers,
    "toom5": lambda a, b: toom.toom_integers(a, b, toom.toom_scheme(5)),
    "sqrt-split": lambda a, b: sqrt_split.sqrt_split_multiply(a, b, 1024),
    "schonhage-strassen": lambda a, b: schonhage_strassen.schonhage_strassen_multiply(a, b, 512),
}


@pytest.mark.parametrize("name", INTEGERS)
def test_pythons_integers_at_100000_bits(name):
    random = Random(name)
    a, b = -random.getrandbits(100_000), random.getrandbits(100_000)
    assert INTEGERS[name](a, b) - a * b == 0


@pytest.mark.parametrize("n", [2, 16, 256])
def test_sympys_ntt(n):
    random = Random(n)
    a, b = ([random.randrange(P) for _ in range(n)] for _ in "ab")
    w, wider = (Residue(pow(primitive_root(P), (P - 1) // k, P), P) for k in (n, 2 * n))
    for transform in (fft.fft, fft.iterative_fft):
        assert list(map(int, transform(residues(a, P), w))) == ntt(a, P)
    assert list(map(int, fft.inverse_fft(residues(a, P), w, pow(n, -1, P)))) == intt(a, P)
    product = fft.fft_product(residues(a, P), residues(b, P), wider, pow(2 * n, -1, P))
    assert list(map(int, product)) == convolution_ntt(a, b, P)


@pytest.mark.parametrize("n", [1, 8, 512])
def test_numpys_fft(n):
    a = np.random.default_rng(n).normal(size=(n, 2)) @ [1, 1j]
    w = complex_root(n).conjugate()
    for transform in (fft.fft, fft.iterative_fft):
        assert np.allclose(transform(a.tolist(), w), np.fft.fft(a))
    assert np.allclose(fft.inverse_fft(a.tolist(), w, 1 / n), np.fft.ifft(a))


def test_a_long_complex_product_keeps_its_digits():
    a, b = np.random.default_rng(0).random((2, 2048))
    product = fft.fft_product(a.tolist(), b.tolist(), Rotation(4096), 1 / 4096)
    assert np.allclose(product, np.convolve(a, b), rtol=0, atol=1e-11)
