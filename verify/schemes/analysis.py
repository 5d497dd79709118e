"""What each step of a program holds, how large it can be, and what it loses modulo 2^k.

These are findings, not proofs: `verify.schemes.proofs` puts each of them to the kernel.
"""

from collections.abc import Sequence
from typing import NamedTuple

from verify.schemes.matrices import Row
from verify.schemes.programs import Program
from verify.schemes.rings import Ring, split_twos


class Held(NamedTuple):
    """A step's sum and its quotient, as linear forms in the unknowns."""

    total: Row
    value: Row


class Span(NamedTuple):
    """If the unknowns lie in [0, S], a value lies in [low * S, high * S]."""

    low: int
    high: int

    @property
    def magnitude(self) -> int:
        """If they lie in [-S, S], its size is at most this times S."""
        return self.high - self.low


def units(count: int, one: int = 1) -> list[Row]:
    return [tuple(one * (i == k) for i in range(count)) for k in range(count)]


def term_counts(m: int, n: int) -> Row:
    """How many products a_i * b_j each coefficient of an m by n product is the sum of."""
    return tuple(min(k + 1, m, n, m + n - 1 - k) for k in range(m + n - 1))


def held_forms(program: Program, inputs: Sequence[Row]) -> list[Held]:
    """What each step holds, given the form of each input, if its divisions are exact."""
    held = dict(zip(program.inputs, inputs, strict=True))
    found = []
    for step in program.steps:
        total = tuple(entry * 0 for entry in inputs[0])
        for factor, name in step.terms:
            total = tuple(x + factor * y for x, y in zip(total, held[name], strict=True))
        held[step.target] = tuple(entry // step.divisor for entry in total)
        found.append(Held(total, held[step.target]))
    return found


def span(form: Row, counts: Row) -> Span:
    parts = [entry * count for entry, count in zip(form, counts, strict=True)]
    return Span(sum(part for part in parts if part < 0), sum(part for part in parts if part > 0))


def peak(program: Program, inputs: Sequence[int]) -> tuple[int, list[int]]:
    """The largest size of any value, and of each output, given that of each input.

    No cancellation is counted on, so that any analysis of ranges can confirm it.
    """
    sizes, largest = dict(zip(program.inputs, inputs, strict=True)), max(inputs)
    for step in program.steps:
        total = sum(abs(factor) * sizes[name] for factor, name in step.terms)
        sizes[step.target], largest = -(-total // step.divisor), max(largest, total)
    return largest, [sizes[name] for name in program.outputs]


def all_forms(program: Program, inputs: Sequence[Row]) -> list[Row]:
    """Of each input, each term of a sum, and each sum."""
    held, forms = dict(zip(program.inputs, inputs, strict=True)), set(inputs)
    for step, now in zip(program.steps, held_forms(program, inputs), strict=True):
        forms |= {now.total, *(tuple(c * y for y in held[name]) for c, name in step.terms)}
        held[step.target] = now.value
    return sorted(forms)


def shifts_negatives(program: Program, inputs: Sequence[Row]) -> bool:
    """With unknowns that are not negative, can a negative value be divided by an even number?"""
    pairs = zip(program.steps, held_forms(program, inputs), strict=True)
    return any(step.divisor & 1 == 0 and min(held.total) < 0 for step, held in pairs)


def bits_lost(program: Program, ring: Ring | None = None) -> int:
    """How many top bits of the outputs are wrong when every sum is taken modulo 2^k.

    A wrap adds a multiple of 2^k to a sum. Going backwards, `effect[name]` is what a change of 1
    in that value does to each output: a 2-adic number, kept in fixed point. Errors that cancel
    are thus not counted. Given a ring, odd divisors are inverted just as its code inverts them.
    """
    point = sum(split_twos(step.divisor)[0] for step in program.steps)
    modulus = 2 << point
    count = len(program.outputs)
    effect = {name: [0] * count for name in program.outputs}
    for index, name in enumerate(program.outputs):
        effect[name][index] = 1 << point
    seen = 1 << point
    for step in reversed(program.steps):
        if (change := effect.pop(step.target, None)) is None:
            continue
        if step.divisor != 1:
            places, odd = split_twos(step.divisor)
            inverse = ring.division(odd)[1] if ring else pow(odd, -1, modulus << point)
            change = [(entry >> places) * inverse % (modulus << point) for entry in change]
            for entry in change:
                seen |= entry
        for factor, name in step.terms:
            before = effect.get(name, [0] * count)
            effect[name] = [x + factor * y for x, y in zip(before, change, strict=True)]
    return point - split_twos(seen)[0]
