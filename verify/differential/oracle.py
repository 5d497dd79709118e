"""Deciding whether a result is right, at a cost near the target's own.

A large product is screened modulo a random prime, or at random points. A screen can miss a wrong
result, with probability under 2^-30, but it never accuses: the exact reference has the last word.
"""

import itertools
import math
from random import Random

from verify.differential.domain import Domain
from verify.differential.notation import in_prose
from verify.differential.references import evaluate, expected
from verify.targets.target import Arguments, Value

SCREENED_BITS = 1 << 14
SCREENED_LENGTH = 256

_PRIME_BITS = 89
_CONFIDENCE_BITS = 30
_MAX_POINTS = 4  # Past this, the exact reference is cheaper.


class Oracle:
    def __init__(self, domain: Domain, seed: int = 0) -> None:
        self.domain = domain
        self.screened = 0  # How many results were accepted on a screen alone.
        self._random = Random(f"oracle {seed}")
        odd = iter(lambda: self._random.getrandbits(_PRIME_BITS) | 1 << _PRIME_BITS | 1, None)
        self._prime = next(filter(self._is_prime, odd))
        # Points say little modulo a composite: Q/2 * (x^2 + x) vanishes at all of them.
        modulus = domain.modulus if domain.kind == "poly-mul" else None
        usable = modulus is None or (modulus.bit_length() <= 1024 and self._is_prime(modulus))
        self._field = (modulus or self._prime) if usable else None

    def accepts(self, arguments: Arguments, actual: Value) -> bool:
        screened = self._screen(arguments, actual)
        if screened is None:
            return not difference(self.domain, expected(self.domain, arguments), actual)
        self.screened += screened
        return screened

    def _screen(self, arguments: Arguments, actual: Value) -> bool | None:
        """None if no screen is cheaper than the reference. False is certain."""
        if self.domain.kind == "int-mul" and isinstance(actual, int):
            a, b = arguments
            if min(a.bit_length(), b.bit_length()) >= SCREENED_BITS:
                p = self._prime
                return bool(a % p * (b % p) % p == actual % p)
        if self.domain.kind == "poly-mul" and isinstance(actual, list):
            a, b = arguments
            if min(len(a), len(b)) >= SCREENED_LENGTH:
                return self._screen_polynomial(a, b, actual)
        return None

    def _screen_polynomial(self, a: list[int], b: list[int], actual: list[int]) -> bool | None:
        field, modulus = self._field, self.domain.modulus
        if field is None:
            return None
        bits_a_point = math.log2(field) - math.log2(len(a) + len(b) + len(actual))
        if bits_a_point * _MAX_POINTS < _CONFIDENCE_BITS:
            return None
        if (
            modulus
            and not self.domain.lazy
            and actual
            and not 0 <= min(actual) <= max(actual) < modulus
        ):
            return False
        count = math.ceil(_CONFIDENCE_BITS / bits_a_point)
        points = (self._random.randrange(field) for _ in range(count))
        return all(evaluate(actual, x, field) == self._product_at(a, b, x, field) for x in points)

    def _product_at(self, a: list[int], b: list[int], x: int, field: int) -> int:
        shifted = evaluate(b, x, field)
        if self.domain.wrap == "none":
            return evaluate(a, x, field) * shifted % field
        # `shifted` runs through the values of x^i b mod f; each step wraps b's top coefficient.
        f = pow(x, len(b), field) + (1 if self.domain.wrap == "negacyclic" else -1)
        total = 0
        for coefficient, top in zip(a, reversed(b), strict=True):
            total += coefficient * shifted
            shifted = (shifted * x - top * f) % field
        return total % field

    def _is_prime(self, n: int) -> bool:
        """Miller-Rabin, with random bases."""
        if n < 5 or n % 2 == 0:
            return n in (2, 3)
        twos = ((n - 1) & (1 - n)).bit_length() - 1
        for _ in range(20):
            x = pow(self._random.randrange(2, n - 1), (n - 1) >> twos, n)
            if x != 1 and all(pow(x, 1 << k, n) != n - 1 for k in range(twos)):
                return False
        return True


def difference(domain: Domain, right: Value, actual: Value) -> str:
    """Where a result first differs from the right one, in words; empty if it is acceptable."""
    if right == actual:
        return ""
    if isinstance(right, int) and isinstance(actual, int):
        if domain.kind == "int-mul":
            return _integer_difference(right, actual)
        return _residue_difference(domain, "the result", right, actual)
    assert isinstance(right, list) and isinstance(actual, list)
    if domain.kind == "search":
        return _match_difference(right, actual)
    if domain.kind == "ntt" and len(right) != len(actual):
        return f"the result has {len(actual)} entries, not {len(right)}"
    wrapped = domain.wrap == "none" and len(right) == 2 * len(actual) - 1 > 1
    # Zeros at the high end do not change a polynomial.
    for index, (x, y) in enumerate(itertools.zip_longest(right, actual, fillvalue=0)):
        if x != y and (found := _residue_difference(domain, f"entry {index}", x, y)):
            lengths = f"the result has {len(actual)} entries, not {len(right)}"
            if wrapped:
                return f"{lengths}; is --wrap missing?"
            return lengths if index >= min(len(right), len(actual)) else found
    return ""


def _integer_difference(right: int, actual: int) -> str:
    if right == -actual:
        return "the sign is wrong"
    error = actual - right
    lowest = (error & -error).bit_length() - 1
    return f"the results first differ at bit {lowest}; actual - expected = {in_prose(error)}"


def _residue_difference(domain: Domain, place: str, right: int, actual: int) -> str:
    if domain.modulus and (actual - right) % domain.modulus == 0:
        outside = f"is congruent to {in_prose(right)} but not reduced; --lazy accepts that"
        return "" if domain.lazy else f"{place}, {in_prose(actual)}, {outside}"
    return f"{place} is {in_prose(actual)}, not {in_prose(right)}"


def _match_difference(right: list[int], actual: list[int]) -> str:
    wrong = set(right) ^ set(actual)
    if not wrong:
        return "the positions are repeated or out of order"
    at = min(wrong)
    return f"the match at {at} is missed" if at in right else f"there is no match at {in_prose(at)}"
