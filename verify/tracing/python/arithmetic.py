"""Python's integer operations, where an operand is a term."""

import operator
from collections.abc import Callable
from typing import Any

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import BOOL, INT, RING, Term, ite, lift
from verify.provers import library
from verify.tracing.python.paths import Run
from verify.tracing.python.values import Truth, number, settle

_EXPONENT_LIMIT = 1 << 16


def calculate(run: Run, name: str, x: Any, y: Any) -> Any:
    """A binary operation, by its name in `operator`."""
    if name in ("and", "or", "xor") and lift(x).sort == lift(y).sort == BOOL:
        return settle(getattr(operator, f"__{name}__")(lift(x), lift(y)))
    x, y = number(x), number(y)
    if name == "mul" and type(x) is Term and type(y) is Term:
        for switch, other in ((x, y), (y, x)):  # A product by one of two constants stays linear.
            if switch.op == "ite" and switch.args[1].op == switch.args[2].op == "const":
                return settle(ite(switch.args[0], switch.args[1] * other, switch.args[2] * other))
    if name in ("add", "sub", "mul"):
        return settle(getattr(operator, name)(x, y))
    if name == "pow":
        return settle(_power(run, x, y))
    if name not in _OPERATIONS:
        raise Untraceable("true division of a symbol")
    _only_integers(x, y)
    result = settle(_OPERATIONS[name](run, x, y))
    if type(result) is Term:
        run.places.setdefault(result, run.place)
    return result


def order(name: str, x: Any, y: Any) -> Truth:
    """A comparison, by its name in `operator`."""
    x, y = number(x), number(y)
    if name not in ("eq", "ne"):
        _only_integers(x, y)
    truth: Truth = settle(getattr(operator, name)(lift(x), y))
    return truth


def absolute(run: Run, x: Any) -> Any:
    x = number(x)
    _only_integers(x)
    return run.either(x >= 0, x, -x)


def modular_power(run: Run, base: Any, exponent: Any, modulus: Any) -> Any:
    exponent = run.concrete(exponent, "an exponent")
    if exponent < 0:
        raise Untraceable("the modular inverse of a symbol")
    run.require(modulus != 0, ValueError("the modulus of pow is zero"))
    _only_integers(base, modulus)
    result = 1 % modulus
    for bit in bin(exponent)[2:]:
        result = result * result % modulus
        if bit == "1":
            result = result * number(base) % modulus
    return settle(result)


def bit_length(run: Run, x: Any) -> Any:
    x = number(x)
    _only_integers(x)
    if run.settings.symbolic_lengths:
        return library.bit_length(absolute(run, x))
    size = lift(absolute(run, x))
    low, high = run.settings.oracle.interval(x)
    bound = max(-low, high)
    if not isinstance(bound, int):
        raise Untraceable("the bit length of an unbounded integer")
    run.guard(size <= bound, "an integer longer than was foreseen")

    def between(low: int, high: int) -> Any:
        if low == high:
            return low
        middle = (low + high) // 2
        return ite(size <= (1 << middle) - 1, between(low, middle), between(middle + 1, high))

    return between(0, bound.bit_length())


def _only_integers(*operands: Any) -> None:
    if any(type(operand) is Term and operand.sort == RING for operand in operands):
        raise Untraceable("an operation that a ring element lacks: it has only +, -, *, ** and ==")


def _divisor(run: Run, y: Any) -> Any:
    if not _is_pow2(y):
        run.require(y != 0, ZeroDivisionError("division by zero"))
    return y


def _is_pow2(x: Any) -> bool:
    return type(x) is Term and x.op == "call" and x.value is library.pow2


def _pow2(run: Run, k: Any) -> Any:
    run.require(k >= 0, ValueError("negative shift count"))
    if type(k) is Term and run.settings.symbolic_lengths:
        return library.pow2(k)
    k = run.concrete(k, "a shift count")
    return 1 << max(k, 0)


def _power(run: Run, base: Any, exponent: Any) -> Any:
    _only_integers(exponent)
    if type(exponent) is Term and run.settings.symbolic_lengths:
        run.guard(exponent >= 0, "a negative exponent")
        if type(base) is int and base > 1 and base.bit_count() == 1:
            return library.pow2((base.bit_length() - 1) * exponent)
        return library.power(base, exponent)
    exponent = run.concrete(exponent, "an exponent")
    if not 0 <= exponent <= _EXPONENT_LIMIT:
        raise Untraceable("a negative or huge power of a symbol")
    return base**exponent


def _and(run: Run, x: Any, y: Any) -> Any:
    if x is y:
        return x
    for value, mask in ((x, y), (y, x)):
        if type(mask) is Term and mask.sort == INT:
            if mask.op == "sub" and _is_pow2(mask.args[0]) and mask.args[1] is lift(1):
                return value % mask.args[0]
            if run.settings.oracle.interval(mask) == (-1, 0):
                run.guard((mask >= -1) & (mask <= 0), "a mask that is neither 0 nor -1")
                return ite(mask >= 0, 0, value)
    for value, mask in ((x, y), (y, x)):
        bits = _zero_bits(mask)
        if bits and type(value) is Term:
            low, high = run.settings.oracle.interval(value)
            if low >= 0 and high < 1 << bits:
                run.guard((value >= 0) & (value <= (1 << bits) - 1), "bit fields that overlap")
                return 0
    if type(x) is int or type(y) is int:
        return _masked(y, x) if type(x) is int else _masked(x, y)
    return x & y


def _zero_bits(x: Any, depth: int = 12) -> int:
    """How many of the low bits are zero by the shape of the term alone."""
    x = lift(x)
    if x.op == "const":
        return int((x.value & -x.value).bit_length() - 1) if x.value else _EXPONENT_LIMIT
    if depth and x.op == "mul":
        return sum(_zero_bits(arg, depth - 1) for arg in x.args if arg.op == "const")
    if depth and x.op in ("add", "sub", "ite"):
        first = _zero_bits(x.args[-1], depth - 1)
        return first and min(first, _zero_bits(x.args[-2], depth - 1))
    return 0


def _masked(x: Term, mask: int) -> Any:
    """x & mask, as the sum of the fields that the mask's runs of ones cut out."""
    if mask < 0:
        return x - _masked(x, ~mask)
    total: Any = 0
    while mask:
        unit = mask & -mask
        size = ((mask + unit) & -(mask + unit)) // unit
        total += (x if unit == 1 else x // unit) % size * unit
        mask -= (size - 1) * unit
    return total


_OPERATIONS: dict[str, Callable[[Run, Any, Any], Any]] = {
    "floordiv": lambda run, x, y: x if type(y) is int and y == 1 else x // _divisor(run, y),
    "mod": lambda run, x, y: x % _divisor(run, y),
    "lshift": lambda run, x, y: x * _pow2(run, y),
    "rshift": lambda run, x, y: x if type(y) is int and y == 0 else x // _pow2(run, y),
    "and": _and,
    "or": lambda run, x, y: x + y - _and(run, x, y),
    "xor": lambda run, x, y: x + y - 2 * _and(run, x, y),
}
