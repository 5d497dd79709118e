"""Integers to and from text in less than quadratic time, whatever Python's limit on digits."""

import decimal
from functools import cache

from algorithms import multiply

_PLAIN_DIGITS = 600  # Python's limit on digits cannot be set below 640.
_PLAIN_BITS = 1900


def from_text(text: str) -> int:
    """An optional sign, then decimal digits or 0x and hex digits."""
    if "x" in text[:3].lower():
        return int(text, 16)
    if len(text) <= _PLAIN_DIGITS:
        return int(text)

    @cache
    def five_to(k: int) -> int:
        if k <= _PLAIN_DIGITS:
            return int(5**k)
        return multiply(five_to(k // 2), five_to(k // 2)) * (5 if k % 2 else 1)

    def value(start: int, stop: int) -> int:
        if stop - start <= _PLAIN_DIGITS:
            return int(text[start:stop])
        k = (stop - start) // 2
        return (multiply(value(start, stop - k), five_to(k)) << k) + value(stop - k, stop)

    size = value(int(text[0] in "+-"), len(text))
    return -size if text[0] == "-" else size


def to_decimal(number: int) -> str:
    """Split in binary, and join in `decimal`, whose products are fast: so nothing is divided."""
    if number.bit_length() <= _PLAIN_BITS:
        return str(number)
    exact = decimal.Context(decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact])

    @cache
    def two_to(k: int) -> decimal.Decimal:
        if k <= _PLAIN_BITS:
            return decimal.Decimal(1 << k)
        return exact.multiply(exact.multiply(two_to(k // 2), two_to(k // 2)), 1 + k % 2)

    def value(part: int, bits: int) -> decimal.Decimal:
        if bits <= _PLAIN_BITS:
            return decimal.Decimal(part)
        k = bits // 2
        return exact.fma(value(part >> k, bits - k), two_to(k), value(part & (1 << k) - 1, k))

    return "-" * (number < 0) + str(value(abs(number), number.bit_length()))
