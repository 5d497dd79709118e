"""Arithmetic modulo m = 2^u + 1 with no division. There 2^u = -1, so 2 is a root of unity."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass


def reduce(c: int, u: int) -> int:
    """c mod 2^u + 1, for u >= 1 and 0 <= c <= 4^u. Takes one subtraction and one correction."""
    low, high = c & ((1 << u) - 1), c >> u
    difference = low - high
    return difference + (1 << u) + 1 if difference < 0 else difference


def fold(c: int, u: int) -> int:
    """c mod 2^u + 1, for u >= 1 and any integer c. Takes one step for each u bits."""
    modulus = (1 << u) + 1
    if -modulus <= c < modulus:
        return c + modulus if c < 0 else c
    return fold((c & ((1 << u) - 1)) - (c >> u), u)


def shift(x: int, e: int, u: int) -> int:
    """x * 2^e mod 2^u + 1, for 0 <= x <= 2^u and 0 <= e < 2u."""
    return reduce(x << e, u) if e < u else fold(-reduce(x << (e - u), u), u)


def multiply(a: int, b: int, u: int, product: Callable[[int, int], int]) -> int:
    """a * b mod 2^u + 1, for 0 <= a, b <= 2^u. `product` only ever gets u-bit operands."""
    if a == 1 << u:  # The one residue of u + 1 bits is -1.
        return fold(-b, u)
    if b == 1 << u:
        return fold(-a, u)
    return reduce(product(a, b), u)


def inverse_length(n: int, m: int) -> int:
    """1/n mod m, for n dividing m - 1."""
    return m - (m - 1) // n


@dataclass(frozen=True, slots=True)
class FermatResidue:
    """An element of Z_m, held in [0, 2^u]."""

    value: int
    u: int

    def __add__(self, other: FermatResidue, /) -> FermatResidue:
        return FermatResidue(fold(self.value + other.value, self.u), self.u)

    def __sub__(self, other: FermatResidue, /) -> FermatResidue:
        return FermatResidue(fold(self.value - other.value, self.u), self.u)

    def __mul__(self, other: FermatResidue, /) -> FermatResidue:
        return FermatResidue(reduce(self.value * other.value, self.u), self.u)


@dataclass(frozen=True, slots=True)
class PowerOfTwo:
    """2^exponent as a twiddle factor, for any integer exponent: it multiplies by shifting."""

    exponent: int

    def __pow__(self, k: int, /) -> PowerOfTwo:
        return PowerOfTwo(self.exponent * k)

    def __mul__(self, x: FermatResidue, /) -> FermatResidue:
        return FermatResidue(shift(x.value, self.exponent % (2 * x.u), x.u), x.u)
