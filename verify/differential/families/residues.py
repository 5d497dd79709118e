"""Families for `mod-mul`, and the edge values that polynomials take as coefficients."""

import functools
import math
from random import Random

from verify.differential.domain import Domain
from verify.differential.families import limbs
from verify.differential.families.divisors import factor_pair, limit_pair
from verify.targets.target import Arguments

_MONTGOMERY_LIMBS = (16, 32, 32, 52, 64, 64)


def edge_value(random: Random, low: int, high: int, modulus: int | None) -> int:
    """A value in [low, high] next to an end, zero, a power of two or a fraction of the modulus."""
    match random.randrange(7):
        case 0 | 1:
            anchor = random.choice((low, high, high))
        case 2:
            anchor = 0
        case 3:
            whole = modulus or high
            anchor = random.choice(
                (whole // 2, whole // 2, whole // 3, whole, math.isqrt(abs(whole)))
            )
        case 4:
            anchor = high - (1 << random.randrange((high - low + 1).bit_length()))
        case _:
            width = random.randint(0, max(-low, high).bit_length())
            anchor = 1 << (
                width - width % 8 - random.randrange(2)
                if width >= 8 and random.getrandbits(1)
                else width
            )
    anchor += random.choice((0, 0, 0, 0, -1, -1, 1, -2, 2))
    return min(high, max(low, -anchor if low < 0 and random.getrandbits(1) else anchor))


def representative(random: Random, value: int, low: int, high: int, modulus: int) -> int:
    """The least or greatest number in [low, high] that is congruent, or else the nearest end."""
    least, greatest = low + (value - low) % modulus, high - (high - value) % modulus
    return min(high, max(low, random.choice((least, greatest))))


def montgomery_factor(random: Random, modulus: int) -> int:
    """R or 1/R modulo an odd modulus, for a likely radix R."""
    return _radix_power(modulus, random.choice(_MONTGOMERY_LIMBS), random.choice((1, -1, -1)))


@functools.lru_cache(maxsize=64)
def _radix_power(modulus: int, limb: int, sign: int) -> int:
    return pow(2, sign * limb * -(-modulus.bit_length() // limb), modulus) if modulus % 2 else 1


def uniform(random: Random, domain: Domain, _size: int) -> Arguments:
    """Random operands, often from the top of the range, where quotient estimates are worst."""
    return _large(random, domain), _large(random, domain)


def ends(random: Random, domain: Domain, _size: int) -> Arguments:
    """Neighbours of 0, Q, Q/2 and the powers of two."""
    return _finish(random, domain, _edge(random, domain), _operand(random, domain))


def carries(random: Random, domain: Domain, _size: int) -> Arguments:
    """Operands with extreme limbs, or that fall short of Q by such a number."""
    return _finish(random, domain, _patterned(random, domain), _patterned(random, domain))


def related(random: Random, domain: Domain, _size: int) -> Arguments:
    """Squares, negatives and neighbours."""
    a = _operand(random, domain)
    return _finish(random, domain, a, random.choice((a, a, a, -a, a + 1, a - 1, 2 * a)))


def backward(random: Random, domain: Domain, _size: int) -> Arguments:
    """Operands whose product has an extreme residue, where the last correction is decided."""
    q = _modulus(domain)
    a = _large(random, domain) if random.random() < 0.7 else _operand(random, domain)
    while math.gcd(a, q) != 1:
        a -= 1
    inverse = pow(a, -1, q)
    if random.random() < 0.3:
        inverse *= montgomery_factor(random, q)
    if random.random() < 0.3:
        return _finish(random, domain, a, _operand(random, domain) * inverse)
    # Of several residues next to 0 or Q, take the one with the largest product.
    start, sign = random.getrandbits(random.randrange(q.bit_length())), random.choice((1, -1))
    start = random.choice((0, start))
    b = max(sign * (start + step) * inverse % q for step in range(random.choice((2, 4, 32))))
    return _finish(random, domain, a, b)


def wide_product(random: Random, domain: Domain, _size: int) -> Arguments:
    """Operands whose product, before it is reduced, has extreme high or low words."""
    q = _modulus(domain)
    a = _operand(random, domain) or 1
    base = limbs.any_base(random, q.bit_length())
    length = limbs.digits_in(q.bit_length(), base)
    if random.getrandbits(1):
        product = limbs.any_shape(random, base, 2 * length + random.randrange(2)) % (abs(a) * q)
        return _finish(random, domain, a, product // a + random.randrange(2))
    width = random.choice(((base - 1).bit_length() * length, random.randint(1, q.bit_length())))
    a = a - 1 | 1
    low = limbs.any_shape(random, base, length) * pow(a, -1, 1 << width) % (1 << width)
    return _finish(random, domain, a, _large(random, domain) >> width << width | low)


def montgomery(random: Random, domain: Domain, _size: int) -> Arguments:
    """Operands that are extreme once they are in Montgomery form."""
    factor = montgomery_factor(random, _modulus(domain))
    a, b = _operand(random, domain), _operand(random, domain)
    return _finish(random, domain, a * factor, b * random.choice((factor, factor, 1)))


def factored(random: Random, domain: Domain, _size: int) -> Arguments:
    """Divisors of zero for a composite Q, and factors of a word's or a float's limit."""
    q = _modulus(domain)
    x, y = factor_pair(random, q)
    if y == 1 or random.random() < 0.3:
        return _finish(random, domain, *limit_pair(random, 2 * q.bit_length()))
    a, b = (d * random.choice((1, -1, random.randrange(q // d))) for d in (x, y))
    return _finish(random, domain, a, b if random.random() < 0.8 else _operand(random, domain))


FAMILIES = (uniform, ends, carries, related, backward, wide_product, montgomery, factored)


def _modulus(domain: Domain) -> int:
    assert domain.modulus
    return domain.modulus


def _large(random: Random, domain: Domain) -> int:
    assert domain.bounds
    low, high = domain.bounds
    gap = random.randint(0, high - low >> random.choice((0, 0, 2, 4, 8, high.bit_length() // 2)))
    return low + gap if low < 0 and random.getrandbits(1) else high - gap


def _edge(random: Random, domain: Domain) -> int:
    assert domain.bounds
    return edge_value(random, *domain.bounds, domain.modulus)


def _patterned(random: Random, domain: Domain) -> int:
    assert domain.bounds
    low, high = domain.bounds
    bits = max(1, -low, high).bit_length()
    base = limbs.any_base(random, bits)
    shape = random.choice((limbs.edges, limbs.edges, limbs.runs, limbs.sparse, limbs.holed))
    value = shape(random, base, -(-bits // (base - 1).bit_length())) & (1 << bits) - 1
    value >>= value > high
    return random.choice((value, value, value, high - value, low + value))


def _operand(random: Random, domain: Domain) -> int:
    return random.choice((_large, _edge, _edge, _patterned))(random, domain)


def _finish(random: Random, domain: Domain, a: int, b: int) -> Arguments:
    assert domain.bounds
    low, high = domain.bounds
    pair = [
        x if low <= x <= high else representative(random, x, low, high, _modulus(domain))
        for x in (a, b)
    ]
    return tuple(pair[:: random.choice((1, -1))])
