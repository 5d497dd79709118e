"""Proof by polynomial normal form: identities that hold in every commutative ring.

Whatever is not a sum or a product is an atom. Each atom gets a prime, so a monomial is an integer
and monomials multiply as integers do.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from verify.kernel.errors import Rejected
from verify.kernel.terms import BOOL, RING, Term, coerce, split

Polynomial: TypeAlias = dict[int, int | Fraction]

MAX_TERMS = 1 << 22


class PolynomialRing:
    """Z[atoms], or with a root w, Z[atoms][w] / (w^degree + 1).

    The key of m * w^e is m * degree + e. An atom in `inverses` stands for that fraction.
    """

    def __init__(self, root: Term | None = None, degree: int = 1) -> None:
        self.root, self.degree = root, degree
        self.inverses: dict[Term, Fraction] = {}
        self.characteristic = 0
        self.primes: dict[Term, int] = {}
        self._unused = _primes()

    def normal_forms(self, roots: Sequence[Term]) -> Iterator[Polynomial]:
        """The polynomial of each root. A node's is dropped after its last use, to save memory."""
        uses = Counter(roots)
        stack = list(uses)
        while stack:
            for arg in _operands(stack.pop()):
                uses[arg] += 1
                if uses[arg] == 1:
                    stack.append(arg)
        forms: dict[Term, Polynomial] = {}

        def take(term: Term) -> Polynomial:
            uses[term] -= 1
            return forms[term] if uses[term] else forms.pop(term)

        for term in sorted(uses, key=lambda term: term.serial):
            forms[term] = self._form(term, [take(arg) for arg in _operands(term)])
        return map(take, roots)

    def _form(self, term: Term, args: list[Polynomial]) -> Polynomial:
        if term.op == "const":
            return {self.degree: term.value} if term.value else {}
        if term.op == "cast":
            return args[0]
        if term.op in ("add", "sub"):
            return add(args[0], args[1], 1 if term.op == "add" else -1)
        if term.op == "mul":
            return self.multiply(*args)
        if args and all(c % term.args[1].value == 0 for c in args[0].values()):
            divisor = term.args[1].value  # Integer atoms make this division exact.
            return {} if term.op == "mod" else {m: c // divisor for m, c in args[0].items()}
        if term is self.root:
            return {self.degree + 1: 1} if self.degree > 1 else {1: -1}
        if term in self.inverses:
            return {self.degree: self.inverses[term]}
        if term not in self.primes:
            self.primes[term] = next(self._unused)
        return {self.primes[term] * self.degree: 1}

    def multiply(self, p: Polynomial, q: Polynomial) -> Polynomial:
        if len(p) * len(q) > MAX_TERMS:
            raise Rejected(f"a product has more than {MAX_TERMS} terms")
        short, long = (p, q) if len(p) <= len(q) else (q, p)
        h = self.degree
        product: Polynomial = {}
        for key, c in short.items():
            m, e = divmod(key, h)
            if m == 1 and len(short) == 1:  # A twiddle factor: no two terms can meet.
                return {
                    (k + e if k % h < h - e else k + e - h): (c * d if k % h < h - e else -c * d)
                    for k, d in long.items()
                }
            for k, d in long.items():
                f = k % h + e
                target = k // h * m * h + f % h
                product[target] = product.get(target, 0) + (c * d if f < h else -c * d)
        return {key: c for key, c in product.items() if c}


def add(p: Polynomial, q: Polynomial, sign: int = 1) -> Polynomial:
    total = dict(p)
    for key, c in q.items():
        if value := total.get(key, 0) + sign * c:
            total[key] = value
        else:
            del total[key]
    return total


def _operands(term: Term) -> tuple[Term, ...]:
    if term.op in ("div", "mod") and term.args[1].op == "const" and term.args[1].value:
        return term.args[:1]
    return term.args if term.op in ("add", "sub", "mul", "cast") else ()


def _primes() -> Iterator[int]:
    return (n for n in itertools.count(2) if all(n % d for d in range(2, math.isqrt(n) + 1)))


def _difference(equation: Term) -> Term:
    if equation.op != "eq" or equation.args[0].sort == BOOL:
        raise Rejected(f"algebra proves only equations, not {equation!r:.200}")
    return equation.args[0] - equation.args[1]


def quotient_ring(hypotheses: Sequence[Term]) -> PolynomialRing:
    """What the hypotheses w^h = -1, c * u = 1 and c = 0 in the ring give; others are unused."""
    root, degree, inverses, characteristic = None, 1, {}, 0
    for hypothesis in hypotheses:
        if hypothesis.op != "eq" or hypothesis.args[0].sort != RING:
            continue
        plain = PolynomialRing()
        (p,) = plain.normal_forms([_difference(hypothesis)])
        if list(p) == [1]:
            characteristic = math.gcd(characteristic, p[1].numerator)
        if len(plain.primes) != 1 or len(p) != 2 or p.get(1) not in (1, -1):
            continue
        (atom,), monomial = plain.primes, max(p)  # The one atom has the prime 2.
        if atom.sort == RING and monomial == 2:
            inverses[atom] = Fraction(-p[1], p[2])
        elif atom.sort == RING and p[monomial] == p[1]:
            root, degree = atom, monomial.bit_length() - 1
    ring = PolynomialRing(root, degree)
    ring.inverses, ring.characteristic = inverses, characteristic
    return ring


def check_identity(statement: Term, multipliers: Sequence[Term]) -> None:
    """Each conclusion must be an equation whose two sides have one normal form.

    With `multipliers`, one for each hypothesis, the sides of the one conclusion may differ by
    that combination of the hypotheses.
    """
    hypotheses, conclusions = split(statement)
    differences = []
    while conclusions:
        conclusion = conclusions.pop()
        if conclusion.op == "implies":  # What holds always holds under any condition.
            conclusions += split(conclusion)[1]
        else:
            differences.append(_difference(conclusion))
    if multipliers:
        if len(differences) != 1 or len(multipliers) != len(hypotheses):
            raise Rejected("there must be one conclusion, and a multiplier for each hypothesis")
        sort = differences[0].sort
        for multiplier, hypothesis in zip(multipliers, hypotheses, strict=True):
            part = coerce(multiplier * _difference(hypothesis), sort)
            if part.sort != sort:  # Integers that are equal in the ring may still differ.
                raise Rejected("an equation in the ring says nothing of integers")
            differences[0] -= part
    ring = PolynomialRing() if multipliers else quotient_ring(hypotheses)
    for difference, form in zip(differences, ring.normal_forms(differences), strict=True):
        zero = ring.characteristic if difference.sort == RING else 0
        if any(not zero or c.numerator % zero for c in form.values()):
            raise Rejected("the two sides are different polynomials")
