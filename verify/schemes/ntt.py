"""Parameters of number-theoretic transforms.

A root of order L suits a transform if root^L = 1 and root^(L/p) - 1 is a unit for each prime p
that divides L, and the size is a unit: its powers then sum to 0 as the inverse needs.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from verify.differential.notation import in_prose
from verify.kernel.proofs import Proof
from verify.kernel.terms import Term, all_of, implies, lift
from verify.provers.tactics import between, exhaust, integers

MAX_TABLE = 1 << 20
_FACTOR_EFFORT = 1 << 18  # The limit of trial division, and of the steps of the other methods.


class Unsuitable(Exception):
    """The property that fails."""


class Undecided(Exception):
    """A number that has to be factored is too hard."""


@dataclass(frozen=True)
class Transform:
    modulus: int
    size: int
    wrap: str
    root: int

    @property
    def order(self) -> int:
        return order_of(self.size, self.wrap)

    @property
    def root_inverse(self) -> int:
        return pow(self.root, -1, self.modulus)

    @property
    def size_inverse(self) -> int:
        return pow(self.size, -1, self.modulus)

    def powers(self) -> list[int]:
        steps = itertools.repeat(self.root, self.size - 1)
        return list(itertools.accumulate(steps, lambda x, w: x * w % self.modulus, initial=1))


def order_of(size: int, wrap: str) -> int:
    return 2 * size if wrap == "negacyclic" else size


def factors(n: int) -> dict[int, int]:
    from sympy import factorint, isprime

    found = {n: 1} if isprime(n) else factorint(n, limit=None if n < 1 << 100 else _FACTOR_EFFORT)
    if not all(map(isprime, found)):
        raise Undecided(f"{in_prose(n)} could not be factored")
    return {int(p): int(e) for p, e in sorted(found.items())}


def transform(modulus: int, size: int, wrap: str, root: int | None) -> Transform:
    """Check the root, or find the least that is a power of one that suits. Raises Unsuitable."""
    order, q = order_of(size, wrap), in_prose(modulus)
    if (common := math.gcd(size, modulus)) != 1:
        raise Unsuitable(
            f"the size has no inverse modulo {q}: both are multiples of {in_prose(common)}"
        )
    if (
        root is not None
        and (power := pow(root, size, modulus)) != (wanted := -1 if order > size else 1) % modulus
    ):
        raise Unsuitable(
            f"{in_prose(root)}^{in_prose(size)} is {in_prose(power)} modulo {q}, not {wanted}"
        )
    if root is None:
        if (modulus - 1) % order:
            raise Unsuitable(
                f"no root of order {in_prose(order)} suits, as that does not divide {q} - 1"
            )
        root = _find_root(modulus, order)
    for p in factors(order):
        rest = (pow(root, order // p, modulus) - 1) % modulus
        if rest == 0:
            raise Unsuitable(
                f"{in_prose(root)}^{in_prose(order // p)} is already 1: "
                f"the order is not {in_prose(order)}"
            )
        if (common := math.gcd(rest, modulus)) != 1:
            raise Unsuitable(
                f"the root is not principal: {in_prose(root)}^{in_prose(order // p)} - 1 and {q} "
                f"are both multiples of {in_prose(common)}"
            )
    return Transform(modulus, size, wrap, root % modulus)


def _find_root(modulus: int, order: int) -> int:
    primes = list(factors(order))

    def suits(w: int, m: int) -> bool:
        return pow(w, order, m) == 1 and all(
            math.gcd(pow(w, order // p, m) - 1, m) == 1 for p in primes
        )

    # Modulo 2^k + 1 or 2^k - 1 a power of two may do, with no need to factor.
    bits = modulus.bit_length()
    shifts = (1 << 2 * k // order for k in (bits - 1, bits))
    root = next((w % modulus for w in shifts if suits(w, modulus)), None)
    if root is None:
        root = 0
        for p, e in factors(modulus).items():
            if (p - 1) % order:
                raise Unsuitable(
                    f"no root of order {in_prose(order)} suits, as that does not divide "
                    f"{in_prose(p)} - 1, and {in_prose(p)} divides the modulus"
                )
            part, others = p**e, modulus // p**e
            trials = (pow(g, part // p * (p - 1) // order, part) for g in itertools.count(1))
            root += next(w for w in trials if suits(w, part)) * others * pow(others, -1, part)
    if order > MAX_TABLE:
        return root % modulus
    powers = itertools.accumulate(itertools.repeat(root, order), lambda x, w: x * w % modulus)
    return min(int(w) % modulus for k, w in enumerate(powers, 1) if math.gcd(k, order) == 1)


def layers(modulus: int, size: int, wrap: str) -> int:
    """How many times x^size - 1, or + 1, can be split in two. Raises Undecided."""
    twos = (size & -size).bit_length() - 1
    common = math.gcd(*(p - 1 for p in factors(modulus)))
    return max(0, min(twos, (common & -common).bit_length() - 1 - (wrap == "negacyclic")))


def primes(bits: int, order: int) -> Iterator[int]:
    """The primes of exactly this many bits that have a root of the order, largest first."""
    from sympy import isprime

    top = ((1 << bits) - 2) // order * order + 1
    return filter(isprime, range(top, (1 << bits - 1) - 1, -order))


def bit_reversed(entries: Sequence[int]) -> list[int]:
    order = [0]
    while len(order) < len(entries):
        order = [2 * i for i in order] + [2 * i + 1 for i in order]
    return [entries[i] for i in order]


def suitable(made: Transform) -> Proof:
    (w,), q, order = integers("w"), made.modulus, made.order

    def power(exponent: int) -> Term:
        result = lift(1)
        for bit in bin(exponent)[2:]:
            result = result * result * (w if bit == "1" else 1) % q
        return result

    facts = [
        power(order) == 1 % q,
        w * made.root_inverse % q == 1,
        lift(made.size) * made.size_inverse % q == 1,
    ]
    for p in factors(order):
        inverse = pow(pow(made.root, order // p, q) - 1, -1, q)
        facts.append((power(order // p) - 1) * inverse % q == 1)
    if order > made.size:
        facts.append(power(made.size) == q - 1)
    return exhaust(implies(between(made.root, w, made.root), all_of(facts)))


def are_powers(made: Transform, table: Sequence[int], reversed_bits: bool, scale: int) -> Proof:
    """In natural order, the first entry is `scale` and each is the root times the one before."""
    q, natural = made.modulus, bit_reversed(table) if reversed_bits else table
    steps = ((lift(x) * made.root - y) % q == 0 for x, y in itertools.pairwise(natural))
    return exhaust(
        all_of([lift(len(natural)) == made.size, (lift(natural[0]) - scale) % q == 0, *steps])
    )
