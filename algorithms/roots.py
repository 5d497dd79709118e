"""Roots of unity."""

import cmath
from typing import Any


def complex_root(n: int) -> complex:
    """e^(2πi/n), a principal n-th root in C."""
    return cmath.exp(2j * cmath.pi / n)


def power_sum(w: Any, n: int, p: int) -> Any:
    """The sum of w^(jp) over 0 <= j < n."""
    return sum(w ** (j * p) for j in range(n))


def is_principal(w: int, n: int, modulus: int) -> bool:
    """Is w a principal n-th root in Z_modulus, by the definition?

    Needs n >= 1 and modulus >= 2. Takes n^2 modular powers.
    """
    sums = (sum(pow(w, j * p, modulus) for j in range(n)) for p in range(1, n))
    return w % modulus != 1 and pow(w, n, modulus) == 1 and all(s % modulus == 0 for s in sums)
