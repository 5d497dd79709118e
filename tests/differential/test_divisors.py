"""The bounded factoring behind the `factored` families."""

from random import Random

import pytest

from verify.differential.families.divisors import factor_pair


@pytest.mark.parametrize(
    "n", [4, 3**40, 2**64, 2**64 + 1, 1031**3, (2**61 - 1) ** 2, 998244353 * (10**9 + 7)]
)
def test_a_composite_is_split(n):
    for seed in range(20):
        x, y = factor_pair(Random(seed), n)
        assert x * y == n and min(x, y) > 1


@pytest.mark.parametrize(
    "n",
    [1, 2, 3329, 2**255 - 19, (2**89 - 1) * (2**127 - 1), 2**9689 - 1],
    ids=lambda n: f"{n.bit_length()} bits",
)
def test_a_prime_or_a_hard_number_stays_whole(n):
    assert factor_pair(Random(0), n) == (n, 1)
