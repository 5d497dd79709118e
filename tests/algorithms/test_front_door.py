import math
import random
import subprocess
import sys

import flint
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from algorithms import convolve, find_all, multiply
from algorithms.fast import bound, integers

Q = 998244353


def signed(length, bits, seed=0):
    generator = random.Random(seed)
    return [generator.getrandbits(bits + 1) - 2**bits for _ in range(length)]


def by_flint(a, b, modulus=None):
    product = [int(c) for c in (flint.fmpz_poly(a) * flint.fmpz_poly(b)).coeffs()]
    product += [0] * (len(a) + len(b) - 1 - len(product))
    return product if modulus is None else [c % modulus for c in product]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("m", "n"), [(0, 9), (4096, 4096), (50_000, 50_001), (6000, 10**6), (2**22, 2**22)]
)
def test_multiply_agrees_with_flint(m, n):
    (a,), (b,) = signed(1, m, 1), signed(1, n, 2)
    ones = 2**n - 1
    for x, y in [
        (a, b),
        (-a, b),
        (b, b),
        (a, 0),
        (a << 999, -b << 17),
        (ones, ones),
        (a, 2**n + 1),
    ]:
        assert multiply(x, y) == int(flint.fmpz(x) * flint.fmpz(y))


@given(st.integers(0, 2**300), st.integers(1, bound.WIDEST))
def test_digits_are_balanced_and_evaluate_to_the_number(number, width):
    digits = integers.balanced_digits(number, width)
    assert abs(digits).max() <= 2 ** (width - 1)
    assert integers.evaluate(digits.astype(float), width) == number


@pytest.mark.parametrize("sign", [1, -1])
def test_a_carry_runs_the_whole_length(sign):
    coefficients = np.array([2.0**16, *[2.0**16 - 1] * 70_000]) * sign
    assert integers.evaluate(coefficients, 16) == sign << 16 * 70_001


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("modulus", [None, 1, 2, Q, 2**38, 2**38 + 1, 2**62 - 1, 2**64, 3**200])
@pytest.mark.parametrize("bits", [0, 12, 25, 31, 62, 63, 64, 200])
def test_convolve_agrees_with_flint(bits, modulus):
    for m, n in [(1, 1), (8, 8), (3, 500), (40, 500), (150, 200), (700, 900)]:
        a, b = signed(m, bits, 1), signed(n, bits, 2)
        assert convolve(a, b, modulus) == by_flint(a, b, modulus)
    assert convolve(b, b, modulus) == by_flint(b, b, modulus)


@pytest.mark.filterwarnings("error")
def test_long_and_extreme_lists():
    a, b = signed(70_000, 30, 1), signed(50_001, 30, 2)
    assert convolve(a, b, Q) == by_flint(a, b, Q)
    for extreme in (-(2**63), 2**63 - 1, 2**62, 0):
        for modulus in (None, Q):
            x = [extreme] * 700
            assert convolve(x, a[:700], modulus) == by_flint(x, a[:700], modulus)
    huge = signed(3, 60_000)
    assert convolve(huge, huge[::-1]) == by_flint(huge, huge[::-1])


def test_arrays_and_iterators_do_not_overflow():
    assert convolve(np.array([2**62, 1]), iter([4, True])) == [2**64, 2**62 + 4, 1]
    assert multiply(np.int64(2**62), np.int64(4)) == 2**64
    assert multiply(1.5, 3) == 4.5
    assert convolve([], [1]) == []


@pytest.mark.parametrize("scale", [1.0, 2.0**500, 2.0**-500])
@pytest.mark.parametrize("length", [2, 1000])
def test_floats_keep_to_the_stated_bound(length, scale):
    a, b = signed(length, 50, 1), signed(1000, 50, 2)
    allowed = math.hypot(*a) * math.hypot(*b) / 1e13
    product = convolve([c * scale for c in a], b)
    assert (
        max(abs(int(x / scale) - y) for x, y in zip(product, by_flint(a, b), strict=True)) < allowed
    )


@settings(max_examples=300)
@given(st.text("ab", max_size=30), st.text("ab", min_size=1, max_size=5), st.integers(1, 3))
def test_find_all_agrees_with_a_scan(text, word, repeats):
    text, pattern = text + word * 5 + text, word * repeats
    expected = [k for k in range(len(text)) if text.startswith(pattern, k)]
    for form in (str, str.encode, list):
        assert find_all(form(text), form(pattern)) == expected


def test_an_empty_pattern_is_refused():
    with pytest.raises(ValueError, match="empty"):
        find_all("abc", "")


def test_small_products_do_not_load_numpy():
    program = "import sys, algorithms; algorithms.multiply(3, 4); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
