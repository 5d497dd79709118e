"""The rings that the algorithms run in. Any type with +, - and * will do: int, complex, Residue."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Protocol, Self, TypeVar


class RingElement(Protocol):
    """An element of a commutative ring with 1. An integer operand stands for its image there."""

    def __add__(self, other: Any, /) -> Self: ...
    def __sub__(self, other: Any, /) -> Self: ...
    def __mul__(self, other: Any, /) -> Self: ...


R = TypeVar("R", bound=RingElement)


@dataclass(frozen=True, slots=True)
class Residue:
    """An element of Z_m, held as its representative in [0, m). Build it with `residues`."""

    value: int
    modulus: int

    def __add__(self, other: Residue | int, /) -> Residue:
        return Residue((self.value + int(other)) % self.modulus, self.modulus)

    def __sub__(self, other: Residue | int, /) -> Residue:
        return Residue((self.value - int(other)) % self.modulus, self.modulus)

    def __mul__(self, other: Residue | int, /) -> Residue:
        return Residue(self.value * int(other) % self.modulus, self.modulus)

    def __truediv__(self, unit: Residue | int, /) -> Residue:
        return self * pow(int(unit), -1, self.modulus)

    def __pow__(self, exponent: int, /) -> Residue:
        return Residue(pow(self.value, exponent, self.modulus), self.modulus)

    def __int__(self) -> int:
        return self.value

    __radd__ = __add__
    __rmul__ = __mul__


def residues(values: list[int], modulus: int) -> list[Residue]:
    return [Residue(value % modulus, modulus) for value in values]
