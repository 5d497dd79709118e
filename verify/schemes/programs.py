"""Straight-line programs: the one form that is searched for, proved, costed and printed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self, TypeVar

from verify.errors import InputError
from verify.schemes.matrices import Row
from verify.schemes.rings import bracket, is_shift

V = TypeVar("V")


class Cost(NamedTuple):
    """Counts of operations, or the weight of each."""

    add: int = 0
    shift: int = 0
    multiply: int = 0
    divide: int = 0

    def weighted(self, weights: "Cost") -> int:
        return sum(count * weight for count, weight in zip(self, weights, strict=True))

    def __str__(self) -> str:
        return ", ".join(f"{count} {name}" for name, count in self._asdict().items())

    @property
    def option(self) -> str:
        """The weights as `--weights` takes them."""
        return ",".join(f"{name}={weight}" for name, weight in self._asdict().items())


WEIGHTS = Cost(add=10, shift=4, multiply=8, divide=16)


def parse_weights(text: str) -> Cost:
    """`add=10,divide=40`; the others keep their defaults."""
    given = {}
    for part in text.split(","):
        name, _, value = (word.strip() for word in part.partition("="))
        if name not in Cost._fields or not (value.isascii() and value.isdigit() and len(value) < 7):
            raise InputError(
                f"{part[:40]!r} is not a weight: write add=10, shift=4, multiply=8 or divide=16, "
                "with an integer below 1000000"
            )
        given[name] = int(value)
    return WEIGHTS._replace(**given)


class Step(NamedTuple):
    """target = (the sum of coefficient * name over the terms) / divisor, with divisor > 0."""

    target: str
    terms: tuple[tuple[int, str], ...]
    divisor: int = 1

    @property
    def cost(self) -> Cost:
        """A constant other than 1 counts once. A sum with no positive term needs a negation."""
        factors = [abs(coefficient) for coefficient, _ in self.terms if abs(coefficient) != 1]
        shifts = sum(map(is_shift, factors))
        divides = not is_shift(self.divisor)
        return Cost(
            add=len(self.terms) - any(coefficient > 0 for coefficient, _ in self.terms),
            shift=shifts + (self.divisor != 1 and not divides),
            multiply=len(factors) - shifts,
            divide=int(divides),
        )

    def __str__(self) -> str:
        return f"{self.target} = {self.expression()}"

    def expression(self, times: str = "*", over: str = "/") -> str:
        total = signed_sum(self.terms, lambda factor, name: f"{bracket(factor)}{times}{name}")
        if self.divisor == 1:
            return total
        return f"{f'({total})' if len(self.terms) > 1 else total} {over} {bracket(self.divisor)}"


def signed_sum(terms: Iterable[tuple[int, str]], product: Callable[[int, str], str]) -> str:
    """Such as `a - 2*b`. `product` spells a term whose factor is 2 or more."""
    text = ""
    for coefficient, name in terms:
        term = name if abs(coefficient) == 1 else product(abs(coefficient), name)
        if text:
            text += f" - {term}" if coefficient < 0 else f" + {term}"
        else:
            text = f"-{term}" if coefficient < 0 else term
    return text or "0"


def positive_first(terms: Iterable[tuple[int, str]]) -> tuple[tuple[int, str], ...]:
    """The terms that are not 0, in an order that needs no negation if there is one."""
    return tuple(sorted((term for term in terms if term[0]), key=lambda term: term[0] < 0))


def names(stem: str, count: int) -> tuple[str, ...]:
    return tuple(f"{stem}{index}" for index in range(count))


@dataclass(frozen=True)
class Program:
    """A linear map. A name may be assigned more than once."""

    inputs: tuple[str, ...]
    steps: tuple[Step, ...]
    outputs: tuple[str, ...]

    @classmethod
    def of_rows(cls, source: str, target: str, rows: Sequence[Row], divisors: Row = ()) -> Self:
        """The plain way to apply a matrix: one sum for each row, and then one division."""
        inputs, outputs = names(source, len(rows[0])), names(target, len(rows))
        steps = []
        for output, row, divisor in zip(outputs, rows, divisors or [1] * len(rows), strict=True):
            terms = positive_first(zip(row, inputs, strict=True))
            steps.append(Step(output, terms[:2]))
            steps += [Step(output, ((1, output), term)) for term in terms[2:]]
            steps[-1] = steps[-1]._replace(divisor=divisor)
        return cls(inputs, tuple(steps), outputs)

    @property
    def cost(self) -> Cost:
        return Cost(*map(sum, zip(*(step.cost for step in self.steps), strict=True)))

    def run(self, values: Sequence[V], divide: Callable[[V, int], V]) -> list[V]:
        """The outputs. `divide` is given the sum and the divisor of every step, in order."""
        held: dict[str, Any] = dict(zip(self.inputs, values, strict=True))
        zero = held[self.inputs[0]] * 0
        for step in self.steps:
            total = zero
            for coefficient, name in step.terms:
                total = total + held[name] * coefficient
            held[step.target] = divide(total, step.divisor)
        return [held[name] for name in self.outputs]
