"""Families for `int-mul`."""

import math
from random import Random

from verify.differential.domain import Domain
from verify.differential.families import limbs
from verify.differential.families.divisors import limit_pair
from verify.differential.families.sizes import piece_length, two_lengths
from verify.targets.target import Arguments

_WORD_ENDS = (1, 7, 8, 15, 16, 30, 31, 32, 53, 62, 63, 64, 127, 128)
_MAX_DIVIDED_BITS = 1 << 15  # Python divides in quadratic time.


def uniform(random: Random, domain: Domain, bits: int) -> Arguments:
    """Random bits, at lengths that stand in some relation."""
    return _shaped(random, domain, bits, limbs.uniform, limbs.uniform)


def ends(random: Random, domain: Domain, bits: int) -> Arguments:
    """Zero, one, and the neighbours of powers of two, the ends of machine words above all."""
    words = [width for width in _WORD_ENDS if width <= bits][-8:]

    def end() -> int:
        if random.random() < 0.25:
            return random.choice((0, 1, 1, 1, 2))
        width = random.choice(
            (bits, bits - 1, random.randint(0, bits), *random.choices(words, k=3))
        )
        return (1 << width) + random.choice((-2, -1, -1, 0, 0, 1))

    other = end() if random.random() < 0.7 else random.getrandbits(bits)
    return _finish(random, domain, bits, end(), other)


def carries(random: Random, domain: Domain, bits: int) -> Arguments:
    """Limbs such as 0, B - 1 and B/2, at every common limb width."""
    other = random.choice((limbs.edges, limbs.edges, limbs.full, limbs.any_shape))
    return _shaped(random, domain, bits, limbs.edges, other)


def runs(random: Random, domain: Domain, bits: int) -> Arguments:
    """Long runs of ones and zeros, through which a carry or borrow must travel."""
    first, second = random.choices((limbs.runs, limbs.runs, limbs.full, limbs.holed), k=2)
    return _shaped(random, domain, bits, first, second)


def sparse(random: Random, domain: Domain, bits: int) -> Arguments:
    """A few bits, which a transform turns into powers of its root, -1 among them."""
    other = random.choice((limbs.sparse, limbs.uniform, limbs.any_shape))
    return _shaped(random, domain, bits, limbs.sparse, other)


def single_bit(random: Random, domain: Domain, bits: int) -> Arguments:
    """A power of two, so that every entry of its transform modulo 2^n + 1 is one too."""

    def power() -> int:
        place = random.randrange(bits)
        return 1 << place - place % random.choice((1, 1, 2, 8, 32, 64))

    return _finish(
        random, domain, bits, power(), random.choice((power(), random.getrandbits(bits)))
    )


def splits(random: Random, domain: Domain, bits: int) -> Arguments:
    """Ties and zeros among the pieces of a Karatsuba or Toom split, and among their values."""
    base = 2 if random.random() < 0.15 else limbs.any_base(random, bits)
    m, n = two_lengths(random, limbs.digits_in(bits, base))
    pieces = random.choice((2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8))
    step = piece_length(random, max(m, n), pieces)
    a = limbs.tied(random, base, m, pieces, step)
    if random.getrandbits(1):
        return _finish(random, domain, bits, a, limbs.tied(random, base, n, pieces, step))
    return _finish(random, domain, bits, a, limbs.any_shape(random, base, n))


def related(random: Random, domain: Domain, bits: int) -> Arguments:
    """Squares, and operands that are nearly equal, complementary or shifted."""
    base = limbs.any_base(random, bits)
    length = limbs.digits_in(bits, base)
    a = random.choice((limbs.edges, limbs.any_shape))(random, base, length)
    place = limbs.power(base, random.randrange(length))
    whole = limbs.power(base, length)
    near = (a + 1, a - 1, a ^ place, a + whole // base, whole - a, whole - 1 - a, a >> 1)
    shifted = (a >> place.bit_length() - 1, a & (1 << place.bit_length() - 1) - 1)
    b = a if random.getrandbits(1) else random.choice((*near, *shifted))
    return _finish(random, domain, bits, a, b)


def backward(random: Random, domain: Domain, bits: int) -> Arguments:
    """Operands found from a product whose high or low half is extreme."""
    base = limbs.any_base(random, bits)
    m, n = two_lengths(random, limbs.digits_in(min(bits, _MAX_DIVIDED_BITS), base))
    shape = random.choice((limbs.full, limbs.runs, limbs.edges, limbs.sparse, limbs.periodic))
    a = random.choice((limbs.uniform, limbs.any_shape))(random, base, m) or 1
    match random.randrange(5):
        case 0:
            a = b = math.isqrt(shape(random, base, 2 * m)) + random.randrange(2)
        case 1 | 2:
            a, width = a | 1, (limbs.power(base, n) - 1).bit_length()
            b = shape(random, base, n) * _inverse(a, width) & (1 << width) - 1
        case _:
            b = shape(random, base, m + n - 1) // a + random.randrange(2)
    return _finish(random, domain, bits, a, b)


def factored(random: Random, domain: Domain, bits: int) -> Arguments:
    """Factors of a word's or a float's limit, or of its neighbour, where a fast path ends."""
    a, b = limit_pair(random, 2 * bits)
    spare = bits - a.bit_length()
    if spare > 0 and random.random() < 0.2:  # A float's significand ignores trailing zeros.
        a <<= random.randint(1, spare)
    return _finish(random, domain, bits, a, b)


def exact_division(random: Random, domain: Domain, bits: int) -> Arguments:
    """Limbs near a fraction of B, where Toom's exact divisions borrow."""
    base = limbs.any_base(random, bits)
    m, n = two_lengths(random, limbs.digits_in(bits, base))
    divisor = random.choice((3, 3, 3, 5, 7, 9, 15, 45, 255))
    a = random.choice((limbs.full, limbs.runs, limbs.edges, limbs.holed))(random, base, m)
    b = random.choice((limbs.sparse, limbs.sparse, limbs.full, limbs.runs))(random, base, n)
    a = a // divisor * random.choice((1, 1, 2, divisor - 1, divisor)) + random.randrange(2)
    return _finish(random, domain, bits, a, b)


def rounding(random: Random, domain: Domain, bits: int) -> Arguments:
    """Every digit at its largest, plain or balanced: the worst case for a transform or a sum."""
    base = limbs.any_base(random, bits) if random.getrandbits(1) else 1 << random.randint(6, 26)
    length = limbs.digits_in(bits, base)
    peak = random.choice((base - 1, base - 1, base // 2, base // 2 - 1))

    def loud() -> int:
        if random.getrandbits(1):
            period = random.choice(([peak], [peak], [peak, 0], [peak, base - 1 - peak]))
        else:  # Noise keeps rounding errors from cancelling.
            period = [
                max(0, peak - random.randrange(1 + base // 64)) for _ in range(min(length, 251))
            ]
        return limbs.repeat(period, base, length)

    return _finish(random, domain, bits, loud(), loud())


FAMILIES = (
    uniform,
    ends,
    carries,
    runs,
    sparse,
    single_bit,
    splits,
    related,
    backward,
    factored,
    exact_division,
    rounding,
)


def _shaped(
    random: Random, domain: Domain, bits: int, first: limbs.Shape, second: limbs.Shape
) -> Arguments:
    base = limbs.any_base(random, bits)
    m, n = two_lengths(random, limbs.digits_in(bits, base))
    return _finish(random, domain, bits, first(random, base, m), second(random, base, n))


def _finish(random: Random, domain: Domain, bits: int, a: int, b: int) -> Arguments:
    """Cut to size, give signs, and put in either order."""
    mask = (1 << bits) - 1
    pair = [a & mask, b & mask]
    if not domain.unsigned and random.random() < 0.7:
        pair = [random.choice((1, -1)) * value for value in pair]
    return tuple(pair[:: random.choice((1, -1))])


def _inverse(odd: int, width: int) -> int:
    """1/odd mod 2^width, by Newton's iteration, which is far quicker than `pow`."""
    inverse, known = 1, 1
    while known < width:
        known *= 2
        mask = (1 << known) - 1
        inverse = inverse * (2 - (odd & mask) * inverse) & mask
    return inverse
