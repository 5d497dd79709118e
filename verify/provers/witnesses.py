"""Inputs that lean toward the edges."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from random import Random

import numpy as np

from verify.kernel.terms import Term
from verify.provers.batches import Column

Bounds = Mapping[Term, tuple[int | None, int | None]]


def columns(inputs: Sequence[Mapping[Term, int]]) -> dict[Term, Column]:
    return {name: np.array([values[name] for values in inputs], object) for name in inputs[0]}


def samples(bounds: Bounds, random: Random) -> Iterator[dict[Term, int]]:
    """In turn: near zero, anywhere, and at the ends. An open range is cut further out each time."""
    for trial in itertools.count():
        values, reach = {}, 1 << 2 + trial
        for name, (low, high) in bounds.items():
            low = min(high or 0, 0) - reach if low is None else low
            high = max(low, 0) + reach if high is None else high
            if trial % 4 == 0:
                values[name] = min(max(low, 0) + random.randint(0, 1), high)
            elif trial % 4 == 3:
                values[name] = random.choice((low, high, high)) if trial > 3 else high
            else:
                values[name] = random.randint(low, high)
        yield values
