"""Specifications of products and transforms in O(n) terms, and their reader.

Each says that C(x) = A(x) B(x), or that C(x) = A(x), for every x with x^n = twist in every ring
with q = 0. In the ring (Z/q)[x] / (x^n - twist), that is a congruence for each coefficient.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass

from verify.kernel.terms import RING, Operand, Term, all_of, any_of, coerce, lift, variable

X = variable("x", RING)
TWISTS = {"cyclic": 1, "negacyclic": -1}


@dataclass(frozen=True, eq=False)
class Identity:
    result: tuple[Term, ...]
    factors: tuple[tuple[Term, ...], ...]  # One or two.
    modulus: int  # 0 over the integers.
    degree: int  # The n of x^n = twist; 0 for a full product.
    twist: int

    @property
    def statement(self) -> Term:
        conditions = [coerce(self.modulus, RING) == 0]
        if self.degree:
            conditions.append(X**self.degree == self.twist)
        value = functools.reduce(Term.__mul__, map(_horner, self.factors))
        return any_of([*(~condition for condition in conditions), _horner(self.result) == value])


def is_product(
    c: Sequence[Operand], a: Sequence[Term], b: Sequence[Term], modulus: int = 0, wrap: str = "none"
) -> Term:
    """c is congruent to the product of a and b, lowest degree first. A wrap is at len(c)."""
    degree, twist = (0, 0) if wrap == "none" else (len(c), TWISTS[wrap])
    if not c:
        raise ValueError("a product has at least one coefficient")
    return Identity(tuple(map(lift, c)), (tuple(a), tuple(b)), modulus, degree, twist).statement


def is_transform(
    c: Sequence[Operand], a: Sequence[Term], points: Sequence[int], modulus: int
) -> Term:
    """c has one block for each point: a modulo x^length - point. For length 1, that is a(point)."""
    length, extra = divmod(len(c), len(points))
    if extra or not length:
        raise ValueError("a transform has the same number of coefficients for each point")
    result, factors = tuple(map(lift, c)), (tuple(a),)
    return all_of(
        Identity(result[k * length : (k + 1) * length], factors, modulus, length, point).statement
        for k, point in enumerate(points)
    )


def read(statement: Term) -> Identity | None:
    """The identity that this states, if any. A guess counts only if it gives the statement back."""
    *negations, equation = statement.args if statement.op == "or" else [statement]
    if equation.op != "eq" or equation.args[0].sort != RING:
        return None
    modulus = degree = twist = 0
    try:
        for negation in negations:
            left, right = negation.args[0].args
            if left.op == "cast":
                modulus = left.args[0].value
            else:
                degree, twist = _exponent(left), right.args[0].value
        result, value = equation.args
        factors = value.args if value.op == "mul" else (value,)
        coefficients = tuple(map(_coefficients, factors))
        guess = Identity(_coefficients(result), coefficients, modulus, degree, twist)
    except (IndexError, ValueError):
        return None
    if type(modulus) is not int or type(twist) is not int or modulus < 0:
        return None
    return guess if guess.statement is statement else None


@functools.lru_cache(maxsize=4)
def _horner(coefficients: tuple[Term, ...]) -> Term:
    value = coerce(0, RING)
    for coefficient in reversed(coefficients):
        value = value * X + coefficient
    return value


@functools.lru_cache(maxsize=4)
def _coefficients(value: Term) -> tuple[Term, ...]:
    coefficients = []
    while value.op != "cast":
        low = lift(0)
        if value.op == "add":
            value, (low,) = value.args[0], value.args[1].args
        coefficients.append(low)
        value = coerce(1, RING) if value is X else value.args[0]
    return (*coefficients, value.args[0])


def _exponent(power: Term) -> int:
    if power is X:
        return 1
    left, right = power.args
    return 2 * _exponent(left) if left is right else _exponent(left) + 1
