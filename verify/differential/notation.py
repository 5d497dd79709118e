"""Integers and arguments as people write them: `2^64 - 2^32 + 1`, `[7] * 4096`."""

import decimal
import itertools
import math
import re
from collections.abc import Sequence

from verify.errors import InputError
from verify.kernel.results import literal
from verify.targets.target import Arguments

MAX_INTEGER_BITS = 1 << 18

_NATURAL = r"(?:0[xX][0-9a-fA-F]+(?:_[0-9a-fA-F]+)*|[0-9]+(?:_[0-9]+)*)"
_POWER = rf"{_NATURAL}(?:\s*(?:\^|\*\*)\s*{_NATURAL})?"
_PRODUCT = rf"{_POWER}(?:\s*\*\s*{_POWER})*"
_SUM = re.compile(rf"[-+]?\s*{_PRODUCT}(?:\s*[-+]\s*{_PRODUCT})*")
_MAX_OPERATORS = 64


def parse_integer(text: str) -> int:
    """A sum of products of powers, in decimal or hex, of at most MAX_INTEGER_BITS bits."""
    shown = repr(text if len(text) <= 40 else text[:37] + "...")
    text = text.replace("\N{MINUS SIGN}", "-").strip()
    too_large = InputError(f"{shown} is past the limit of {MAX_INTEGER_BITS} bits")
    if len(text) > MAX_INTEGER_BITS // 2:
        raise too_large
    if not _SUM.fullmatch(text) or sum(map(text.count, "+-*^")) > _MAX_OPERATORS:
        raise InputError(f"{shown} is not an integer such as 3329, 0xd01 or 2^64-2^32+1")
    total = 0
    for sign, product in re.findall(r"([-+]?)([^-+]+)", "".join(text.replace("**", "^").split())):
        term = -1 if sign == "-" else 1
        for power in product.split("*"):
            base, exponent = map(_natural, power.split("^") if "^" in power else (power, "1"))
            if term.bit_length() + (base.bit_length() - 1) * exponent > MAX_INTEGER_BITS + 1:
                raise too_large
            term *= base ** (exponent if base > 1 else min(exponent, 1))
        total += term
    if total.bit_length() > MAX_INTEGER_BITS:
        raise too_large
    return total


def parse_range(text: str) -> tuple[int, int]:
    low, dots, high = text.partition("..")
    if not dots:
        raise InputError(f"{text[:40]!r} is not a range such as -3328..3328")
    return parse_integer(low), parse_integer(high)


def _natural(digits: str) -> int:
    # Decimal has no limit on the digits that it reads.
    return int(digits, 16) if digits[1:2] in ("x", "X") else int(decimal.Decimal(digits))


def expression(value: object) -> str:
    """Short Python source for an integer, a list of integers or a string."""
    if isinstance(value, int):
        return _integer_expression(value)
    if isinstance(value, list | str):
        return _sequence_expression(value)
    return repr(value)


def call_expression(name: str, arguments: Arguments) -> str:
    return f"{name}({', '.join(map(expression, arguments))})"


def abridged(text: str, width: int = 72) -> str:
    half = (width - 5) // 2
    return text if len(text) <= width else f"{text[:half]} ... {text[-half:]}"


def in_prose(value: int) -> str:
    return abridged(expression(value).replace("**", "^"), 48)


def _integer_expression(value: int) -> str:
    """Long runs of equal bits become signed powers of two: the non-adjacent form."""
    plain = literal(value)
    if value.bit_length() <= 40:
        return plain
    terms: list[str] = []
    rest = value
    while rest.bit_length() > 16:
        if len(terms) >= min(len(plain) // 8, 200):
            return plain
        exponent = (3 * abs(rest)).bit_length() - 2  # Of the nearest power of two.
        terms.append(f"{'-' if rest < 0 else '+'} 2**{exponent}")
        rest += 1 << exponent if rest < 0 else -(1 << exponent)
    if rest:
        terms.append(f"{'-' if rest < 0 else '+'} {abs(rest)}")
    text = " ".join(terms)
    return text[2:] if value > 0 else "-" + text[2:]


def _sequence_expression(items: Sequence[int] | str) -> str:
    """Repeats of a short period are written with `*`."""

    def plain(part: Sequence[int] | str) -> str:
        return ascii(part) if isinstance(part, str) else f"[{', '.join(map(expression, part))}]"

    shortest_run = 16 if isinstance(items, str) else 6
    parts: list[str] = []
    written = position = 0
    while position < len(items):
        period, count = max(
            ((period, _repeats(items, position, period)) for period in (1, 2, 3, 4)),
            key=math.prod,
        )
        if count < 3 or period * count < shortest_run:
            position += 1
            continue
        if written < position:
            parts.append(plain(items[written:position]))
        parts.append(f"{plain(items[position : position + period])} * {count}")
        written = position = position + period * count
    if written < len(items) or not parts:
        parts.append(plain(items[written:]))
    return " + ".join(parts)


def _repeats(items: Sequence[int] | str, start: int, period: int) -> int:
    unit = items[start : start + period]
    starts = itertools.count(start, period)
    return next(n for n, at in enumerate(starts) if items[at : at + period] != unit)
