"""Single natural numbers whose digits provoke carries, borrows and ties."""

import functools
import math
from collections.abc import Callable, Sequence
from random import Random

from verify.differential.families.sizes import piece_length

# A shape gives a number of at most `length` digits in a base.
Shape = Callable[[Random, int, int], int]

_WORDS = (64, 64, 64, 64, 32, 32, 32, 32, 16, 16, 8, 30)
_REDUCED_RADICES = (
    1,
    4,
    12,
    13,
    14,
    15,
    20,
    24,
    26,
    28,
    29,
    31,
    48,
    51,
    52,
    56,
    58,
    60,
    62,
    63,
    128,
)
_DECIMAL_DIGITS = (1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 18, 19)
_MAX_DECIMAL_BITS = 1 << 17  # Past this, building a decimal number costs more than the test.
_MAX_DRAWN_DIGITS = 2048  # Longer numbers repeat their digits.


def any_base(random: Random, bits: int) -> int:
    """A limb base that implementations use, small enough for `bits` to hold a limb."""
    roll = random.random()
    if roll < 0.08 and bits <= _MAX_DECIMAL_BITS:
        base: int = 10 ** random.choice(_DECIMAL_DIGITS)
    else:
        base = 1 << random.choice(_REDUCED_RADICES if roll < 0.25 else _WORDS)
    return base if (base - 1).bit_length() <= bits else 1 << bits


def digits_in(bits: int, base: int) -> int:
    return max(1, int(bits / math.log2(base)))


def power(base: int, exponent: int) -> int:
    return int(base**exponent if base & base - 1 else 1 << (base.bit_length() - 1) * exponent)


def join(digits: Sequence[int], base: int) -> int:
    """The number with these digits, lowest first."""
    if len(digits) <= 16:
        return functools.reduce(lambda high, low: _shift(high, base, 1) + low, digits[::-1], 0)
    half = len(digits) // 2
    return join(digits[:half], base) + _shift(join(digits[half:], base), base, half)


def repeat(digits: Sequence[int], base: int, length: int) -> int:
    """The number of `length` digits that repeats these."""
    if length <= len(digits):
        return join(digits[:length], base)
    count, rest = divmod(length, len(digits))
    block, value, filled = join(digits, base), 0, 0
    for bit in f"{count:b}":
        value, filled = value + _shift(value, base, filled), 2 * filled
        if bit == "1":
            value, filled = value + _shift(block, base, filled), filled + len(digits)
    return value + _shift(join(digits[:rest], base), base, filled)


def _shift(value: int, base: int, places: int) -> int:
    if base & base - 1:
        return value * power(base, places)
    return value << (base.bit_length() - 1) * places


@functools.lru_cache(maxsize=256)
def edge_digits(base: int) -> tuple[int, ...]:
    """Digits whose sums, doubles, products or quotients land beside a multiple of the base."""
    half, root, third = base // 2, math.isqrt(base), base // 3
    edges = (0, 0, 1, 2, -1, -1, -1, -2, -3, half, half, half - 1, half + 1, root, root - 1, -root)
    rarer = (root + 1, third, third + 1, 2 * third, 2 * third + 1, base // 5, base // 4, -base // 4)
    return tuple(digit % base for digit in (*edges, *edges, *rarer, math.isqrt(base * half)))


def uniform(random: Random, base: int, length: int) -> int:
    return random.randrange(power(base, length - 1), power(base, length))


def full(random: Random, base: int, length: int) -> int:
    return max(0, power(base, length) - random.choice((1, 1, 1, 1, 2, 3, base)))


def edges(random: Random, base: int, length: int) -> int:
    """Digits from a few edge values, sometimes among random ones."""
    pool = random.choices(edge_digits(base), k=random.choice((2, 3, 4, 12)))
    pool += [random.randrange(base) for _ in range(random.choice((0, 0, 1, len(pool))))]
    digits = random.choices(pool, k=min(length, _MAX_DRAWN_DIGITS))
    digits[-1] = digits[-1] or random.choice((1, base - 1))
    return repeat(digits, base, length)


def runs(random: Random, base: int, length: int) -> int:
    """Long runs of ones and zeros, which start at any bit or at limb boundaries."""
    if base & base - 1 == 0 and random.getrandbits(1):
        base, length = 2, length * (base.bit_length() - 1)
    count = min(length, random.choice((1, 2, 3, 5, 9, 24)))
    cuts = [length, *sorted(random.sample(range(length), count), reverse=True)]
    powers = [power(base, cut) for cut in cuts]
    return sum(powers[::2]) - sum(powers[1::2])


def sparse(random: Random, base: int, length: int) -> int:
    """One bit or digit, or a very few."""

    def term(place: int) -> int:
        bit = 1 << random.randrange((base - 1).bit_length())
        return _shift(random.choice((1, 1, bit, bit, base // 2, base - 1)), base, place)

    top = length - 1 if random.getrandbits(1) else random.randrange(length)
    places = [
        random.choice((0, random.randint(0, top))) for _ in range(random.choice((0, 0, 1, 2)))
    ]
    value = term(top) + sum(random.choice((1, 1, -1)) * term(place) for place in places)
    return abs(value) % power(base, length)


def periodic(random: Random, base: int, length: int) -> int:
    pool = (*edge_digits(base), random.randrange(base), random.randrange(base))
    return repeat(random.choices(pool, k=random.choice((1, 1, 2, 2, 3, 4))), base, length)


def holed(random: Random, base: int, length: int) -> int:
    """Random, but for one stretch of zeros or of full digits."""
    start, end = sorted(
        random.choice((0, length, *random.choices(range(length), k=3))) for _ in "ab"
    )
    stretch = random.choice((0, power(base, end - start) - 1))
    high = uniform(random, base, length - end) if end < length else 0
    return (
        random.randrange(power(base, start))
        + _shift(stretch, base, start)
        + _shift(high, base, end)
    )


def tied(random: Random, base: int, length: int, pieces: int, step: int) -> int:
    """Pieces of `step` digits that are zero, equal, nearly equal, or cancel at a Toom point."""
    limit = power(base, step)

    def fresh() -> int:
        if step >= 4 and random.random() < 0.15:  # The same, one level of recursion down.
            return tied(random, base, step, pieces, piece_length(random, step, pieces))
        return random.choice((uniform, uniform, full, edges, runs, sparse))(random, base, step)

    def nudge() -> int:
        return random.choice((0, 0, 0, 1, -1, power(base, random.randrange(step))))

    parts = [fresh()]
    for _ in range(-(-length // step) - 1):
        other = random.choice(parts)
        related = (0, other + nudge(), other + nudge(), limit - other - nudge(), limit - 1)
        parts.append(random.choice(related) % limit if random.random() < 0.7 else fresh())
    random.shuffle(parts)
    top = power(base, length - step * (len(parts) - 1))
    parts[-1] = parts[-1] % top or random.choice((1, top - 1))
    if len(parts) > 1 and random.getrandbits(1):
        _cancel(random, parts, limit, nudge())
    return join(parts, limit)


def _cancel(random: Random, parts: list[int], limit: int, nudge: int) -> None:
    """Change one piece so that the value at 1, -1, ±2 or ±1/2 is near a multiple of the limit."""
    point = random.choice((-1, -1, -1, 1, 2, -2))
    weights = [point**index for index in range(len(parts))][:: random.choice((1, -1))]
    index = random.randrange(len(parts) - 1)
    if point < 0 and random.getrandbits(1):  # Leave room, so that the value can be exactly zero.
        parts[:] = [part // (2 * len(parts)) or part for part in parts]
    rest = (
        sum(w * part for w, part in zip(weights, parts, strict=True))
        - weights[index] * parts[index]
    )
    parts[index] = (nudge - rest) // weights[index] % limit


SHAPES: Sequence[Shape] = (uniform, uniform, full, full, edges, runs, sparse, periodic, holed)


def any_shape(random: Random, base: int, length: int) -> int:
    return random.choice(SHAPES)(random, base, length)
