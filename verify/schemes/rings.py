"""The rings that a scheme can work in, and the arithmetic of its constants.

Constants are integers, or `Gf2x` polynomials, for which x plays the part of 2.
"""

import functools
import math
from dataclasses import dataclass
from typing import Literal

from verify.differential.notation import parse_integer
from verify.errors import InputError
from verify.schemes.gf2x import Gf2x

MAX_MODULUS_BITS = 4096


@dataclass(frozen=True)
class Ring:
    """`lanes` is Z/2^k, where a division by two is a shift that costs the top bit."""

    kind: Literal["z", "q", "mod", "lanes", "gf2x"]
    modulus: int = 0

    @property
    def bits(self) -> int:
        """The k of Z/2^k."""
        return self.modulus.bit_length() - 1

    @property
    def option(self) -> str:
        """The ring as `--ring` takes it."""
        spellings = {"mod": f"mod:{self.modulus}", "lanes": f"mod:2^{self.bits}"}
        return spellings.get(self.kind, self.kind)

    def __str__(self) -> str:
        names = {"z": "Z", "q": "Q", "gf2x": "GF(2)[x]", "lanes": f"Z/2^{self.bits}"}
        return names.get(self.kind, f"Z/{self.modulus}")

    def constant(self, value: int) -> int:
        """The image of an integer among the constants."""
        return Gf2x(value & 1) if self.kind == "gf2x" else value

    def division(self, divisor: int) -> tuple[int, int]:
        """Modulo M, a division is a right shift and then a product: the places and the factor."""
        places, rest = split_twos(divisor) if self.kind == "lanes" else (0, divisor)
        return places, 1 if rest == 1 else pow(rest, -1, self.modulus)


Z = Ring("z")
GF2X = Ring("gf2x")


def lanes(bits: int) -> Ring:
    return Ring("lanes", 1 << bits)


def parse_ring(text: str) -> Ring:
    name = text.strip().lower()
    if name.startswith("mod:"):
        modulus = parse_modulus(name[4:])
        return Ring("lanes" if is_shift(modulus) else "mod", modulus)
    for ring in (Z, Ring("q"), GF2X):
        if name == ring.kind:
            return ring
    raise InputError(f"unknown ring {text[:40]!r}: use z, q, mod:M or gf2x")


def parse_modulus(text: str) -> int:
    modulus = parse_integer(text)
    if modulus.bit_length() > MAX_MODULUS_BITS:
        raise InputError(f"the modulus is over the limit of {MAX_MODULUS_BITS} bits")
    if modulus < 2:
        raise InputError(f"the modulus must be at least 2, not {modulus}")
    return modulus


def gcd(*values: int) -> int:
    if not isinstance(values[0], Gf2x):
        return math.gcd(*values)
    return functools.reduce(_euclid, values)


def _euclid(x: int, y: int) -> int:
    while y:
        x, y = y, x % y
    return x


def lcm(*values: int) -> int:
    return abs(functools.reduce(lambda x, y: x // gcd(x, y) * y, values))


def split_twos(value: int) -> tuple[int, int]:
    """The k and the odd rest of value = 2^k * rest, for a value that is not 0."""
    places = (int(value) & -int(value)).bit_length() - 1
    return places, value >> places


def is_shift(value: int) -> bool:
    """Is its size a power of two?"""
    return value.bit_count() == 1


def ratio(numerator: int, denominator: int) -> str:
    """A quotient in lowest terms, such as `-1/6` or `(x+1)/x^2`."""
    common = gcd(numerator, denominator) * (-1 if denominator < 0 else 1)
    numerator, denominator = numerator // common, denominator // common
    if denominator == 1:
        return str(numerator)
    return f"{bracket(numerator)}/{bracket(denominator)}"


def bracket(value: int) -> str:
    """A constant as a factor: a polynomial with several terms is put in brackets."""
    return f"({value})" if "+" in str(value) else str(value)
