"""Exact integers with cheap bounds: the data of a C run.

A plain `int` or a Word stands for the machine word to which it is congruent, so sums and products
need no wrap. One is made when the bits are read as a number, if the bounds call for it.
A Word is right wherever the path on which it was made is taken and all earlier guards hold.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from verify.kernel.terms import Term, all_of, ite, lift, make
from verify.tracing.c.syntax import Place

Fact: TypeAlias = tuple[Term, int, int]  # A term and its bounds.


class Test(NamedTuple):
    """A statement, with the bounds that follow if it holds and if it fails."""

    term: Term
    yes: tuple[Fact, ...] = ()
    no: tuple[Fact, ...] = ()

    @property
    def opposite(self) -> Test:
        return Test(~self.term, self.no, self.yes)


Truth: TypeAlias = Test | bool


class Word:
    __slots__ = ("cases", "high", "low", "made", "read", "source", "term", "zeros")

    def __init__(self, term: Term, low: int, high: int, zeros: int = 0) -> None:
        self.term, self.low, self.high = term, low, high
        self.zeros = zeros  # How many low bits are known to be zero.
        self.cases: tuple[Test, Number, Number] | None = None  # The same value as a choice.
        self.source: tuple[str, Number, Number] | None = None  # A wrap, quotient or xor.
        self.made: tuple[Place, int] | None = None  # Where it was put in a word, and of what width.
        self.read: tuple[int, bool, Number] | None = None  # Its latest view, to save time.


Number: TypeAlias = Word | int


def term(x: Number) -> Term:
    return x.term if isinstance(x, Word) else lift(x)


def bounds(x: Number) -> tuple[int, int]:
    return (x.low, x.high) if isinstance(x, Word) else (x, x)


def limits(bits: int, signed: bool) -> tuple[int, int]:
    return (-(1 << bits - 1), (1 << bits - 1) - 1) if signed else (0, (1 << bits) - 1)


def _number(value: Term, low: int, high: int, zeros: int = 0) -> Number:
    return low if low == high else Word(value, low, high, zeros)


def _zeros(x: Number) -> int:
    return x.zeros if isinstance(x, Word) else (x & -x).bit_length() - 1 if x else 64


def within(x: Number, low: int, high: int) -> Number:
    """The same value, known to lie in a range. If it cannot, no run gets here and any will do."""
    if not isinstance(x, Word) or (low <= x.low and x.high <= high):
        return x
    low, high = max(low, x.low), min(high, x.high)
    return low if low >= high else copy(x, low, high)


def copy(x: Word, low: int, high: int) -> Word:
    y = Word(x.term, low, high, x.zeros)
    y.cases, y.source, y.made = x.cases, x.source, x.made
    return y


def given(x: Number, facts: tuple[Fact, ...]) -> Number:
    for subject, low, high in facts:
        if isinstance(x, Word) and x.term is subject:
            x = within(x, low, high)
    return x


def negation(test: Truth) -> Truth:
    return not test if isinstance(test, bool) else test.opposite


def both(one: Truth, other: Truth) -> Truth:
    if isinstance(one, bool):
        return one and other
    if isinstance(other, bool):
        return other and one
    return Test(all_of((one.term, other.term)), one.yes + other.yes)


def either(one: Truth, other: Truth) -> Truth:
    return negation(both(negation(one), negation(other)))


def choose(test: Truth, x: Number, y: Number) -> Number:
    if isinstance(test, bool):
        return x if test else y
    if test.term.op == "not":
        return choose(test.opposite, y, x)
    x, y = given(x, test.yes), given(y, test.no)
    (a, b), (c, d), zeros = bounds(x), bounds(y), min(_zeros(x), _zeros(y))
    z = _number(ite(test.term, term(x), term(y)), min(a, c), max(b, d), zeros)
    if isinstance(z, Word) and term(x) is not term(y):
        z.cases = test, x, y
    return z


def _mask(x: Number) -> tuple[Test, int, int] | None:
    """The cases of a value that is one of two constants."""
    if isinstance(x, Word) and x.cases:
        test, yes, no = x.cases
        if isinstance(yes, int) and isinstance(no, int):
            return test, yes, no
    return None


def _by_cases(
    operation: Callable[[Number, Number], Number], test: Test, x: Number, y: Number
) -> Number:
    def case(z: Number, index: int, facts: tuple[Fact, ...]) -> Number:
        if isinstance(z, Word) and z.cases and z.cases[0].term is test.term:
            return z.cases[1] if index else z.cases[2]
        return given(z, facts)

    yes = operation(case(x, 1, test.yes), case(y, 1, test.yes))
    return choose(test, yes, operation(case(x, 0, test.no), case(y, 0, test.no)))


def arithmetic(op: str, x: Number, y: Number) -> Number:
    """The exact `add`, `sub` or `mul`."""
    plain: Callable[[int, int], int] = getattr(operator, op)
    if isinstance(x, int) and isinstance(y, int):
        return plain(x, y)
    left, right = _mask(x), _mask(y)
    for z, mask in ((x, left), (y, right)):
        if mask and term(z).op == "ite":  # So `x + (mask & q)` reads as the branch that it is.
            return _by_cases(lambda u, v: arithmetic(op, u, v), mask[0], x, y)
    (a, b), (c, d) = bounds(x), bounds(y)
    if op == "mul":
        ends, zeros = (a * c, a * d, b * c, b * d), _zeros(x) + _zeros(y)
        low, high = min(ends), max(ends)
    else:
        low, high = (a + c, b + d) if op == "add" else (a - d, b - c)
        zeros = min(_zeros(x), _zeros(y))
    z = _number(make(op, term(x), term(y)), low, high, zeros)
    if isinstance(z, Word):
        if left and isinstance(y, int):
            z.cases = left[0], plain(left[1], y), plain(left[2], y)
        elif right and isinstance(x, int):
            z.cases = right[0], plain(x, right[1]), plain(x, right[2])
    return z


def add(x: Number, y: Number) -> Number:
    return arithmetic("add", x, y)


def subtract(x: Number, y: Number) -> Number:
    return arithmetic("sub", x, y)


def multiply(x: Number, y: Number) -> Number:
    return arithmetic("mul", x, y)


def view(x: Number, bits: int, signed: bool) -> Number:
    """The number that the low bits of x spell."""
    low, high = limits(bits, signed)
    if isinstance(x, int):
        return (x - low) % (1 << bits) + low
    if low <= x.low and x.high <= high:
        return x
    if x.source and x.source[0] == "wrap" and bits <= bounds(x.source[2])[0]:
        return view(x.source[1], bits, signed)
    if x.cases and (x.term.op == "ite" or _mask(x)):
        test, yes, no = x.cases
        if not (_is_choice(yes) or _is_choice(no)):
            return choose(test, view(yes, bits, signed), view(no, bits, signed))
    turns = (x.low - low) >> bits
    if turns == (x.high - low) >> bits:
        return subtract(x, turns << bits)
    half, modulus = -low, 1 << bits
    wrapped = (x.term + half) % modulus - half if signed else x.term % modulus
    y = Word(wrapped, low, high, min(x.zeros, bits))
    y.source = "wrap", x, bits
    return y


def _is_choice(x: Number) -> bool:
    return isinstance(x, Word) and x.term.op == "ite"


def quotient(x: Number, y: Number) -> Number:
    """Rounded down, for y > 0."""
    if isinstance(x, int) and isinstance(y, int):
        return x // max(y, 1)
    if y == 1:
        return x
    (a, b), (c, d) = bounds(x), (max(end, 1) for end in bounds(y))
    low, high = min(a // c, a // d), max(b // c, b // d)
    if low == high:
        return low
    z = Word(term(x) // term(y), low, high)
    if isinstance(y, int):
        z.source = "quotient", x, y
        if high == low + 1 and isinstance(test := at_most(x, high * y - 1), Test):
            z.cases = (test.opposite, high, low) if test.term.op == "not" else (test, low, high)
    return z


def remainder(x: Number, y: Number) -> Number:
    """Of the division rounded down, for y > 0."""
    if isinstance(x, int) and isinstance(y, int):
        return x % max(y, 1)
    (a, b), (c, d) = bounds(x), bounds(y)
    if a >= 0 and b < c:
        return x
    return _number(term(x) % term(y), 0, max(min(d - 1, b) if a >= 0 else d - 1, 0))


def at_most(x: Number, y: Number) -> Truth:
    (a, b), (c, d) = bounds(x), bounds(y)
    if b <= c or a > d:
        return b <= c
    if isinstance(x, int):
        return negation(at_most(y, x - 1))
    if isinstance(y, int):
        if mask := _mask(x):
            return _select(mask[0], mask[1] <= y, mask[2] <= y)
        match x.source:
            case "quotient", dividend, int(divisor):
                return at_most(dividend, (y + 1) * divisor - 1)
            case "wrap", inner, int(bits) if y == (1 << bits - 1) - 1 and a >= 0:
                if between(inner, ~y, y) is True:  # The top bit is a sign.
                    return at_most(0, inner)
        return Test(x.term <= y, ((x.term, a, y),), ((x.term, y + 1, b),))
    yes, no = ((x.term, a, d), (y.term, a, d)), ((x.term, c + 1, b), (y.term, c, b - 1))
    return x.term is y.term or Test(x.term <= y.term, yes, no)


def less(x: Number, y: Number) -> Truth:
    return negation(at_most(y, x))


def between(x: Number, low: int, high: int) -> Truth:
    return both(at_most(low, x), at_most(x, high))


def equal(x: Number, y: Number) -> Truth:
    if isinstance(x, int):
        return x == y if isinstance(y, int) else equal(y, x)
    c, d = bounds(y)
    if x.high < c or d < x.low:
        return False
    if isinstance(y, Word):
        return x.term is y.term or Test(x.term == y.term)
    if x.cases and not (isinstance(x.cases[1], Word) and isinstance(x.cases[2], Word)):
        return _select(x.cases[0], equal(x.cases[1], y), equal(x.cases[2], y))
    if y in (x.low, x.high):
        return between(x, y, y)
    return Test(x.term == y, ((x.term, y, y),))


def _select(test: Test, yes: Truth, no: Truth) -> Truth:
    if isinstance(yes, bool):
        return either(test, no) if yes else both(negation(test), no)
    if isinstance(no, bool):
        return either(negation(test), yes) if no else both(test, yes)
    return either(both(test, yes), both(negation(test), no))


def bitwise(op: str, x: Number, y: Number, bits: int) -> Number:
    """`and`, `or` or `xor`, right in its low `bits` bits."""
    if isinstance(x, int):
        if isinstance(y, int):
            return {"and": x & y, "or": x | y, "xor": x ^ y}[op]
        x, y = y, x
    assert isinstance(x, Word)
    if isinstance(y, int):
        y = view(y, bits, True)
        if y == 0:
            return 0 if op == "and" else x
        if y == -1:
            return subtract(-1, x) if op == "xor" else x if op == "and" else -1
    for z in (x, y):
        if isinstance(z, Word) and z.cases and int in (type(z.cases[1]), type(z.cases[2])):
            return _by_cases(lambda u, v: bitwise(op, u, v, bits), z.cases[0], x, y)
    if op == "and":
        return _conjunction(x, y)
    for u, v in ((x, y), (y, x)):
        if op == "xor" and isinstance(u, Word) and u.source and u.source[0] == "xor":
            for cancelled, left in (u.source[1:], u.source[:0:-1]):
                if term(cancelled) is term(v):
                    return left
        if bounds(v)[0] >= 0 and bounds(v)[1] >> _zeros(u) == 0:  # They share no bit.
            return add(u, v)
    common = term(_conjunction(x, y))
    z = Word(x.term + term(y) - (common if op == "or" else 2 * common), *_span(x, y))
    if op == "xor":
        z.source = "xor", x, y
    return z


def _span(x: Number, y: Number) -> tuple[int, int]:
    """Bounds on any bitwise function of x and y that maps two zeros to zero."""
    ends = (*bounds(x), *bounds(y))
    top = 1 << max(max(end, ~end) for end in ends).bit_length()
    return -top if min(ends) < 0 else 0, top - 1


def _conjunction(x: Word, y: Number) -> Number:
    if isinstance(y, int):
        zeros = _zeros(y)
        run = y >> zeros
        if run & (run + 1) == 0:  # One run of ones: a field.
            field = quotient(x, 1 << zeros)
            field = field if run < 0 else view(field, run.bit_length(), False)
            return multiply(field, 1 << zeros) if zeros else field
    highs = [high for low, high in (bounds(x), bounds(y)) if low >= 0]
    return _number(x.term & term(y), *((0, min(highs)) if highs else _span(x, y)))
