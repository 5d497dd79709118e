"""Families for `poly-mul` and `ntt`."""

import functools
import itertools
import math
from collections.abc import Sequence
from random import Random

from verify.differential.domain import Domain
from verify.differential.families.divisors import factor_pair, is_likely_prime, limit_pair
from verify.differential.families.residues import edge_value, montgomery_factor, representative
from verify.differential.families.sizes import near_threshold, piece_length, two_lengths
from verify.targets.target import Arguments

_UNBOUNDED_BITS = (4, 8, 15, 16, 24, 31, 32, 53, 63, 64, 65, 128, 200)
_ACCUMULATOR_BITS = (15, 16, 24, 31, 32, 52, 53, 62, 63, 64, 127, 128)
_SOLVED_COEFFICIENTS = 24
_PRIME_BITS = (14, 15, 16, 28, 29, 30, 31, 32, 50, 60, 61, 62, 63, 64)
_KNOWN_PRIMES = (998244353, 167772161, 469762049, 754974721, 1004535809, 985661441)


class _Draft:
    """The lengths and the range of one case, and ways to fill its lists."""

    def __init__(self, random: Random, domain: Domain, size: int, longest: bool = False) -> None:
        self.random, self.modulus = random, domain.modulus
        equal = domain.length or domain.wrap != "none" or (longest and random.random() < 0.7)
        self.lengths = (size, size) if equal else two_lengths(random, size)
        limit = 1 << random.choice(_UNBOUNDED_BITS)
        self.low, self.high = domain.bounds or (-limit, limit)

    def uniform(self, length: int) -> list[int]:
        return self.between(self.low, self.high, length)

    def between(self, low: int, high: int, length: int) -> list[int]:
        span, draw = high - low + 1, self.random.getrandbits
        bits = span.bit_length() + 8
        return [low + draw(bits) % span for _ in range(length)]

    def edge(self) -> int:
        return edge_value(self.random, self.low, self.high, self.modulus)

    def edges(self, length: int) -> list[int]:
        pool = [self.edge() for _ in range(self.random.choice((1, 2, 3, 8)))]
        return self.random.choices(pool, k=length)

    def anything(self, length: int) -> list[int]:
        return self.random.choice((self.uniform, self.edges))(length)

    def poles(self) -> tuple[int, int]:
        """The two values farthest apart, as they are stored or once they are centred."""
        if self.modulus and self.low >= 0 and self.random.random() < 0.35:
            half = (self.modulus - 1) // 2
            return half + 1 + (self.modulus % 2 == 0), half
        return self.low, self.high

    def finish(self, a: list[int], b: list[int]) -> Arguments:
        return tuple(map(self._fit, (a, b)))[:: self.random.choice((1, -1))]

    def _fit(self, values: list[int]) -> list[int]:
        low, high, q = self.low, self.high, self.modulus
        if low <= min(values) and max(values) <= high:
            return list(values)
        if q:
            inside = range(low, high + 1)
            return [
                x if x in inside else representative(self.random, x, low, high, q) for x in values
            ]
        return [min(high, max(low, x)) for x in values]


def uniform(random: Random, domain: Domain, size: int) -> Arguments:
    """Random coefficients, at lengths that stand in some relation."""
    draft = _Draft(random, domain, size)
    return draft.finish(*map(draft.uniform, draft.lengths))


def ends(random: Random, domain: Domain, size: int) -> Arguments:
    """Coefficients next to the ends of the range, zero, Q/2 and the powers of two."""
    draft = _Draft(random, domain, size)
    m, n = draft.lengths
    a = draft.edges(m)
    if domain.modulus and random.random() < 0.2:
        factor = montgomery_factor(random, domain.modulus)
        a = [x * factor % domain.modulus for x in a]
    return draft.finish(a, draft.anything(n))


def accumulation(random: Random, domain: Domain, size: int) -> Arguments:
    """Extreme coefficients whose products all add with one sign in some output."""
    draft = _Draft(random, domain, size, longest=True)
    m, n = draft.lengths
    poles = draft.poles()
    if random.getrandbits(1):
        a, b = [random.choice(poles)] * m, [random.choice(poles)] * n
        if domain.wrap == "negacyclic" and random.getrandbits(1):
            b[0] = sum(poles) - b[0]
        return draft.finish(a, b)
    signs = random.choices((0, 1), k=max(m, n))
    flip = random.getrandbits(1)
    return draft.finish([poles[s] for s in signs[:m]], [poles[s ^ flip] for s in signs[:n][::-1]])


def rounding(random: Random, domain: Domain, size: int) -> Arguments:
    """Large coefficients with large halves and a little noise: the worst for a float transform."""
    draft = _Draft(random, domain, size, longest=True)
    bits = max(1, -draft.low, draft.high).bit_length()
    base = random.choice(
        (1, 1, 1 << bits // 2, 1 << (bits + 1) // 2, 1 << 15, math.isqrt(1 << bits))
    )
    base = math.isqrt(domain.modulus) if domain.modulus and random.random() < 0.15 else base
    noise = random.choice((1, 7, 1 << bits // 4, 1 << bits // 3))
    digit = random.choice((base - 1, base - 1, base // 2))

    def loud(length: int) -> list[int]:
        peak = max(random.sample(draft.poles(), 2), key=abs)
        top = abs(peak) - (abs(peak) - digit) % base if abs(peak) >= base else abs(peak)
        values = draft.between(max(0, top - noise), top, length)
        return values if peak > 0 else [-x for x in values]

    return draft.finish(*map(loud, draft.lengths))


def waves(random: Random, domain: Domain, size: int) -> Arguments:
    """Square waves, Walsh functions and powers of a root, which pile up in a few butterflies."""
    draft = _Draft(random, domain, size, longest=True)
    poles, q = draft.poles(), domain.modulus
    span = 1 << (2 * size - 1).bit_length()
    mask = random.choice((1, 1 << random.randrange(span.bit_length()), random.randrange(span)))
    frequency, style = random.randrange(span), random.randrange(3 if q else 2)
    root = pow(random.randrange(1, q), (q - 1) // math.gcd(q - 1, span), q) if q else 1

    def wave(length: int) -> list[int]:
        phase = random.getrandbits(1)
        if style == 0:
            return [poles[(i & mask).bit_count() + phase & 1] for i in range(length)]
        if style == 1 or not q:
            return [poles[2 * i * frequency // span + phase & 1] for i in range(length)]
        ratios = itertools.repeat(root, length - 1)
        return list(itertools.accumulate(ratios, lambda x, r: x * r % q, initial=draft.edge()))

    m, n = draft.lengths
    return draft.finish(wave(m), wave(n) if random.random() < 0.7 else draft.anything(n))


def magnitudes(random: Random, domain: Domain, size: int) -> Arguments:
    """Sums beside a power of two, and lopsided sizes, which mislead a chosen precision."""
    draft = _Draft(random, domain, size)
    m, n = draft.lengths
    largest, terms = max(1, -draft.low, draft.high), min(m, n)
    most = (terms * largest * largest).bit_length()
    widths = [bits for bits in _ACCUMULATOR_BITS if bits <= most] or [most]
    goal = 1 << random.choice((random.choice(widths), random.randint(0, most)))
    goal = random.choice((goal, goal, random.randint(goal // 2, goal)))
    x = max(
        1,
        random.choice(
            (math.isqrt(goal // terms), largest, 1 << random.randrange(largest.bit_length()))
        ),
    )
    y = goal // (terms * x) + random.choice((-1, 0, 0, 1))
    words = [1 << bits for bits in (7, 8, *_ACCUMULATOR_BITS) if 1 << bits <= largest]
    if words and random.random() < 0.2:  # The operands themselves just fit a narrower type, or not.
        x = random.choice(words) + random.choice((-1, 0, 0, 1))
        y = random.choice((x, random.randint(1, x)))

    def level(peak: int, length: int) -> list[int]:
        peak = min(peak, largest) * (random.choice((1, -1)) if draft.low < 0 else 1)
        match random.randrange(6):
            case 0:
                return draft.between(min(0, peak), max(0, peak), length)
            case 1:  # One outlier, where a bound taken from the others would miss it.
                values = draft.between(0, 2, length)
                values[random.choice((0, -1, random.randrange(length)))] = peak
                return values
        return [peak] * length

    return draft.finish(level(x, m), level(y, n))


def sparse(random: Random, domain: Domain, size: int) -> Arguments:
    """Zero, single terms, zeros at either end, and thin supports whose products collide."""
    draft = _Draft(random, domain, size)
    stride = near_threshold(random, 1, 1 << random.randint(1, size.bit_length()))

    def support(length: int) -> Sequence[int]:
        match random.randrange(4):
            case 0:
                places = (0, length - 1, length // 2, random.randrange(length))
                return random.sample(places, random.choice((0, 1, 1, 2, 3)))
            case 1:
                cuts = (0, length, random.randint(0, length), random.randint(0, length))
                return range(*sorted(random.sample(cuts, 2)))
            case 2:  # A polynomial in x^stride.
                return range(random.choice((0, 0, random.randrange(stride))), length, stride)
        return random.sample(range(length), -(-length // stride))

    def spread(places: Sequence[int], length: int) -> list[int]:
        units = random.choices((1, -1), k=len(places))
        values = units if random.random() < 0.25 else draft.anything(len(places))
        terms = dict(zip(places, values, strict=True))
        return [terms.get(place, 0) for place in range(length)]

    m, n = draft.lengths
    places = support(m)
    others = random.choice((places, places, support(n), support(n), range(n)))
    return draft.finish(spread(places, m), spread(others, n))


def strides(random: Random, domain: Domain, size: int) -> Arguments:
    """Polynomials in x^j and x^k, perhaps shifted, for strides that need not divide each other."""
    draft = _Draft(random, domain, size)
    common = random.choice((1, 1, 1, 2, 3, 4))

    def inflated(length: int) -> list[int]:
        stride = common * random.randint(1, random.choice((4, 8, math.isqrt(length))))
        start = random.choice((0, 0, random.randrange(min(length, 2 * stride))))
        values = [0] * length
        values[start::stride] = draft.anything(len(values[start::stride]))
        return values

    return draft.finish(*map(inflated, draft.lengths))


def splits(random: Random, domain: Domain, size: int) -> Arguments:
    """Pieces of a split that are zero, equal, opposite, or that cancel at a Toom point."""
    draft = _Draft(random, domain, size)
    step = piece_length(random, max(draft.lengths), random.choice((2, 2, 3, 3, 4, 5, 8)))
    interleaved = random.random() < 0.2  # As the even and odd halves of a transform are.

    def tied(length: int) -> list[int]:
        parts = [draft.anything(step)]
        while len(parts) * step < length:
            one, other = random.choice(parts), random.choice(parts)
            x, y = random.choice(((0, 0), (1, 0), (1, 0), (-1, 0), (1, 1), (1, -1)))
            mixed = [x * u + y * v for u, v in zip(one, other, strict=True)]
            parts.append(mixed if random.random() < 0.75 else draft.anything(step))
        random.shuffle(parts)
        rows = zip(*parts, strict=True) if interleaved else parts
        return list(itertools.chain.from_iterable(rows))[:length]

    return draft.finish(*map(tied, draft.lengths))


def related(random: Random, domain: Domain, size: int) -> Arguments:
    """Squares, and operands that are reversed, negated, a prefix, or equal but for one entry."""
    draft = _Draft(random, domain, size)
    a = draft.anything(max(draft.lengths))
    changed = a.copy()
    changed[random.choice((0, -1, random.randrange(len(a))))] = draft.edge()
    mirrored = [-x if i % 2 else x for i, x in enumerate(a)]
    negated, prefix = [-x for x in a], a[: min(draft.lengths)]
    return draft.finish(a, random.choice((a, a, a, a[::-1], changed, mirrored, negated, prefix)))


def backward(random: Random, domain: Domain, size: int) -> Arguments:
    """Operands solved so that outputs are 0, Q - 1 or another edge, though terms are large."""
    draft = _Draft(random, domain, size)
    a, b = map(draft.uniform, draft.lengths)
    q = domain.modulus
    if not q or math.gcd(a[0], q) != 1:
        a[0] = 1
    inverse = pow(a[0], -1, q) if q else 1
    twist = {"none": 0, "cyclic": 1, "negacyclic": -1}[domain.wrap]
    start = random.choice((0, max(0, len(b) - _SOLVED_COEFFICIENTS)))
    for k in range(start, min(len(b), start + _SOLVED_COEFFICIENTS)):
        rest = sum(x * y for x, y in zip(a[1:], reversed(b[:k]), strict=False))
        rest += twist * sum(x * y for x, y in zip(a[k + 1 :], reversed(b), strict=False))
        wanted = (random.choice((0, 0, -1, 1, draft.edge())) - rest) * inverse
        b[k] = wanted % q if q else min(draft.high, max(draft.low, wanted))
    return draft.finish(a, b)


def recombination(random: Random, domain: Domain, size: int) -> Arguments:
    """Exact sums that are extreme modulo two likely transform primes at once, as CRT must join."""
    draft = _Draft(random, domain, size, longest=True)
    (m, n), top = draft.lengths, max(draft.high, 1)
    terms = min(m, n, random.choice((3, 6, 9, 17)))
    capacity, b = (terms - 1) * top * top + top, list[int]()
    while len(b) < n:
        # Against (1, top, .., top), each block of b gives one sum.
        rest, last = divmod(_corner(random, domain, capacity), top)
        b += [min(top, max(0, rest - top * i)) for i in range(terms - 1)] + [last]
    return draft.finish([1, *[top] * (terms - 1), *[0] * (m - terms)], b[:n])


def factored(random: Random, domain: Domain, size: int) -> Arguments:
    """Terms whose product vanishes modulo Q or a likely transform prime, or is at a limit."""
    draft = _Draft(random, domain, size)
    largest = max(1, -draft.low, draft.high)
    x, y = factor_pair(random, domain.modulus or 1)
    if y == 1 or random.random() < 0.3:
        primes = [p for p in _likely_primes(random, domain, largest.bit_length()) if p <= largest]
        if not primes or random.random() < 0.3:
            x, y = limit_pair(random, 2 * largest.bit_length())
            m, n = draft.lengths
            a = [0] * m
            a[random.choice((0, -1))] = x * (random.choice((1, -1)) if draft.low < 0 else 1)
            return draft.finish(a, [y] * n)
        x = random.choice(primes)
        y = random.choice((1, 1, x, random.choice(primes)))

    def multiples(divisor: int, length: int, places: slice) -> list[int]:
        values, least, most = draft.uniform(length), -(-draft.low // divisor), draft.high // divisor
        counts = draft.between(least, max(least, most), len(values[places]))
        values[places] = [divisor * (count or 1) for count in counts]
        return values

    # The degree drops, the lowest term goes, or the whole image is zero.
    places = random.choice(
        (slice(-1, None), slice(-random.randint(1, size), None), slice(1), slice(None))
    )
    m, n = draft.lengths
    return draft.finish(multiples(x, m, places), multiples(y, n, places))


def _likely_primes(random: Random, domain: Domain, most_bits: int) -> Sequence[int]:
    widths = [bits for bits in _PRIME_BITS if bits <= most_bits]
    bits = random.choice(widths or _PRIME_BITS[:1])
    return *_KNOWN_PRIMES, *_transform_primes(bits, _twos(random, domain, bits))


def _corner(random: Random, domain: Domain, capacity: int) -> int:
    widths = [bits for bits in _PRIME_BITS if 2 * bits <= capacity.bit_length() + 1]
    bits = random.choice(widths[-4:] or _PRIME_BITS[:1])
    primes = _transform_primes(bits, _twos(random, domain, bits))
    p, q = random.sample(primes if primes[1:] and random.random() < 0.9 else _KNOWN_PRIMES, 2)
    ends = (
        random.choice((nudge, prime - 1 - nudge))
        for prime in (p, q)
        for nudge in [random.randrange(8)]
    )
    x, y = ends
    return (x + (y - x) * pow(p, -1, q) % q * p) % capacity


def _twos(random: Random, domain: Domain, bits: int) -> int:
    """A power of two in p - 1: any, or about what the domain's longest transform needs."""
    most = min(bits - 6, 27)
    needed = ((domain.longest or 1) - 1).bit_length() + random.randrange(5)
    return random.choice((random.randint(1, most), max(1, min(most, needed))))


@functools.cache
def _transform_primes(bits: int, twos: int) -> tuple[int, ...]:
    """The three largest below 2^bits that are 1 mod 2^twos."""
    candidates = range((1 << bits) - (1 << twos) + 1, 1 << bits - 1, -(1 << twos))
    return tuple(itertools.islice(filter(is_likely_prime, candidates), 3))


FAMILIES = (
    uniform,
    ends,
    accumulation,
    rounding,
    waves,
    magnitudes,
    sparse,
    strides,
    splits,
    related,
    backward,
    recombination,
    factored,
)
