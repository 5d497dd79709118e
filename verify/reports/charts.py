"""Where a plot's points and ticks fall in its picture. The page's template draws them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from verify.kernel.results import Plot

LEFT, RIGHT, TOP, BOTTOM = 58.0, 384.0, 14.0, 196.0
_MOST_TICKS = 6
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

Point = tuple[float, float]


class Axis:
    """Logarithmic in `base` if the values are positive and far apart, else linear."""

    def __init__(self, values: Sequence[float], start: float, end: float, base: int) -> None:
        self.start, self.end = start, end
        low, high = min(values), max(values)
        self.logarithmic = low > 0 and high >= 16 * low
        if self.logarithmic:
            self._base = base
            self._low = math.floor(math.log(low, base) + 1e-9)
            self._high = math.ceil(math.log(high, base) - 1e-9)
            self._step: float = math.ceil((self._high - self._low) / _MOST_TICKS)
        else:
            rough = (high - low or abs(high) or 1) / (_MOST_TICKS - 1)
            unit = 10.0 ** math.floor(math.log10(rough))
            self._step = next(unit * k for k in (1, 2, 5, 10) if unit * k >= rough)
            self._low = math.floor(low / self._step)
            self._high = max(math.ceil(high / self._step), self._low + 1)

    def place(self, value: float) -> float:
        level = math.log(value, self._base) if self.logarithmic else value / self._step
        share = (level - self._low) / (self._high - self._low)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self) -> list[tuple[float, str]]:
        if not self.logarithmic:
            values = [k * self._step for k in range(self._low, self._high + 1)]
            return [(self.place(value), f"{value:g}") for value in values]
        return [
            (self.place(self._base**k), self._power(k))
            for k in range(self._low, self._high + 1, int(self._step))
        ]

    def _power(self, exponent: int) -> str:
        if exponent >= 0 and self._base**exponent < 10_000:
            return str(self._base**exponent)
        return f"{self._base}{str(exponent).translate(_SUPERSCRIPT)}"


@dataclass(frozen=True)
class Chart:
    plot: Plot
    x: Axis
    y: Axis
    measured: list[tuple[Point, Point]]  # Each place, with the values that it stands for.
    theory: list[Point]


def lay_out(plot: Plot) -> Chart | None:
    """None if there is nothing to draw."""
    measured, theory = _finite(plot.measured), _finite(plot.theory)
    if not measured + theory:
        return None
    sizes, counts = zip(*measured, *theory, strict=True)
    x, y = Axis(sizes, LEFT, RIGHT, 2), Axis(counts, BOTTOM, TOP, 10)
    return Chart(
        plot,
        x,
        y,
        [((x.place(size), y.place(count)), (size, count)) for size, count in measured],
        [(x.place(size), y.place(count)) for size, count in theory],
    )


def _finite(points: Sequence[Point]) -> list[Point]:
    return sorted(point for point in points if all(abs(value) < 1e300 for value in point))
