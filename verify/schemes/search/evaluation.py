"""A search for evaluation sequences: each row is built greedily from the values already known."""

import random
from collections.abc import Sequence
from typing import NamedTuple

from verify.schemes.analysis import units
from verify.schemes.matrices import Row
from verify.schemes.programs import Program, Step, names, positive_first
from verify.schemes.rings import gcd
from verify.schemes.search.rules import Rules

_EFFORT = 2500  # The number of trials, times the size of each.
_MOST_TRIALS = 24
_BRANCHES = 3


class _Recipe(NamedTuple):
    """factor * row. Unless the row is known, it is the sum of two parts."""

    cost: int
    factor: int
    row: Row
    parts: tuple["_Recipe", ...] = ()


def search(rows: Sequence[Row], source: str, target: str, rules: Rules) -> Program:
    """The cheapest of some trials, which differ in the order of the rows and in how the values
    at x and -x share their even and odd halves."""
    chance = random.Random(0).random
    length = len(rows[0])
    programs = [Program.of_rows(source, target, rows)]
    for trial in range(max(1, min(_MOST_TRIALS, _EFFORT // (len(rows) * length**2)))):
        builder = _Builder(names(source, length), type(rows[0][0])(1), rules)
        noise = 4 * bool(trial)
        for row in sorted(
            rows, key=lambda r: int(max(map(abs, r))).bit_length() + noise * chance()
        ):
            even, odd = (tuple(x * (i % 2 == k) for i, x in enumerate(row)) for k in (0, 1))
            mirror = tuple(x - y for x, y in zip(even, odd, strict=True))
            if mirror != row and mirror in rows and any(even) and (not trial or chance() < 0.8):
                builder.build(even)
                builder.build(odd)
            builder.build(row)
        programs.append(builder.program(rows, names(target, len(rows))))
    return min(programs, key=lambda program: program.cost.weighted(rules.weights))


def _direction(row: Row) -> tuple[int, Row]:
    content = gcd(*row) * (-1 if next(filter(None, row)) < 0 else 1)
    return content, row if content == 1 else tuple([entry // content for entry in row])


class _Builder:
    def __init__(self, inputs: tuple[str, ...], one: int, rules: Rules) -> None:
        self.inputs, self.one, self.rules = inputs, one, rules
        self.steps: list[Step] = []
        self.known = dict(zip(units(len(inputs), one), inputs, strict=True))
        self.multiples = {row: [(one, row)] for row in self.known}

    def build(self, row: Row) -> None:
        if row not in self.known:
            recipe = self.recipe(row, _BRANCHES)
            term = self.follow(recipe)
            if recipe.factor != 1:
                self.assign(row, [term])

    def follow(self, recipe: _Recipe) -> tuple[int, str]:
        if recipe.row not in self.known:
            self.assign(recipe.row, [self.follow(part) for part in recipe.parts])
        return recipe.factor, self.known[recipe.row]

    def assign(self, row: Row, terms: list[tuple[int, str]]) -> None:
        self.known[row] = f"t{len(self.steps)}"
        self.steps.append(Step(self.known[row], positive_first(terms)))
        content, direction = _direction(row)
        self.multiples.setdefault(direction, []).append((content, row))

    def recall(self, content: int, direction: Row) -> _Recipe | None:
        """A row as a multiple of a known one."""
        recipes = (
            _Recipe(self.rules.factor_price(content // scale), content // scale, row)
            for scale, row in self.multiples.get(direction, ())
            if not content % scale
        )
        return min(recipes, default=None)

    def recipe(self, row: Row, branches: int) -> _Recipe:
        content, direction = _direction(row)
        if known := self.recall(content, direction):
            return known
        sign = self.one * (-1 if content < 0 else 1)
        factors = dict.fromkeys((content, sign) if branches > 1 else (content,))
        return min(
            self.split(factor, tuple(x // factor for x in row), branches) for factor in factors
        )

    def split(self, factor: int, row: Row, branches: int) -> _Recipe:
        """The row as a multiple of a known value, plus a rest that is simpler."""
        price = self.rules.factor_price
        sums, simpler, divisible = [], [], []
        for known in self.known:
            if any(y and not x for x, y in zip(row, known, strict=True)):
                continue
            cancelling = [x // y for x, y in zip(row, known, strict=True) if y and not x % y]
            for beta in dict.fromkeys([*cancelling, self.one, -self.one]):
                rest = tuple([x - beta * y for x, y in zip(row, known, strict=True)])
                if not any(rest):
                    return _Recipe(price(factor * beta), factor * beta, known)
                part = _Recipe(price(beta), beta, known)
                content, direction = _direction(rest)
                if found := self.recall(content, direction):
                    sums.append((part, found))
                elif beta in cancelling:
                    rank = (-rest.count(0), part.cost, abs(content) == 1, sum(map(abs, direction)))
                    simpler.append((rank, part, rest))
                elif abs(content) != 1 and branches > 1:
                    divisible.append((part, rest))
        if not sums:
            rests = [(part, rest) for _, part, rest in sorted(simpler)[:branches]]
            sums = [(part, self.recipe(rest, 1)) for part, rest in rests + divisible[:branches]]
        base = self.rules.weights.add + price(factor)
        return min(_Recipe(base + x.cost + y.cost, factor, row, (x, y)) for x, y in sums)

    def program(self, rows: Sequence[Row], outputs: tuple[str, ...]) -> Program:
        """The steps that the rows need, with each row's value under the name of its output."""
        needed = {self.known[row] for row in rows}
        for step in reversed(self.steps):
            if step.target in needed:
                needed.update(name for _, name in step.terms)
        renamed = {name: name for name in self.inputs}
        copies = []
        for row, output in zip(rows, outputs, strict=True):
            if renamed.setdefault(self.known[row], output) != output:
                copies.append(Step(output, ((1, renamed[self.known[row]]),)))
        kept = [step for step in self.steps if step.target in needed]
        inner = [step.target for step in kept if step.target not in renamed]
        renamed.update(zip(inner, names("t", len(inner)), strict=True))
        steps = [Step(renamed[t], tuple((c, renamed[n]) for c, n in terms)) for t, terms, _ in kept]
        return Program(self.inputs, (*steps, *copies), outputs)
