"""The library's front door: each function picks a method by the size and type of its input."""

import numbers
import operator
from collections.abc import Iterable, Sequence
from typing import Any, overload

from algorithms import kmp
from algorithms.fast.cutoffs import SCHOOLBOOK_PRODUCTS, SHORTEST_TRANSFORM, transform_pays
from algorithms.polynomials import convolution


@overload
def multiply(a: int, b: int) -> int: ...
@overload
def multiply(a: float, b: float) -> float: ...
def multiply(a: float, b: float) -> float:
    """a·b: exact for integers of any size, and correctly rounded for floats."""
    if type(a) is not int or type(b) is not int:
        (x, y), exact = _as_numbers((a, b))
        return multiply(int(x), int(y)) if exact else float(x * y)
    if a.bit_length() < SHORTEST_TRANSFORM or not transform_pays(a, b):
        return a * b
    if not (abs(a) & 0xFFFF and abs(b) & 0xFFFF):  # Trailing zeros need no transform.
        i, j = ((x & -x).bit_length() - 1 for x in (a, b))
        return multiply(a >> i, b >> j) << i + j
    from algorithms.fast import integers

    return integers.multiply(a, b)


@overload
def convolve(a: Iterable[int], b: Iterable[int], modulus: int | None = None) -> list[int]: ...
@overload
def convolve(a: Iterable[float], b: Iterable[float], modulus: None = None) -> list[float]: ...
def convolve(a: Iterable[Any], b: Iterable[Any], modulus: int | None = None) -> list[Any]:
    """The coefficients of the product of two polynomials, lowest first; empty if either is.

    Integers of any size give the exact result, reduced into [0, modulus) if there is a modulus. If
    any entry is a float, all results are floats, each within 10^-13·‖a‖·‖b‖ of the truth unless
    it underflows.
    """
    (x, x_exact), (y, y_exact) = _as_numbers(a), _as_numbers(b)
    exact = x_exact and y_exact
    if modulus is not None:
        modulus = operator.index(modulus)
        if modulus < 1:
            raise ValueError("the modulus must be positive")
        if not exact:
            raise TypeError("a modulus needs integer coefficients")
    if not x or not y:
        return []
    if exact and len(x) * len(y) <= SCHOOLBOOK_PRODUCTS and _are_short(x + y):
        product = convolution(x, y)
        return product if modulus is None else [c % modulus for c in product]
    from algorithms.fast import polynomials

    if exact:
        return polynomials.convolve_integers(x, y, modulus)
    entries: list[float] = polynomials.convolve_floats(x, y).tolist()
    return entries


def find_all(text: Sequence[Any], pattern: Sequence[Any]) -> list[int]:
    """Every position, from 0, at which a pattern that is not empty occurs; overlaps count.

    Strings and bytes are searched by Python's own `find`, and other sequences by KMP.
    """
    if len(pattern) == 0:
        raise ValueError("the pattern is empty")
    if isinstance(text, str | bytes | bytearray) and isinstance(pattern, str | bytes | bytearray):
        return _find_in_string(text, pattern)
    return kmp.find_all(text, pattern)


def _find_in_string(text: Any, pattern: Any) -> list[int]:
    positions: list[int] = []
    position = text.find(pattern)
    while position >= 0:
        positions.append(position)
        if len(positions) > 1 and (period := position - positions[-2]) < len(pattern):
            # As in Galil's rule, an overlapping match needs only its last period compared.
            tail = pattern[-period:]
            while text.startswith(tail, position + len(pattern)):
                position += period
                positions.append(position)
        position = text.find(pattern, position + 1)
    return positions


def _are_short(coefficients: list[int]) -> bool:
    return max(map(int.bit_length, coefficients)) < SHORTEST_TRANSFORM


def _as_numbers(entries: Iterable[Any]) -> tuple[list[Any], bool]:
    """Plain integers or plain floats, and whether they are integers."""
    if not isinstance(entries, list):
        entries = entries.tolist() if hasattr(entries, "tolist") else list(entries)
    assert isinstance(entries, list)
    kinds = set(map(type, entries))
    if kinds <= {int} or kinds == {float}:
        return entries, float not in kinds
    for kind in kinds:
        # A fraction would lose its exactness without a word.
        if not issubclass(kind, numbers.Integral) and (
            issubclass(kind, numbers.Rational) or not issubclass(kind, numbers.Real)
        ):
            raise TypeError(f"expected integers or floats, not {kind.__name__}")
    exact = all(issubclass(kind, numbers.Integral) for kind in kinds)
    return list(map(int if exact else float, entries)), exact
