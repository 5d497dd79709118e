"""Factors of a modulus or of a machine's limit, which no choice of digits would hit.

SymPy could find them, but importing it would take a large part of a hunt's time.
"""

import functools
import math
from random import Random

# Widths of integer words, signed or not, and of floating-point significands.
_LIMIT_BITS = (15, 16, 24, 30, 31, 32, 52, 53, 62, 63, 64, 113, 127, 128)
_TRIAL_LIMIT = 1 << 10
_MAX_SPLIT_BITS = 2048
_RHO_STEPS = 1 << 18  # For two words: enough for most factors of 32 bits, in a tenth of a second.
_RHO_BATCH = 64


def factor_pair(random: Random, n: int) -> tuple[int, int]:
    """Two numbers whose product is n; neither is 1, if a factor of n can be found."""
    parts = _factors(n) or (1,)
    x = math.prod(random.sample(parts, random.randint(1, max(1, len(parts) - 1))))
    return x, n // x


def limit_pair(random: Random, bits: int) -> tuple[int, int]:
    """Two numbers whose product is at or next to a machine's limit of at most 2^bits."""
    width = random.choice([width for width in _LIMIT_BITS if width <= bits] or [max(2, bits)])
    return factor_pair(random, (1 << width) + random.choice((-2, -1, -1, 0, 1, 1, 2)))


def is_likely_prime(n: int) -> bool:
    """Fermat's test, for n above 11."""
    return all(pow(base, n - 1, n) == 1 for base in (2, 3, 5, 7, 11))


@functools.lru_cache(maxsize=256)
def _factors(n: int) -> tuple[int, ...]:
    """Their product is n. The effort is counted, not timed, so every machine finds the same."""
    found = []
    for p in range(2, _TRIAL_LIMIT):
        power = p
        while n % p == 0:
            # The steps grow, since a modulus may be a very high power.
            power = power if n % power == 0 else p
            found.append(power)
            n //= power
            power *= power
    return (*found, *_large_factors(n))


def _large_factors(n: int) -> list[int]:
    if n == 1:
        return []
    if n.bit_length() > _MAX_SPLIT_BITS or is_likely_prime(n):
        return [n]
    x = _near_root(n) or _rho(n)
    return [*_large_factors(x), *_large_factors(n // x)] if x else [n]


def _near_root(n: int) -> int | None:
    """One step of Fermat's method, which splits squares and products of close primes."""
    middle = math.isqrt(n - 1) + 1
    gap = math.isqrt(middle * middle - n)
    return middle - gap if middle * middle - gap * gap == n else None


def _rho(n: int) -> int | None:
    """Pollard's method, with Brent's search for the cycle."""
    anchor = x = 2
    for batch in range(1, _RHO_STEPS // _RHO_BATCH // (-(-n.bit_length() // 128)) ** 2 + 1):
        product, gaps = 1, []
        for _ in range(_RHO_BATCH):
            x = (x * x + 1) % n
            gaps.append(x - anchor)
            product = product * gaps[-1] % n
        if math.gcd(product, n) > 1:
            return next((d for gap in gaps if 1 < (d := math.gcd(gap, n)) < n), None)
        if batch.bit_count() == 1:
            anchor = x
    return None
