"""Right products modulo 3329 of lists of four, in the ways that people write them."""

import functools
import operator
from dataclasses import dataclass
from itertools import dropwhile
from itertools import product as pairs
from typing import NamedTuple

Q = 3329


def accumulate(a, b, step):
    c = [0] * (len(a) + len(b) - 1)
    for (i, x), (j, y) in pairs(enumerate(a), enumerate(b)):
        c[i + j] = step(c[i + j], x, y)
    return c


def by_subtraction(a, b):
    def step(total: int, x: int, y: int) -> int:
        total += x * y % Q
        if total >= Q:
            total -= Q
        return total

    return accumulate(a, b, step)


def by_a_loop(a, b):
    def step(total, x, y):
        total += x * y % Q
        while total >= Q:
            total -= Q
        return total

    return accumulate(a, b, step)


def by_a_mask(a, b):
    def step(total, x, y):
        total += x * y % Q - Q
        return total + (total >> 31 & Q)

    return accumulate(a, b, step)


def by_barrett(a, b):
    def step(total, x, y):
        z = total + x * y
        z -= (z * ((1 << 32) // Q) >> 32) * Q
        return z - Q if z >= Q else z

    return accumulate(a, b, step)


def by_montgomery(a, b):
    def reduce(z):
        z = (z + (z * 3327 & 0xFFFF) * Q) >> 16
        return z if z < Q else z - Q

    return accumulate(a, b, lambda total, x, y: (total + reduce(reduce(x * 1353) * y)) % Q)


def by_skipping_zeros(a, b):
    c = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        if not x:
            continue
        for j, y in enumerate(b):
            if y != 0:
                c[i + j] = (c[i + j] + x * y) % Q
    return c


def by_an_early_return(a, b):
    if all(x == 0 for x in a) or not any(b):
        return [0] * 7
    return by_subtraction(a, b)


def by_trimming(a, b):
    c = by_a_mask(a, b)
    while c and c[-1] == 0:
        c.pop()
    return c


def by_validating(a, b):
    assert len(a) == len(b), "lengths"
    for x in (*a, *b):
        if not isinstance(x, int) or not 0 <= x < Q:
            raise ValueError(f"{x} is no residue")
    return tuple(by_a_mask(a, b))


@dataclass(frozen=True)
class Element:
    value: int

    def __add__(self, other):
        return Element((self.value + int(other)) % Q)

    __radd__ = __add__

    def __mul__(self, other):
        return type(self)(self.value * other.value % Q)

    def __int__(self):
        return self.value


class Base:
    __slots__ = ("_entries",)

    def __init__(self, entries):
        self._entries = [*map(Element, entries)]

    @property
    def degree(self):
        return len(self._entries) - 1


class Polynomial(Base):
    def __init__(self, *entries, reverse=False):
        super().__init__(entries[::-1] if reverse else entries)

    def __getitem__(self, i):
        return self._entries[i]

    def terms(self, other, k):
        for i in range(k + 1):
            if i <= self.degree and k - i <= other.degree:
                yield self[i] * other[k - i]


def by_classes(a, b):
    p, q = Polynomial(*a), Polynomial(*reversed(b), reverse=True)
    return [int(sum(p.terms(q, k))) for k in range(p.degree + q.degree + 1)]


class Entry(NamedTuple):
    degree: int
    value: int


@functools.lru_cache
def indices(n):
    return [(i, j) for i in range(n) for j in range(n)]


def by_a_dict(a, b):
    totals = {}
    for entry in (Entry(i + j, a[i] * b[j]) for i, j in indices(len(a))):
        totals.setdefault(entry.degree, []).append(entry.value)
    return [functools.reduce(operator.add, totals[k]) % Q for k in sorted(totals)]


def by_dropping_zeros(a, b):
    return [*dropwhile(operator.not_, reversed(by_a_mask(a, b)))][::-1]


@functools.cache
def power(k, inverse=False):
    return power(k - 1, inverse) * pow(17, -1 if inverse else 1, Q) % Q if k else 1


def by_a_warm_cache(a, b):
    up, down = ([power(k, inverse) for k in range(300)][-1] for inverse in (False, True))
    return [c * down % Q for c in by_a_mask([x * up % Q for x in a], b)]
