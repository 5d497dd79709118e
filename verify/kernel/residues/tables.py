"""Bit tricks on one small value, such as a constant-time select: run them on all its values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise, repeat
from typing import Any, TypeAlias

from verify.kernel.residues.arithmetic import Arithmetic
from verify.kernel.residues.forms import Bits, Form, add, constant, scale, within
from verify.kernel.terms import INT, MEANING, Term

MAX_VALUES = 1 << 16
MAX_STEPS = 80  # Of one sub-circuit.
MAX_JUMPS = 4
MAX_WORK = 1 << 23  # Operations on plain values, for all tables together.

_MEANING = {**MEANING, "ite": lambda condition, x, y: x if condition else y}

# A sub-circuit's shape: ("range", low, high), ("const", value, count), or an operation and the
# numbers of its arguments' shapes. Copies of one routine share their shapes, and so their tables.
Shape: TypeAlias = tuple[Any, ...]
# The range of a function; then, if it is slope * x + offset but for a few jumps, these three.
Summary: TypeAlias = tuple[tuple[int, int], tuple[int, int, list[tuple[int, int]]] | None]


class Tables:
    def __init__(
        self, arithmetic: Arithmetic, forms: Mapping[Term, Form], order: Sequence[Term]
    ) -> None:
        self.opaque: set[Term] = set()  # Terms that hold a bit trick with no summary yet.
        self._arithmetic, self._forms, self._order = arithmetic, forms, order
        self._position: dict[Term, int] = {}
        self._numbers: dict[Shape, int] = {}
        self._columns: list[list[int]] = []
        self._summaries: dict[int, Summary] = {}
        self._work = 0

    def summarise(self, term: Term, form: Form) -> Form:
        """A better form for the term, if it is a function of one value with a small range."""
        fresh = term.op == "bitand" and any(isinstance(atom, Bits) for atom in form.terms)
        if not (fresh or any(arg in self.opaque for arg in term.args)):
            return form
        if (found := self._sub_circuit(term)) is None:
            return form
        argument, steps = found
        x = self._forms[argument]
        low, high = x.span
        if high - low >= MAX_VALUES or self._work > MAX_WORK:
            return form
        number = self._tabulate(argument, int(low), int(high), steps)
        if number not in self._summaries:
            self._summaries[number] = _summary(int(low), self._columns[number])
        span, line = self._summaries[number]
        if line is None:
            self.opaque.add(term)
            return within(form, span)
        slope, offset, jumps = line
        form = add(scale(x, slope), constant(offset))
        for position, height in jumps:
            form = add(form, self._arithmetic.at_least(x, position), height)
        return within(form, span)

    def _sub_circuit(self, term: Term) -> tuple[Term, list[Term]] | None:
        """The latest value that the term depends on alone, and the steps from there."""
        if not self._position:
            self._position = {each: index for index, each in enumerate(self._order)}
        steps: list[Term] = []
        frontier = {term}
        while frontier and len(steps) < MAX_STEPS:
            step = max(frontier, key=self._position.__getitem__)
            frontier.remove(step)
            if steps and not frontier and step not in self.opaque and step.sort == INT:
                return step, steps[::-1]
            if step.op not in _MEANING or any(arg not in self._position for arg in step.args):
                break
            steps.append(step)
            frontier.update(arg for arg in step.args if arg.op != "const")
        return None

    def _tabulate(self, argument: Term, low: int, high: int, steps: Sequence[Term]) -> int:
        """The number of the column that holds the last step's value for each of the argument's."""

        def column(shape: Shape, values: Iterable[int]) -> int:
            if shape not in self._numbers:
                self._numbers[shape] = len(self._columns)
                self._columns.append(list(values))
                self._work += high - low + 1
            return self._numbers[shape]

        inputs = range(low, high + 1)
        numbers = {argument: column(("range", low, high), inputs)}
        for step in steps:
            for arg in step.args:
                if arg.op == "const":
                    shape = ("const", arg.value, len(inputs))
                    numbers[arg] = column(shape, repeat(arg.value, len(inputs)))
            args = [numbers[arg] for arg in step.args]
            values = map(_MEANING[step.op], *[self._columns[number] for number in args])
            numbers[step] = column((step.op, *args), values)
        return numbers[steps[-1]]


def _summary(low: int, values: Sequence[int]) -> Summary:
    span = int(min(values)), int(max(values))
    rises = [after - before for before, after in pairwise(values)]
    slope = Counter(rises).most_common(1)[0][0] if rises else 0
    jumps = [(x, rise - slope) for x, rise in enumerate(rises, low + 1) if rise != slope]
    return span, (slope, values[0] - slope * low, jumps) if len(jumps) <= MAX_JUMPS else None
