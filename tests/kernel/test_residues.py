"""The rule `residues` against evaluation at every value, on random circuits."""

import itertools
from random import Random

import pytest

from verify import between, implies, integers, ite
from verify.kernel import residues
from verify.kernel.evaluation import Assignment, evaluate
from verify.kernel.terms import lift

a, b = integers("a b")


def circuit(random):
    pool = [a, b, a * b]
    for _ in range(random.randint(2, 9)):
        x, y, z = (random.choice(pool[-4:]) for _ in range(3))
        c = random.choice([1, 2, 3, 4, 5, 7, 8, 16, -3])
        pool.append(
            random.choice(
                [x + y, x - y, x * c + y, x // c, x % c, x & c, x & y, x * y % 16, (x + 8) % 16 - 8]  # noqa: RUF005
                + [
                    ite(x >= c, x - c, x),
                    ite(x == 0, 0, y),
                    ite((x < y) | (z == c), y, z),
                    x + (x // 64 & c),
                ]
            )
        )
    return lift(pool[-1])


@pytest.mark.parametrize("seed", range(8))
def test_what_it_proves_is_true(seed):
    random, proved = Random(seed), 0
    for _ in range(60):
        low, term = random.choice([0, 0, -4]), circuit(random)
        inputs = list(itertools.product(range(low, 7), repeat=2))
        values = [evaluate(term, Assignment({a: x, b: y})) for x, y in inputs]
        given = between(low, [a, b], 6)
        claims = [(term <= max(values) - 1, False), (term >= min(values) + 1, False)]
        for q, (other, meaning) in itertools.product(
            [2, 3, 7, 8], [(a, lambda x, y: x), (a * b, int.__mul__)]
        ):
            holds = all((v - meaning(*xy)) % q == 0 for v, xy in zip(values, inputs, strict=True))
            claims.append(((term - other) % q == 0, holds))
        for claim, holds in claims:
            accepted = residues.analyse(implies(given, claim)).proved
            assert holds or not accepted, claim
            proved += accepted
    assert proved
