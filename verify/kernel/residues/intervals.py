"""Closed intervals of integers. One whose low end is above its high end is empty."""

from __future__ import annotations

from typing import TypeAlias

Bound: TypeAlias = float  # Always an int or an Infinity, so nothing is ever rounded.
Interval: TypeAlias = tuple[Bound, Bound]


class Infinity(float):
    """Unlike `math.inf`, it mixes with integers of any size, and 0 times it is 0."""

    def _same(self, other: Bound) -> Infinity:
        return self

    __add__ = __radd__ = __sub__ = __floordiv__ = _same  # Divisors are positive.

    def __neg__(self) -> Infinity:
        return Infinity("-inf" if self > 0 else "inf")

    def __rsub__(self, other: Bound) -> Infinity:
        return -self

    def __mul__(self, other: Bound) -> Bound:
        return self if other > 0 else -self if other < 0 else 0

    __rmul__ = __mul__


INFINITY = Infinity("inf")
EVERYTHING: Interval = (-INFINITY, INFINITY)
EMPTY: Interval = (1, 0)


def meet(x: Interval, y: Interval) -> Interval:
    return max(x[0], y[0]), min(x[1], y[1])


def hull(x: Interval, y: Interval) -> Interval:
    if x[0] > x[1] or y[0] > y[1]:
        return y if x[0] > x[1] else x
    return min(x[0], y[0]), max(x[1], y[1])


def plus(x: Interval, y: Interval, factor: int = 1) -> Interval:
    """The range of x + factor * y."""
    if factor < 0:
        return x[0] + factor * y[1], x[1] + factor * y[0]
    return x[0] + factor * y[0], x[1] + factor * y[1]


def times(x: Interval, y: Interval) -> Interval:
    corners = x[0] * y[0], x[0] * y[1], x[1] * y[0], x[1] * y[1]
    return min(corners), max(corners)


def floor_divide(x: Interval, divisor: int) -> Interval:
    return x[0] // divisor, x[1] // divisor


def solve(x: Interval, factor: int, offset: int = 0) -> Interval:
    """The integers k for which factor * k + offset is in x."""
    low, high = x[0] - offset, x[1] - offset
    if factor < 0:
        low, high, factor = -high, -low, -factor
    return -(-low // factor), high // factor


def bitwise_and(x: Interval, y: Interval) -> Interval:
    """Clearing bits lowers a number, unless the sign bit is among them."""
    if x[0] >= 0 or y[0] >= 0:
        return 0, min(high for low, high in (x, y) if low >= 0)
    lowest = min(x[0], y[0])
    return -(1 << (~lowest).bit_length()) if isinstance(lowest, int) else lowest, max(x[1], y[1])
