"""The moves of the search for an interpolation: w_i = α·w_i ± β·w_j, and what each costs.

A register holds a multiple of a primitive row of coefficients. Divisions are put off: a move may
first divide either of its operands, and what is left is divided out at the end. Rows and values
are numbered and every move is remembered, so that replaying a plan costs one look-up a step.
"""

import math
from typing import NamedTuple

from verify.schemes.matrices import Row
from verify.schemes.rings import gcd, split_twos
from verify.schemes.search.rules import Rules

# A move's aim is a column to cancel, or one of these. A row that reads the same from both ends
# lets later moves cancel two entries at once.
SYMMETRIC, ANTISYMMETRIC = -1, -2

_FORBIDDEN = 10**9


class Combination(NamedTuple):
    """p * target + q * source = content * row."""

    p: int
    q: int
    content: int
    row: int


class Move(NamedTuple):
    cost: int
    target: int  # The values that the two registers hold afterwards.
    source: int
    rank: int  # The cost, plus the change in the divisions that are still owed.
    target_divisor: int
    source_divisor: int
    source_factor: int  # The source register keeps this factor, for later moves to share.
    alpha: int
    beta: int


class Moves:
    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.rows: list[Row] = []
        self.supports: list[int] = []
        self.values: list[tuple[int, int]] = []  # The row and the scale of each value.
        self.solved: list[bool] = []
        self.known: dict[tuple[int, int, int], list[Move]] = {}
        self._row_numbers: dict[Row, int] = {}
        self._value_numbers: dict[tuple[int, int], int] = {}
        self._combinations: dict[tuple[int, int], dict[int, Combination]] = {}
        self._aims: dict[tuple[int, int], list[tuple[int, int]]] = {}

    def value(self, entries: Row) -> int:
        content, row = self._primitive(entries)
        return self._value(row, content)

    def owed(self, value: int) -> int:
        """What it costs to turn a solved value into the coefficient itself."""
        row, scale = self.values[value]
        return self._division(row, scale, scale) + (self.rules.weights.add if scale < 0 else 0)

    def aims(self, target: int, source: int) -> list[tuple[int, int]]:
        """(entries cancelled, aim) for each different combination of two rows, the most first."""
        found = self._aims.get((target, source))
        if found is None:
            aims = {how.row: aim for aim, how in self._combine(target, source).items()}
            size = self.supports[target].bit_count()
            gains = ((size - self.supports[row].bit_count(), aim) for row, aim in aims.items())
            found = self._aims[target, source] = sorted(gains, reverse=True)
        return found

    def ways(self, target: int, source: int, aim: int) -> list[Move]:
        """The ways to reach an aim, which differ in their constants; the most promising first."""
        found = self.known.get((target, source, aim))
        if found is None:
            (row, scale), (source_row, source_scale) = self.values[target], self.values[source]
            combination = self._combine(row, source_row).get(aim)
            found = self.known[target, source, aim] = []
            if combination is not None:
                for d, e in _divisor_pairs(scale, source_scale, combination):
                    found += self._moves(target, source, combination, d, e)
                found.sort(key=lambda move: (move.rank, move.cost))
        return found

    def _moves(self, target: int, source: int, how: Combination, d: int, e: int) -> list[Move]:
        """The moves that first divide the target by d and the source by e."""
        rules, price = self.rules, self.rules.divisor_price
        (row, s), (source_row, t) = self.values[target], self.values[source]
        cost = self._division(row, s, d) + self._division(source_row, t, e)
        owed = price(s) + price(t)
        s, t = s // d, t // e
        alpha, beta = _factors(s, t, how)
        scale = alpha * s // how.p * how.content
        if (scale < 0 and min(alpha, beta) < 0) or max(alpha, beta) < 0:
            alpha, beta, scale = -alpha, -beta, -scale
        cost += rules.weights.add + rules.factor_price(alpha) + rules.factor_price(beta)
        result, rank = self._value(how.row, scale), cost + price(scale) - owed
        return [
            Move(
                cost,
                result,
                self._value(source_row, t * kept),
                rank + price(t * kept),
                d,
                e,
                kept,
                alpha,
                beta // kept,
            )
            for kept in dict.fromkeys((type(beta)(1), abs(beta)))
        ]

    def _division(self, row: int, scale: int, divisor: int) -> int:
        if divisor == 1:
            return 0
        rules = self.rules
        if not (rules.negative_shifts or divisor & 1) and (scale < 0 or min(self.rows[row]) < 0):
            return _FORBIDDEN
        return rules.divisor_price(divisor) if math.gcd(divisor, rules.modulus) == 1 else _FORBIDDEN

    def _combine(self, target: int, source: int) -> dict[int, Combination]:
        """What can be made of two rows without filling in a zero of the target."""
        if self.supports[source] & ~self.supports[target]:
            return {}
        found = self._combinations.get((target, source))
        if found is None:
            found = self._combinations[target, source] = {}
            x, y = self.rows[target], self.rows[source]
            ratios = {column: (y[column], -x[column]) for column in range(len(x)) if y[column]}
            ends = [column for column in range(len(x)) if x[column]]
            if len(ends) > 2:
                first, last = ends[0], ends[-1]
                ratios[SYMMETRIC] = (y[last] - y[first], x[first] - x[last])
                ratios[ANTISYMMETRIC] = (y[last] + y[first], -x[first] - x[last])
            made: dict[tuple[int, int], Combination] = {}
            for aim, (p, q) in ratios.items():
                if p and q:
                    common = gcd(p, q) * (-1 if p < 0 else 1)
                    p, q = p // common, q // common
                    if (p, q) not in made:
                        entries = tuple([p * u + q * v for u, v in zip(x, y, strict=True)])
                        if aim < 0 and not _is_mirrored(entries):
                            continue
                        made[p, q] = Combination(p, q, *self._primitive(entries))
                    found[aim] = made[p, q]
        return found

    def _primitive(self, entries: Row) -> tuple[int, int]:
        """The content, and the number of the row that is left, whose first entry is positive."""
        content = gcd(*entries) * (-1 if next(filter(None, entries)) < 0 else 1)
        row = entries if content == 1 else tuple([entry // content for entry in entries])
        if row not in self._row_numbers:
            self._row_numbers[row] = len(self.rows)
            self.rows.append(row)
            support = sum(1 << column for column, entry in enumerate(row) if entry)
            self.supports.append(support)
        return content, self._row_numbers[row]

    def _value(self, row: int, scale: int) -> int:
        number = self._value_numbers.setdefault((row, scale), len(self.values))
        if number == len(self.values):
            self.values.append((row, scale))
            self.solved.append(self.supports[row].bit_count() == 1)
        return number


def _is_mirrored(entries: Row) -> bool:
    """Do its entries that are not 0 read the same from both ends, up to one sign?"""
    kept = [entry for entry in entries if entry]
    return kept[::-1] in (kept, [-entry for entry in kept])


def _factors(s: int, t: int, how: Combination) -> tuple[int, int]:
    """The least α and β that combine registers with the scales s and t as `how` asks."""
    alpha, beta = how.p * t, how.q * s
    common = gcd(alpha, beta)
    return alpha // common, beta // common


def _divisor_pairs(s: int, t: int, how: Combination) -> dict[tuple[int, int], None]:
    """What is worth dividing out of the two operands first."""

    def worthwhile(scale: int, other_factor: int) -> tuple[int, ...]:
        scale, matching = abs(scale), gcd(scale, other_factor)
        odd = split_twos(scale)[1]
        return scale, odd, scale // odd, matching, split_twos(matching)[1]

    one = type(s)(1)
    alpha, beta = _factors(s, t, how)
    pairs = [(one, one), *((d, one) for d in worthwhile(s, beta))]
    pairs += [(one, e) for e in worthwhile(t, alpha)]
    pairs.append((abs(s), abs(t)))
    pairs.append((abs(s), gcd(t, _factors(one, t, how)[0])))
    pairs.append((gcd(s, _factors(s, one, how)[1]), abs(t)))
    return dict.fromkeys(pairs)
