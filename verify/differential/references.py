"""What the right answer is: Python's own numbers, the schoolbook sum and a naive scan."""

import decimal
from collections.abc import Sequence

from verify.differential.domain import Domain
from verify.targets.target import Arguments, Value

_SCHOOLBOOK_LENGTH = 12
_MAX_SLOT_DIGITS = 4000  # Under Python's limit on converting an integer to text.
_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact])


def expected(domain: Domain, arguments: Arguments) -> Value:
    """The right result, reduced to [0, Q) if there is a modulus."""
    if domain.kind == "search":
        text, pattern = arguments
        found = [at for at in range(len(text)) if text.startswith(pattern, at)]
        return next(iter(found), -1) if domain.first else found
    if domain.kind == "ntt":
        return _transform(domain, *arguments)
    a, b = arguments
    if domain.kind != "poly-mul":
        return int(a * b % domain.modulus if domain.modulus else a * b)
    product = convolution(a, b)
    if domain.wrap != "none":
        sign = -1 if domain.wrap == "negacyclic" else 1
        low, high = product[: len(a)], [*product[len(a) :], 0]
        product = [x + sign * y for x, y in zip(low, high, strict=True)]
    return [c % domain.modulus for c in product] if domain.modulus else product


def transform_points(domain: Domain) -> list[int]:
    """Block k of a transform's output is the input modulo x^block - points[k]."""
    assert domain.length and domain.modulus and domain.root is not None
    size = domain.length // domain.block
    indices: Sequence[int] = range(size)
    if domain.order == "bit-reversed":
        indices = [int(f"{k:0{size.bit_length() - 1}b}"[::-1], 2) for k in indices]
    odd = domain.wrap == "negacyclic"
    return [pow(domain.root, 2 * k + 1 if odd else k, domain.modulus) for k in indices]


def evaluate(coefficients: Sequence[int], point: int, modulus: int) -> int:
    value = 0
    for coefficient in reversed(coefficients):
        value = (value * point + coefficient) % modulus
    return value


def convolution(a: Sequence[int], b: Sequence[int]) -> list[int]:
    shorter = min(len(a), len(b))
    bound = shorter * max(1, *map(abs, a)) * max(1, *map(abs, b))
    digits = bound.bit_length() * 31 // 100 + 2  # So that twice the bound fits.
    if shorter <= _SCHOOLBOOK_LENGTH or digits > _MAX_SLOT_DIGITS:
        return schoolbook(a, b)
    return _kronecker(a, b, digits)


def schoolbook(a: Sequence[int], b: Sequence[int]) -> list[int]:
    product = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for k, y in enumerate(b, i):
            product[k] += x * y
    return product


def _kronecker(a: Sequence[int], b: Sequence[int], digits: int) -> list[int]:
    """One product of decimals, which Python multiplies and prints in quasi-linear time."""
    offset = 10**digits // 2  # It keeps every slot positive.

    def offsets(count: int) -> decimal.Decimal:
        return decimal.Decimal(str(offset) * count)

    def pack(values: Sequence[int]) -> decimal.Decimal:
        slots = "".join([str(value + offset).zfill(digits) for value in reversed(values)])
        return _EXACT.subtract(decimal.Decimal(slots), offsets(len(values)))

    count = len(a) + len(b) - 1
    text = str(_EXACT.add(_EXACT.multiply(pack(a), pack(b)), offsets(count))).zfill(count * digits)
    return [int(text[end - digits : end]) - offset for end in range(len(text), 0, -digits)]


def _transform(domain: Domain, a: list[int]) -> list[int]:
    assert domain.modulus
    strands = [a[start :: domain.block] for start in range(domain.block)]
    points = transform_points(domain)
    return [evaluate(strand, point, domain.modulus) for point in points for strand in strands]
