"""LLVM's integer instructions on symbolic words, with a guard for each way to be undefined."""

from verify.kernel.circuits import Untraceable
from verify.tracing.c import words
from verify.tracing.c.flow import DIVISION, OVERFLOW, SHIFT
from verify.tracing.c.state import State
from verify.tracing.c.syntax import BITWISE
from verify.tracing.c.words import Number, Truth, Word

Flags = frozenset[str]

_WRAPS = (("nuw", False, "unsigned overflow where the IR forbids it"), ("nsw", True, OVERFLOW))


def binary(state: State, op: str, flags: Flags, bits: int, x: Number, y: Number) -> Number:
    if op in BITWISE:
        if "disjoint" in flags:
            common = words.view(words.bitwise("and", x, y, bits), bits, False)
            state.require(words.equal(common, 0), "shared bits in an `or disjoint`")
        return words.bitwise(op, x, y, bits)
    if op in ("add", "sub", "mul"):
        return _arithmetic(state, op, flags, bits, x, y)
    if op in ("shl", "lshr", "ashr"):
        return _shift(state, op, flags, bits, x, y)
    return _division(state, op, flags, bits, x, y)


def _arithmetic(state: State, op: str, flags: Flags, bits: int, x: Number, y: Number) -> Number:
    result = None
    for flag, signed, what in _WRAPS:
        if flag in flags:
            exact = words.arithmetic(op, state.view(x, bits, signed), state.view(y, bits, signed))
            result = state.fit(exact, bits, signed, what)
    if result is None:
        result = words.arithmetic(op, _tame(x, bits), _tame(y, bits))
        result = _made(state, result, bits)
    return result


def _tame(x: Number, bits: int) -> Number:
    """A small representative: a constant near zero, and a wrap before bounds grow without end."""
    if isinstance(x, int):
        return words.view(x, bits, True)
    return words.view(x, bits, False) if max(-x.low, x.high) >> 4 * bits else x


def _made(state: State, x: Number, bits: int) -> Number:
    if isinstance(x, Word):
        x = words.copy(x, x.low, x.high)
        x.made = state.place, bits
    return x


def _shift(state: State, op: str, flags: Flags, bits: int, x: Number, y: Number) -> Number:
    y = state.view(y, bits, False)
    state.require(words.at_most(y, bits - 1), SHIFT)
    low, high = words.bounds(words.within(y, 0, bits - 1))
    if low < high and flags:
        raise Untraceable(f"`{op} {min(flags)}` by an amount that depends on the input")
    result = _shift_by(state, op, flags, bits, x, high)
    for amount in reversed(range(low, high)):
        shifted = _shift_by(state, op, flags, bits, x, amount)
        result = words.choose(words.at_most(y, amount), shifted, result)
    return result


def _shift_by(state: State, op: str, flags: Flags, bits: int, x: Number, amount: int) -> Number:
    if op == "shl":
        result = _made(state, words.multiply(_tame(x, bits), 1 << amount), bits)
        for flag, signed, _ in _WRAPS:
            if flag in flags:
                exact = words.multiply(state.view(x, bits, signed), 1 << amount)
                result = state.fit(exact, bits, signed, SHIFT)
        return result
    x = state.view(x, bits, op == "ashr")
    if "exact" in flags:
        state.require(words.equal(words.remainder(x, 1 << amount), 0), "an inexact `exact` shift")
    return words.quotient(x, 1 << amount)


def _division(state: State, op: str, flags: Flags, bits: int, x: Number, y: Number) -> Number:
    signed = op.startswith("s")
    x, y = state.view(x, bits, signed), state.view(y, bits, signed)
    state.require(words.negation(words.equal(y, 0)), DIVISION)
    if signed:
        least = words.limits(bits, True)[0]
        state.require(
            words.negation(words.both(words.equal(x, least), words.equal(y, -1))), DIVISION
        )
    if "exact" in flags:
        state.require(words.equal(_truncated("rem", x, y), 0), "an inexact `exact` division")
    return _truncated(op[1:], x, y)


def _truncated(op: str, x: Number, y: Number) -> Number:
    """C rounds a quotient toward zero, and gives a remainder the sign of the dividend."""
    operation = words.quotient if op == "div" else words.remainder
    (low, high), divisor = words.bounds(x), absolute(y)
    result = operation(words.within(x, 0, high), divisor) if high >= 0 else 0
    if low < 0:
        magnitude = operation(words.subtract(0, words.within(x, low, -1)), divisor)
        result = words.choose(words.less(x, 0), words.subtract(0, magnitude), result)
    return _with_sign(y, result) if op == "div" else result


def absolute(x: Number) -> Number:
    low, high = words.bounds(x)
    return words.within(_with_sign(x, x), 0, max(-low, high))


def _with_sign(sign: Number, x: Number) -> Number:
    negative = words.less(sign, 0)
    return x if negative is False else words.choose(negative, words.subtract(0, x), x)


def cast(state: State, op: str, flags: Flags, source: int, bits: int, x: Number) -> Number:
    if op == "trunc":
        for flag, signed, what in _WRAPS:
            if flag in flags:
                state.fit(state.view(x, source, signed), bits, signed, what)
        return _made(state, x, bits)
    if "nneg" in flags:
        state.require(words.at_most(0, state.view(x, source, True)), "a negative `zext nneg`")
    return state.view(x, source, op == "sext")


def compare(state: State, predicate: str, flags: Flags, bits: int, x: Number, y: Number) -> Truth:
    if "samesign" in flags:
        signs = (words.quotient(words.view(z, bits, False), 1 << bits - 1) for z in (x, y))
        state.require(words.equal(*signs), "different signs in an `icmp samesign`")
    if predicate in ("eq", "ne"):
        signed = any(isinstance(z, Word) and z.low < 0 for z in (x, y))
        same = words.equal(words.view(x, bits, signed), words.view(y, bits, signed))
        return same if predicate == "eq" else words.negation(same)
    signed = predicate.startswith("s")
    x, y = state.view(x, bits, signed), state.view(y, bits, signed)
    x, y = (y, x) if predicate[1] == "g" else (x, y)
    return words.at_most(x, y) if predicate[2] == "e" else words.less(x, y)


def truth(x: Number) -> Truth:
    """What a value of type i1 says."""
    return words.negation(words.equal(words.view(x, 1, False), 0))
