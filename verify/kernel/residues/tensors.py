"""Compare the polynomials of a circuit's outputs with those of a product or a transform.

A mismatch is a list of monomials. Setting the inputs of one of them to 1, and the others to 0,
is likely to show a wrong result.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeAlias

from verify.kernel.residues.polynomials import Polynomial, Polynomials
from verify.kernel.residues.statements import Identity

Vector: TypeAlias = tuple[int, ...]
RankOne: TypeAlias = tuple[int, int]  # The numbers of two vectors.


def mismatch(
    ring: Polynomials,
    rows: Sequence[Polynomial],
    inputs: Sequence[Sequence[int]],
    identity: Identity,
    modulus: int,
) -> list[int]:
    """Nothing, if the rows are the identity's coefficients. `inputs` holds the factors' primes."""
    a, b = inputs if len(inputs) == 2 else (inputs[0], [1])
    length = len(a) + len(b) - 1
    size, twist = max(length, len(rows)), 0
    if 0 < identity.degree < size:
        size, twist = identity.degree, identity.twist
    if len(rows) > size:
        return [1]
    rows = [*rows, *[{}] * (size - len(rows))]
    used = {monomial for row in rows for monomial in row}
    if modulus and used and used <= ring.products.keys():
        factors = {prime: _vectors(*ring.products[prime], a, b) for prime in sorted(used)}
        linear = {prime: pair for prime, pair in factors.items() if pair}
        if len(linear) == len(used):
            return [a[i] * b[j] for i, j in _Shifts(ring, modulus, linear).mismatch(rows, twist)]
        if strangers := [m for p in used for f in ring.products[p] for m in f.keys() - {*a, *b}]:
            return [min(strangers)]
    for k, row in enumerate(rows):
        difference, wanted, sign = dict(ring.expand(row, modulus)), {}, 1
        for degree in range(k, length, size):
            for i in range(max(0, degree - len(b) + 1), min(len(a), degree + 1)):
                wanted[a[i] * b[degree - i]] = sign
            sign = sign * twist % modulus if modulus else sign * twist
        ring.accumulate(difference, wanted, -1, modulus)
        if difference:
            return [min(difference)]
    return []


def _vectors(
    p: Polynomial, q: Polynomial, a: Sequence[int], b: Sequence[int]
) -> tuple[Vector, Vector] | None:
    """The coefficients of two factors, if one is linear in a and the other in b."""
    for u, v in ((p, q), (q, p)):
        if u.keys() <= set(a) and v.keys() <= set(b):
            return tuple([u.get(m, 0) for m in a]), tuple([v.get(m, 0) for m in b])
    return None


class _Shifts:
    """A bilinear T is the product iff T(1, 1) = 1 and T(x a, b) = x T(a, b) = T(a, x b).

    Here each row of T is a sum of products u(a) v(b). In a transform, a shift only scales and
    permutes the u and v, so nearly all terms cancel in pairs: O(n^2) work, not O(n^4).
    """

    def __init__(
        self, ring: Polynomials, modulus: int, factors: dict[int, tuple[Vector, Vector]]
    ) -> None:
        self.ring, self.modulus, self.factors = ring, modulus, factors
        self.numbers: dict[Vector, int] = {}
        # A transform that stops at blocks of 2 keeps even and odd coefficients apart.
        self.stride = max(_stride(vector) for pair in factors.values() for vector in pair)

    def mismatch(self, rows: Sequence[Polynomial], twist: int) -> list[tuple[int, int]]:
        for k, row in enumerate(rows):
            corner = sum(c * self.factors[p][0][0] * self.factors[p][1][0] for p, c in row.items())
            if (corner - (k == 0)) % self.modulus:
                return [(0, 0)]
        for side in (0, 1):
            if found := self._commutes(rows, twist, side):
                i, j = found
                return [(j, i), (j, i + 1)] if side else [(i, j), (i + 1, j)]
        return []

    def _commutes(self, rows: Sequence[Polynomial], twist: int, side: int) -> RankOne | None:
        """A pair (i, j) with T(x^(i+1), x^j) != x T(x^i, x^j); on side 1, a and b change places."""
        self.numbers.clear()
        shifted, unshifted = {}, {}
        for prime, pair in self.factors.items():
            u, v = pair[side], self._pieces(pair[1 - side])
            shifted[prime] = [((s, t), c * d) for s, c in self._pieces(u[1:]) for t, d in v]
            unshifted[prime] = [((s, t), c * d) for s, c in self._pieces(u[:-1]) for t, d in v]
        for k, row in enumerate(rows):
            difference: dict[RankOne, int] = {}
            carry = -1 if k else -twist
            for entries, table, sign in ((row, shifted, 1), (rows[k - 1], unshifted, carry)):
                self.ring.spend(len(entries) * self.stride)
                for prime, coefficient in entries.items():
                    for key, c in table[prime]:
                        difference[key] = difference.get(key, 0) + sign * coefficient * c
            left = {pair: c % self.modulus for pair, c in difference.items() if c % self.modulus}
            if left and (found := self._nonzero_entry(left)):
                return found
        return None

    def _pieces(self, vector: Vector) -> list[tuple[int, int]]:
        """The vector as a sum of multiples of numbered vectors, one for each class of indices."""
        pieces = []
        for start in range(self.stride):
            entries = [c % self.modulus for c in vector[start :: self.stride]]
            if any(entries):
                lead = next((c for c in entries if math.gcd(c, self.modulus) == 1), 1)
                inverse = pow(lead, -1, self.modulus)
                piece = [0] * len(vector)
                piece[start :: self.stride] = [c * inverse % self.modulus for c in entries]
                pieces.append((self.numbers.setdefault(tuple(piece), len(self.numbers)), lead))
        return pieces

    def _nonzero_entry(self, terms: dict[RankOne, int]) -> RankOne | None:
        """Multiply out a sum of products, with each row of the matrix packed into one integer."""
        vectors, modulus = list(self.numbers), self.modulus
        width = (len(terms) * modulus**2).bit_length() // 8 + 1  # Bytes: no lane can carry.
        packed = [
            int.from_bytes(b"".join([c.to_bytes(width, "little") for c in vectors[t]]), "little")
            for _, t in terms
        ]
        s, t = next(iter(terms))
        height, lanes = len(vectors[s]), len(vectors[t])
        for i in range(height):
            self.ring.spend(len(terms) * (1 + lanes * width // 512))
            scalars = [c * vectors[s][i] % modulus for (s, _), c in terms.items()]
            total = sum(c * row for c, row in zip(scalars, packed, strict=True) if c)
            data = total.to_bytes(width * lanes, "little")
            for j in range(lanes):
                if int.from_bytes(data[j * width : (j + 1) * width], "little") % modulus:
                    return i, j
        return None


def _stride(vector: Vector) -> int:
    support = [index for index, c in enumerate(vector) if c]
    return math.gcd(*[index - support[0] for index in support]) or 1
