"""Roots of unity."""

from __future__ import annotations

import cmath
from dataclasses import dataclass
from typing import Any


def complex_root(n: int) -> complex:
    """e^(2πi/n), a principal n-th root in C."""
    return cmath.exp(2j * cmath.pi / n)


@dataclass(frozen=True, slots=True)
class Rotation:
    """e^(2πik/n) as a twiddle factor, with k kept exact.

    A power of a rounded root multiplies its error: an inverse transform would lose n² ulps.
    """

    n: int
    k: int = 1

    def __pow__(self, exponent: int, /) -> Rotation:
        return Rotation(self.n, self.k * exponent % self.n)

    def __mul__(self, x: complex, /) -> complex:
        return cmath.exp(2j * cmath.pi * self.k / self.n) * x


def power_sum(w: Any, n: int, p: int) -> Any:
    """The sum of w^(jp) over 0 <= j < n."""
    return sum(w ** (j * p) for j in range(n))


def is_principal(w: int, n: int, modulus: int) -> bool:
    """Is w a principal n-th root in Z_modulus, by the definition?

    Needs n >= 1 and modulus >= 2. Takes n^2 modular powers.
    """
    sums = (sum(pow(w, j * p, modulus) for j in range(n)) for p in range(1, n))
    return w % modulus != 1 and pow(w, n, modulus) == 1 and all(s % modulus == 0 for s in sums)
