"""A domain as a series of problems: one for each shape of the arguments."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from verify.differential.domain import LAST_LETTER, Domain
from verify.errors import InputError
from verify.kernel.terms import Term, all_of, variable
from verify.proving.front import Symbolic
from verify.targets.target import Arguments, Value, Word

MAX_LENGTH = 1 << 14
MAX_LENGTHS = 256  # For --max-length, which asks for a proof at each pair of lengths.
MAX_BITS = 1 << 16


@dataclass(frozen=True, eq=False)
class Problem:
    domain: Domain
    arguments: tuple[Symbolic, ...]
    bounds: Mapping[Term, tuple[int | None, int | None]]  # Of each variable.
    size: int = 0  # The longest list, when there are several shapes.
    radix: int = 0  # Of limbs, when they stand for an integer.

    @cached_property
    def given(self) -> Term:
        lows = (low <= name for name, (low, _) in self.bounds.items() if low is not None)
        highs = (name <= high for name, (_, high) in self.bounds.items() if high is not None)
        return all_of([*lows, *highs])

    @property
    def operands(self) -> list[list[Term]]:
        return [x if isinstance(x, list) else [x] for x in self.arguments]

    @property
    def origin(self) -> dict[Term, int]:
        """The input that is nearest to zero."""
        return {
            name: max(low or 0, 0) + min(high or 0, 0) for name, (low, high) in self.bounds.items()
        }

    def plain(self, values: Mapping[Term, int]) -> Arguments:
        """The arguments of a real call."""
        lists = [[values[name] for name in operand] for operand in self.operands]
        if self.domain.kind == "search":
            return tuple("".join(map(chr, letters)) for letters in lists)
        return tuple(map(self.result, lists)) if self.domain.signature.scalar else tuple(lists)

    def result(self, entries: Sequence[int]) -> Value:
        """What a real call returns, from the entries of a circuit's value."""
        if not self.domain.signature.scalar:
            return list(entries)
        return sum(entry * self.radix**k for k, entry in enumerate(entries))

    def describe(self) -> str:
        return "at lengths " + " and ".join(str(len(operand)) for operand in self.operands)


def validate(domain: Domain, native: bool) -> None:
    if domain.kind in ("poly-mul", "search") and not domain.longest:
        flags = "--length or --max-length" if domain.kind == "poly-mul" else "--max-length"
        raise InputError(f"a proof of a {domain.kind} needs {flags}")
    if domain.kind == "int-mul" and native and not domain.length:
        raise InputError("a proof of a C int-mul needs --length, the number of limbs")
    limits = {"length": MAX_LENGTH, "max_length": MAX_LENGTHS, "max_bits": MAX_BITS}
    for name, limit in limits.items():
        if (getattr(domain, name) or 0) > limit:
            raise InputError(f"--{name.replace('_', '-')} is past a proof's limit of {limit}")


def shapes(domain: Domain) -> list[tuple[int, int]]:
    """The lengths of the two arguments, shortest first."""
    if not domain.max_length:
        return [(domain.length or 1,) * 2]
    lengths = range(1, domain.max_length + 1)
    if domain.wrap != "none":
        return [(n, n) for n in lengths]
    return sorted(itertools.product(lengths, lengths), key=max)


def problems(domain: Domain) -> Iterator[Problem]:
    bounds = domain.bounds or (0 if domain.unsigned else None, None)
    if domain.kind == "int-mul" and domain.word:
        yield _limbs(domain, Word.named(domain.word).bits)
    elif domain.kind in ("int-mul", "mod-mul"):
        names = variable("a"), variable("b")
        yield Problem(domain, names, dict.fromkeys(names, bounds))
    else:
        if domain.kind == "search":
            bounds = 0, LAST_LETTER[domain.letters]
        for m, n in shapes(domain):
            lists = (_names("a", m),) if domain.kind == "ntt" else (_names("a", m), _names("b", n))
            each = dict.fromkeys(itertools.chain(*lists), bounds)
            yield Problem(domain, lists, each, max(m, n) if domain.max_length else 0)


def _limbs(domain: Domain, bits: int) -> Problem:
    assert domain.length and domain.max_bits
    lists = _names("a", domain.length), _names("b", domain.length)
    widths = [min(bits, max(0, domain.max_bits - k * bits)) for k in range(domain.length)]
    bounds = {
        name: (0, (1 << width) - 1)
        for limbs in lists
        for name, width in zip(limbs, widths, strict=True)
    }
    return Problem(domain, lists, bounds, radix=1 << bits)


def _names(stem: str, count: int) -> list[Term]:
    return [variable(f"{stem}{index}") for index in range(count)]
