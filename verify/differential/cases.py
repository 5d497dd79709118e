"""The order in which the hunt tries inputs. It depends on the domain and the seed alone."""

import heapq
import itertools
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from verify.differential.domain import Domain
from verify.differential.families import FAMILIES, draw, family_name
from verify.differential.families.sizes import near_threshold
from verify.targets.target import Arguments

_BAND_RATIO = 4
_CASES_BEFORE_CORNERS = 60


class Case(NamedTuple):
    family: str
    arguments: Arguments


def case_stream(domain: Domain, seed: int) -> Iterator[Case]:
    """An endless stream: a few small cases, the corners of the domain, then all sizes in turn."""
    stream = _banded(domain, Random(seed))
    yield from itertools.islice(stream, _CASES_BEFORE_CORNERS)
    yield from (Case("corners", arguments) for arguments in _corners(domain))
    yield from stream


def largest_size(domain: Domain) -> int:
    return domain.max_bits or domain.longest or 1


def size_of(arguments: Arguments) -> int:
    """Bits of the longer integer, or entries of the longer sequence."""
    return max(x.bit_length() if isinstance(x, int) else len(x) for x in arguments)


def size_bands(domain: Domain) -> list[tuple[int, int]]:
    """Ranges of sizes, the largest first."""
    smallest = 64 if domain.kind == "int-mul" else 4
    fixed = domain.length and domain.kind != "int-mul"
    tops = [largest_size(domain)]
    while tops[-1] > smallest and not fixed:
        tops.append(-(-tops[-1] // _BAND_RATIO))
    return [(low + 1, high) for high, low in itertools.pairwise([*tops, 0])]


def _banded(domain: Domain, random: Random) -> Iterator[Case]:
    """Each band of sizes gets an equal share of the total size, so most cases are small."""
    families, bands = FAMILIES[domain.kind], size_bands(domain)
    overhead = 512 if domain.kind == "int-mul" else 12
    turns = [itertools.cycle(random.sample(families, len(families))) for _ in bands]
    # The top band counts double: it alone can reach the target's last threshold.
    costs = [(high + overhead) / (2 if high == bands[0][1] else 1) for _, high in bands]
    queue = [(cost, band) for band, cost in enumerate(costs)]
    heapq.heapify(queue)
    while True:
        spent, band = queue[0]
        heapq.heapreplace(queue, (spent + costs[band], band))
        family, size = next(turns[band]), near_threshold(random, *bands[band])
        yield Case(family_name(family), draw(family, random, domain, size))


def _corners(domain: Domain) -> list[Arguments]:
    size = largest_size(domain)
    if domain.kind == "search":
        return [("a" * size, "a"), ("a" * size, "a" * size), ("a", "a" * size)]
    low, high = domain.bounds or (-(1 << 64), 1 << 64)
    pairs = [(high, high), (low, high), (low, low)]
    if domain.kind == "poly-mul":
        return [([x] * size, [y] * size) for x, y in pairs]
    if domain.kind == "ntt":
        return [([low] * size,), ([high] * size,)]
    # The least value of a signed word has no negative.
    least = [(-(1 << bits - 1), other) for bits in (16, 32, 64, 128) for other in (-1, 1)]
    return [*pairs, *filter(domain.contains, [*least, *(pair[::-1] for pair in least)])]
