"""Sizes at which implementations change method, pad, or split unevenly."""

from random import Random


def near_threshold(random: Random, low: int, high: int) -> int:
    """A size in [low, high]: often the greatest, or next to a round number."""
    size = random.randint(low, high)
    power = 1 << size.bit_length() - random.randrange(2)
    match random.randrange(8):
        case 0 | 1:
            return high
        case 2 | 3:
            size = power
        case 4:
            size = power * random.choice((3, 5, 6, 7)) // 4
        case 5:
            size -= size % random.choice((3, 4, 8, 10, 16, 32, 64, 100))
        case _:
            return size
    return min(high, max(low, size + random.choice((-1, 0, 0, 1, 1, 2))))


def two_lengths(random: Random, size: int) -> tuple[int, int]:
    """Two lengths of at most `size`, in one of the relations that multipliers treat apart."""
    nudge = random.choice((-1, 0, 0, 1))
    first = size
    match random.randrange(12):
        case 0 | 1 | 2 | 3:
            second = size
        case 4:
            second = size - random.randint(1, 3)
        case 5:  # Where a balanced split gives way to an unbalanced one.
            parts = random.randint(2, 5)
            second = -(-size * random.randrange(1, parts) // parts) + nudge
        case 6:  # Whole blocks of the shorter length, and a tail.
            second = max(1, size // random.randint(2, 9) - random.randrange(2))
            first = size // second * second + random.choice((-1, 0, 1, 1, 2))
        case 7 | 8:  # The product just fills a transform, or just fails to.
            filled = 1 << size.bit_length()
            filled = filled * 3 // 4 if 4 * size < 3 * filled and random.random() < 0.2 else filled
            filled //= 2 if filled > 2 * size - 1 else 1
            second = filled + 1 - size + random.choice((-1, 0, 1, 1))
            if second < 2 < size:
                first = random.randint(size // 2, size)
                second += size - first
        case 9:
            second = near_threshold(random, 1, min(size, 1 << random.randint(0, size.bit_length())))
        case _:
            second = random.randint(1, size)
    first, second = (min(size, max(1, length)) for length in (first, second))
    return (first, second) if random.getrandbits(1) else (second, first)


def piece_length(random: Random, length: int, pieces: int) -> int:
    """How long the pieces of a split are, by one of the usual roundings."""
    rounded_up = -(-length // pieces)
    padded = 1 << (rounded_up - 1).bit_length()
    return max(1, random.choice((rounded_up, rounded_up, rounded_up, length // pieces, padded)))
