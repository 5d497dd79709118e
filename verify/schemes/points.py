"""Splits and evaluation points: reading them, checking them, and choosing them."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from verify.errors import InputError
from verify.schemes.gf2x import Gf2x
from verify.schemes.rings import Ring, gcd, ratio

MAX_POINTS = 64
MAX_POINT_BITS = 512  # Of all the points together, which bounds the entries of the matrices.

_INFINITY = ("inf", "+inf", "infinity", "oo", "∞")
_RATIONAL = r"[+-]?(?:[0-9]{1,160}(?:/0*[1-9][0-9]{0,160})?|[0-9]{0,40}\.[0-9]{1,40})"
_MONOMIAL = r"(?:[0-9]{1,9}|x(?:\^[0-9]{1,3})?)"


class Point(NamedTuple):
    """p/q in lowest terms, with q >= 0. Infinity is 1/0."""

    p: int
    q: int

    def __str__(self) -> str:
        return ratio(self.p, self.q) if self.q else "inf"

    def difference(self, other: "Point") -> int:
        """The numerator of self - other: what interpolation must divide by."""
        return self.p * other.q - other.p * self.q


def parse_split(text: str) -> tuple[int, int]:
    """`3` or `4x2`."""
    match = re.fullmatch(r"([0-9]{1,9})(?:[x×]([0-9]{1,9}))?", text.strip().lower())
    if not match:
        raise InputError(f"a split is written 3 or 4x2, not {text[:40]!r}")
    return check_split(int(match[1]), int(match[2] or match[1]))


def check_split(m: int, n: int) -> tuple[int, int]:
    if min(m, n) < 1:
        raise InputError(f"each side of a split is at least 1, not {m}x{n}")
    if m + n - 1 > MAX_POINTS:
        raise InputError(f"{m}x{n} needs {m + n - 1} points, over the limit of {MAX_POINTS}")
    return m, n


def parse_points(text: str, ring: Ring) -> tuple[Point, ...]:
    """Points between commas. `±2` and `+-2` stand for 2, -2."""
    words = []
    # Under an ASCII locale, an argument's other bytes arrive as escapes.
    text = text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    for word in text.replace("−", "-").split(","):
        word = word.strip().replace("+-", "±")
        words += [word[1:], f"-{word[1:]}"] if word.startswith("±") else [word]
    return read_points(words, ring)


def read_points(words: Sequence[str], ring: Ring) -> tuple[Point, ...]:
    """Points that can be used together in the ring."""
    if len(words) > MAX_POINTS:
        raise InputError(f"{len(words)} points are over the limit of {MAX_POINTS}")
    points = tuple(_parse_point(word, ring) for word in words)
    if sum(max(abs(p), q).bit_length() for p, q in points) > MAX_POINT_BITS:
        raise InputError(f"the points are over the limit of {MAX_POINT_BITS} bits in all")
    for (i, x), (j, y) in itertools.combinations(enumerate(points), 2):
        if conflict := _conflict(x, y, ring):
            first, second = words[i].strip(), words[j].strip()
            if first == second:
                raise InputError(f"the point {first} is repeated")
            raise InputError(f"the points {first} and {second} {conflict}")
    return points


def _parse_point(word: str, ring: Ring) -> Point:
    plain = re.sub(r"\s*([-+/^()])\s*", r"\1", word.strip().lower().replace("**", "^"))
    if plain in _INFINITY:
        return Point(ring.constant(1), ring.constant(0))
    if ring.kind == "gf2x":
        p, q = parse_gf2x_ratio(plain)
        return Point(p // gcd(p, q), q // gcd(p, q))
    if not re.fullmatch(_RATIONAL, plain):
        raise InputError(f"{word[:40]!r} is not a point: write an integer, a fraction or inf")
    return Point(*Fraction(plain).as_integer_ratio())


def parse_gf2x_ratio(text: str) -> tuple[int, int]:
    """`x^2+1`, `1/x` or `x/(x+1)`, as a numerator and a denominator."""
    polynomial = rf"-?{_MONOMIAL}(?:[+-]{_MONOMIAL})*"
    factor = rf"-?{_MONOMIAL}|\({polynomial}\)"
    if re.fullmatch(rf"{polynomial}|(?:{factor})(?:/(?:{factor}))?", text):
        top, _, bottom = text.partition("/")
        if denominator := _parse_gf2x(bottom or "1"):
            return _parse_gf2x(top), denominator
    raise InputError(f"{text[:40]!r} is not a ratio of polynomials such as x+1 or 1/(x^2+1)")


def _parse_gf2x(text: str) -> Gf2x:
    bits = 0
    for term in re.findall(_MONOMIAL, text):
        bits ^= 1 << int(term[2:] or 1) if term[0] == "x" else int(term) & 1
    return Gf2x(bits)


def _conflict(x: Point, y: Point, ring: Ring) -> str:
    difference = abs(x.difference(y))
    if not (difference % ring.modulus if ring.modulus else difference):
        return f"coincide in {ring}"
    if ring.kind == "mod" and math.gcd(difference, ring.modulus) != 1:
        return f"need a division by {difference}, which is no unit in {ring}"
    return ""


def work_together(points: Sequence[Point], ring: Ring) -> bool:
    return not any(_conflict(x, y, ring) for x, y in itertools.combinations(points, 2))


def check_count(points: Sequence[Point], count: int, user: str) -> None:
    if len(points) != count:
        raise InputError(f"{user} needs {count} points, not {len(points)}")


def small_points(count: int, ring: Ring) -> tuple[Point, ...]:
    """The first points, by height, that can be used together in the ring; infinity comes last."""
    chosen: list[Point] = []
    # If they run out, it is modulo a prime below the count, whose residues all have small heights.
    for point in _by_height(ring, MAX_POINTS):
        if not any(_conflict(point, other, ring) for other in chosen):
            chosen.append(point)
        if len(chosen) == count:
            return tuple(sorted(chosen, key=lambda point: not point.q))
    raise InputError(f"{ring} has only {len(chosen)} points that work together; {count} are needed")


def _by_height(ring: Ring, highest: int) -> Iterator[Point]:
    number = Gf2x if ring.kind == "gf2x" else int
    yield Point(number(0), number(1))
    yield Point(number(1), number(0))
    for high in map(number, range(1, highest + 1)):
        for low in map(number, range(1, int(high) + 1)):
            if gcd(high, low) == 1:
                yield from (Point(high, low), Point(-high, low))
                yield from (Point(low, high), Point(-low, high))
