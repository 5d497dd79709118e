"""The check on each floating-point product, which stands behind the error bound."""

import operator
import warnings
from collections.abc import Callable
from typing import Any
from unittest import mock

import numpy as np

from algorithms.fast import integers, polynomials, residues, transform
from theorems.fast.products import schoolbook, signed_list
from verify import Claim, expect

check = Claim(
    "fast.check",
    "Each product is checked modulo a random prime of 30 bits. If the transform is wrong, the "
    "check fails, and an exact method gives the product.",
    math=r"A(x)\,B(x) \equiv C(x) \pmod p",
    about=[residues.random_prime, residues.evaluate, residues.report_failure],
)


def draws_primes(count: int) -> bool:
    from sympy import isprime

    drawn = {residues.random_prime.__wrapped__() for _ in range(count)}
    return len(drawn) > count // 2 and all(isprime(p) and p.bit_length() == 30 for p in drawn)


def value(length: int, x: int, prime: int) -> int:
    return residues.evaluate(np.array(signed_list(length, 61, length)), x, prime)


@check.test("200 draws of the prime; values of polynomials of up to 20,000 terms")
def the_prime_and_the_values() -> None:
    expect(draws_primes, (200,), True)
    x, prime = 2**30 - 99, 2**30 - 35
    for length in (1, 16, 17, 1000, 20_000):
        total = 0
        for c in reversed(signed_list(length, 61, length)):
            total = (total * x + c) % prime
        expect(value, (length, x, prime), total)


def off_by_one(a: Any, b: Any) -> list[transform.Floats]:
    sums = transform.convolve_limbs(a, b)
    sums[0][5] += 1
    return sums


def with_a_wrong_transform(function: Callable[..., Any], fallback: bool) -> Callable[..., Any]:
    def product_and_warnings(*operands: Any) -> tuple[Any, int]:
        with (
            mock.patch.object(integers, "convolve_limbs", off_by_one),
            mock.patch.object(polynomials, "convolve_limbs", off_by_one),
            warnings.catch_warnings(record=True, action="always") as said,
        ):
            return function(*operands, fallback=fallback), len(said)

    return product_and_warnings


@check.test("a transform that is off by 1 in one entry, with the fallback on and off")
def a_planted_error() -> None:
    """The error is a power of 2, or of the point, so no draw of the prime can miss it."""
    cases: list[tuple[Callable[..., Any], Callable[..., Any], tuple[Any, ...]]] = [
        (integers.multiply, operator.mul, (3**500, -(5**400))),
        (polynomials.convolve_integers, schoolbook, (*[signed_list(250, 30, 1)] * 2, 998244353)),
    ]
    for function, reference, operands in cases:
        expect(with_a_wrong_transform(function, True), operands, (reference(*operands), 1))
        expect(with_a_wrong_transform(function, False), operands, residues.InexactProduct)
