"""Plain values that meet a statement's hypotheses: witnesses, and candidate counterexamples."""

import contextlib
import itertools
import math
import random
from collections.abc import Iterator
from typing import Any

from verify.kernel.errors import Rejected
from verify.kernel.evaluation import Assignment, bounds, evaluate
from verify.kernel.polynomials import quotient_ring
from verify.kernel.terms import ENTRY, RING, Term, all_of, split, variables
from verify.provers.smt import find_model

_SEQUENCE_LENGTH = 8
_WITNESS_TRIES = 3000


def is_true(statement: Term, assignment: Assignment) -> bool:
    """False too if it cannot be evaluated."""
    with contextlib.suppress(Rejected):
        return bool(evaluate(statement, assignment))
    return False


def guesses(hypotheses: list[Term], names: list[Term]) -> Iterator[Assignment]:
    """An endless, fixed series, small values first, that respects bounds, roots and inverses."""
    low, high = bounds(hypotheses)
    modulus, fixed = _ring_values(hypotheses)
    generator = random.Random(0)

    def pick(name: Term, trial: int) -> Any:
        if name.sort in ENTRY:
            return tuple(generator.randint(0, 2) for _ in range(_SEQUENCE_LENGTH))
        reach = 4 if trial % 4 < 3 else 4 + min(trial, 12)
        least = low.get(name, min(high.get(name, 0), 0) - (0 if name.sort == RING else reach))
        most = high.get(name, max(least, 0) + reach)
        if trial == 0 or most < least:
            return max(least, min(0, most))
        if trial % 4 == 1:
            return generator.randint(least, min(most, max(least, 0) + reach))
        if trial % 4 == 2:
            return generator.choice([least, most, most])
        return generator.randint(least, most)

    for trial in itertools.count():
        yield Assignment({**{name: pick(name, trial) for name in names}, **fixed}, modulus)


def _ring_values(hypotheses: list[Term]) -> tuple[int, dict[Term, int]]:
    """A prime field that has the root and the inverses; Z if no hypothesis is about the ring."""
    if all(name.sort != RING for name in variables(*hypotheses)):
        return 0, {}
    ring = quotient_ring(hypotheses)
    if (m := ring.characteristic) > 1:
        units = {u: f for u, f in ring.inverses.items() if math.gcd(f.denominator, m) == 1}
        return m, {u: f.numerator * pow(f.denominator, -1, m) % m for u, f in units.items()}
    order = 2 * ring.degree
    denominators = math.prod(inverse.denominator for inverse in ring.inverses.values())
    prime = next(
        p
        for p in itertools.count(order + 1, order)
        if p >= 17 and denominators % p and all(p % d for d in range(2, math.isqrt(p) + 1))
    )
    values = {
        u: f.numerator * pow(f.denominator, -1, prime) % prime for u, f in ring.inverses.items()
    }
    if ring.root is not None:
        values[ring.root] = next(w for w in range(prime) if pow(w, ring.degree, prime) == prime - 1)
    return prime, values


def find_witness(statement: Term) -> Assignment:
    """Values that meet the hypotheses; if none are found, values that the kernel will refuse."""
    hypotheses = split(statement)[0]
    given, names = all_of(hypotheses), variables(*hypotheses)

    def candidates() -> Iterator[Assignment]:
        series = guesses(hypotheses, names)
        yield from itertools.islice(series, 8)
        if (model := find_model(given)) is not None:
            yield model
            yield from itertools.islice(series, _WITNESS_TRIES)

    return next((values for values in candidates() if is_true(given, values)), Assignment({}))
