"""The check on each floating-point product, and what happens if it fails."""

import random
import warnings
from functools import cache

import numpy as np
from numpy.typing import NDArray

_RANDOM = random.SystemRandom()
_ROW = 8192


class InexactProduct(ArithmeticError):
    """A floating-point product failed its check, so the error bound does not hold here."""


def report_failure(fallback: bool) -> None:
    message = "a floating-point product failed its check modulo a prime"
    if not fallback:
        raise InexactProduct(message)
    warnings.warn(f"{message}; using an exact method", RuntimeWarning, stacklevel=2)


@cache
def random_prime() -> int:
    """A prime of 30 bits, which is one digit of a Python integer, drawn once in each process."""
    divisors = np.arange(3, 2**15, 2)
    while True:
        candidate = _RANDOM.randrange(2**29 + 1, 2**30, 2)
        if (candidate % divisors).all():
            return candidate


def random_point() -> int:
    return _RANDOM.randrange(2, random_prime())


def reduce(values: NDArray[np.int64], modulus: int) -> NDArray[np.int64]:
    """`values % modulus`, sooner: NumPy vectorises division by a scalar, but not remainders."""
    multiples = values // modulus
    multiples *= modulus
    return np.subtract(values, multiples, out=multiples)


def evaluate(coefficients: NDArray[np.int64], x: int, prime: int) -> int:
    """A polynomial's value modulo a prime below 2^30, for coefficients of size below 2^62."""
    size = min(_ROW, 1 << (len(coefficients) - 1).bit_length())
    total, power = np.zeros(size, np.int64), pow(x, size, prime)
    for start in reversed(range(0, len(coefficients), size)):
        row = coefficients[start : start + size]
        total *= power
        total[: len(row)] += row
        total = reduce(total, prime)
    while size > 16:
        size //= 2
        total = reduce(total[:size] + total[size:] * pow(x, size, prime), prime)
    return sum(c * x**i for i, c in enumerate(map(int, total))) % prime
