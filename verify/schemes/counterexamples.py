"""Plain inputs on which a scheme goes wrong."""

import itertools
from fractions import Fraction
from random import Random
from typing import Any

from verify.kernel.results import Counterexample, literal
from verify.schemes.proofs import convolution
from verify.schemes.toom import Scheme

_TRIALS = 200


class Inexact(Exception):
    """Its arguments are the number of the division, its dividend and its divisor."""


def run(scheme: Scheme, a: list[int], b: list[int]) -> list[Any]:
    ring, count = (
        scheme.ring,
        itertools.count(-len(scheme.evaluate_a.steps + scheme.evaluate_b.steps)),
    )

    def divide(total: Any, divisor: int) -> Any:
        step = next(count)
        if ring.modulus:
            places, factor = ring.division(divisor)
            return (total % ring.modulus >> places) * factor % ring.modulus
        if ring.kind == "q":
            return Fraction(total, divisor)
        if divisor != 1 and total % divisor:
            raise Inexact(step, total, divisor)
        return total if divisor == 1 else total // divisor

    return scheme.multiply(a, b, divide)


def wrong_product(
    scheme: Scheme, a: list[int], b: list[int], modulus: int
) -> Counterexample | None:
    wanted, actual = (
        [c % modulus if modulus else c for c in cs] for cs in (convolution(a, b), run(scheme, a, b))
    )
    if wanted == actual:
        return None
    k = next(k for k, (x, y) in enumerate(zip(wanted, actual, strict=True)) if x != y)
    shown = [f"[{', '.join(map(str, cs))}]" for cs in (wanted, actual)]
    return Counterexample(arguments(a, b), shown[0], shown[1], note=f"coefficient {k} is wrong")


def arguments(a: list[int], b: list[int]) -> str:
    return literal(([*map(int, a)], [*map(int, b)]))


def wrong_in_lanes(scheme: Scheme, bits: int) -> Counterexample | None:
    random = Random(0)
    for _ in range(_TRIALS):
        a, b = (
            [random.getrandbits(min(bits, scheme.ring.bits)) for _ in range(n)]
            for n in scheme.split
        )
        if found := wrong_product(scheme, a, b, 1 << bits):
            return found
    return None
