"""Polynomials over GF(2), as integers whose bit i is the coefficient of x^i."""

from __future__ import annotations


class Gf2x(int):
    """An `int` with the arithmetic of GF(2)[x], so that one derivation serves both rings.

    A plain integer operand stands for its image in the ring: its parity.
    """

    __slots__ = ()

    def __add__(self, other: int) -> Gf2x:
        return Gf2x(self ^ _bits(other))

    __radd__ = __sub__ = __rsub__ = __add__

    def __neg__(self) -> Gf2x:
        return self

    __abs__ = __neg__

    def __mul__(self, other: int) -> Gf2x:
        rest, shifted, product = _bits(other), int(self), 0
        while rest:
            if rest & 1:
                product ^= shifted
            rest >>= 1
            shifted <<= 1
        return Gf2x(product)

    __rmul__ = __mul__

    def __divmod__(self, other: int) -> tuple[Gf2x, Gf2x]:
        quotient, remainder, divisor = 0, int(self), _bits(other)
        if not divisor:
            raise ZeroDivisionError("division by the zero polynomial")
        while (gap := remainder.bit_length() - divisor.bit_length()) >= 0:
            quotient |= 1 << gap
            remainder ^= divisor << gap
        return Gf2x(quotient), Gf2x(remainder)

    def __floordiv__(self, other: int) -> Gf2x:
        return divmod(self, other)[0]

    def __mod__(self, other: int) -> Gf2x:
        return divmod(self, other)[1]

    def __rshift__(self, places: int) -> Gf2x:
        return Gf2x(int(self) >> places)

    def __str__(self) -> str:
        powers = [i for i in reversed(range(self.bit_length())) if self & (1 << i)]
        return "+".join({0: "1", 1: "x"}.get(i, f"x^{i}") for i in powers) or "0"

    def __format__(self, specification: str) -> str:
        return format(int(self), specification) if specification else str(self)


def _bits(value: int) -> int:
    return int(value) if isinstance(value, Gf2x) else value & 1
