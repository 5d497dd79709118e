"""Forms as polynomials in the inputs, each modulo what its users need of it.

Each variable has a prime, so a monomial is an integer. A backward pass finds the modulus that
each atom is needed to: the quotient of a reduction modulo q is not needed at all, and a value that
is divided by 8 is needed to three more bits. A forward pass then builds only those polynomials.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import TypeAlias

from verify.kernel.errors import Rejected
from verify.kernel.polynomials import _primes as primes
from verify.kernel.residues.forms import (
    Atom,
    Atoms,
    Form,
    Gate,
    Product,
    Quotient,
    Sum,
    linear,
    single,
)

# Monomial -> coefficient, reduced and not 0. The modulus 0 means the integers.
Polynomial: TypeAlias = dict[int, int]

EAGER = 256  # A product with more terms is not multiplied out, but gets a prime of its own.
MAX_TERMS = 1 << 22
MAX_WORK = 1 << 28  # Operations on coefficients.
MAX_MONOMIAL = 1 << 4096


class Polynomials:
    def __init__(self, atoms: Atoms, goals: Sequence[tuple[Form, int]]) -> None:
        self.variables: dict[Atom, int] = {}  # Inputs, and atoms that could not be seen through.
        self.products: dict[int, tuple[Polynomial, Polynomial]] = {}  # Never inside a monomial.
        self._primes = primes()
        self._work = 0
        self._moduli: dict[Atom, int] = {}
        self._uses: Counter[Atom] = Counter()
        self._values: dict[Atom, Polynomial] = {}
        for form, modulus in goals:
            self._need(form, modulus)
        for atom in reversed(atoms.made.values()):
            if atom in self._moduli:
                for form, modulus in _operands(atom, self._moduli[atom]):
                    self._need(form, modulus)
        for atom in atoms.made.values():
            if atom in self._moduli:
                modulus = self._moduli[atom]
                operands = [self.take(*operand) for operand in _operands(atom, modulus)]
                value = self._apply(atom, operands, modulus)
                self._values[atom] = {self.prime(atom): 1} if value is None else value

    def _need(self, form: Form, modulus: int) -> None:
        for atom, coefficient in form.terms.items():
            if (needed := modulus // math.gcd(coefficient, modulus)) != 1:
                self._moduli[atom] = math.lcm(self._moduli.get(atom, 1), needed)
                self._uses[atom] += 1

    def take(self, form: Form, modulus: int) -> Polynomial:
        """The polynomial of a goal or an operand. Ask once for each: the last use frees memory."""
        parts = []
        for atom, coefficient in form.terms.items():
            if not modulus or coefficient % modulus:
                self._uses[atom] -= 1
                part = self._values[atom] if self._uses[atom] else self._values.pop(atom)
                parts.append((part, coefficient, atom))
        parts.sort(key=lambda entry: -len(entry[0]))
        total: Polynomial = {}
        for part, coefficient, atom in parts:
            if not total and coefficient == 1 and self._moduli[atom] == modulus:
                total = dict(part) if self._uses[atom] else part
            else:
                self.accumulate(total, part, coefficient, modulus)
        if form.constant:
            self.accumulate(total, {1: 1}, form.constant, modulus)
        return total

    def prime(self, atom: Atom) -> int:
        if atom not in self.variables:
            self.variables[atom] = next(self._primes)
        return self.variables[atom]

    def _apply(self, atom: Atom, operands: list[Polynomial], modulus: int) -> Polynomial | None:
        """The atom's polynomial, or None if it must be a variable."""
        if not operands:
            return None
        if isinstance(atom, Product):
            return self._product(operands[0], operands[1], modulus)
        if isinstance(atom, Quotient):
            # With every other coefficient a multiple of the divisor, only the constant is rounded.
            numerator = self.expand(operands[0], modulus * atom.divisor)
            if any(c % atom.divisor for m, c in numerator.items() if m != 1):
                return None
            return {m: c // atom.divisor for m, c in numerator.items() if c // atom.divisor}
        if isinstance(atom, Gate):
            value = operands[0]
            if atom.flag.equal:  # A short cut for zero: the flag is 0 unless operands[1] is.
                value = self._without_multiples(value, operands[1], modulus)
            return self._product({self.prime(atom.flag): 1}, value, modulus) if value else {}
        return operands[0]

    def _product(self, p: Polynomial, q: Polynomial, modulus: int) -> Polynomial | None:
        if not p or not q:
            return {}
        if self.is_deferred(p) or self.is_deferred(q) or max(p) * max(q) > MAX_MONOMIAL:
            return None
        if len(p) * len(q) > EAGER and min(len(p), len(q)) > 1:
            self.products[prime := next(self._primes)] = p, q
            return {prime: 1}
        total: Polynomial = {}
        self._add_product(total, p, q, 1, modulus)
        return total

    def is_deferred(self, p: Polynomial) -> bool:
        return not self.products.keys().isdisjoint(p.keys())

    def _without_multiples(self, p: Polynomial, zero: Polynomial, modulus: int) -> Polynomial:
        """p minus a multiple of `zero`, chosen to leave as little as it can."""
        units = [m for m, c in zero.items() if m != 1 and math.gcd(c, modulus) == 1]
        if not units:
            return p
        lead = max(units)
        inverse = pow(zero[lead], -1, modulus) if modulus else zero[lead]
        rest = dict(p)
        for prime in [m for m in p if m in self.products]:
            if not all(self._without_multiples(f, zero, modulus) for f in self.products[prime]):
                del rest[prime]
        cofactor = {m // lead: c for m, c in rest.items() if m % lead == 0}
        if not self.is_deferred(zero) or cofactor.keys() == {1}:
            self._add_product(rest, cofactor, zero, -inverse, modulus)
        return rest

    def expand(self, p: Polynomial, modulus: int) -> Polynomial:
        """p with its deferred products multiplied out."""
        if not self.is_deferred(p):
            return p
        total = {m: c for m, c in p.items() if m not in self.products}
        for monomial, coefficient in p.items():
            if monomial in self.products:
                self._add_product(total, *self.products[monomial], coefficient, modulus)
        return total

    def _add_product(
        self, total: Polynomial, p: Polynomial, q: Polynomial, factor: int, modulus: int
    ) -> None:
        for monomial, coefficient in p.items():
            self.accumulate(total, q, factor * coefficient, modulus, monomial)

    def accumulate(
        self, total: Polynomial, p: Polynomial, factor: int, modulus: int, monomial: int = 1
    ) -> None:
        """total += factor * monomial * p."""
        self.spend(len(p))
        if len(total) > MAX_TERMS:
            raise Rejected(f"a polynomial has more than {MAX_TERMS} terms")
        for m, c in p.items():
            m = m * monomial if monomial > 1 else m
            c = total.get(m, 0) + factor * c
            if c := c % modulus if modulus else c:
                total[m] = c
            else:
                total.pop(m, None)

    def spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_WORK:
            raise Rejected(f"the polynomials need more than {MAX_WORK} operations")


def _operands(atom: Atom, modulus: int) -> list[tuple[Form, int]]:
    """The forms that give an atom modulo `modulus`, and the modulus that each is needed to."""
    if isinstance(atom, Sum):
        return [(atom.form, modulus)]
    if isinstance(atom, Product):
        return [(single(atom.left), modulus), (single(atom.right), modulus)]
    if isinstance(atom, Quotient) and atom.may_be_exact:
        return [(atom.form, modulus * atom.divisor)]
    if isinstance(atom, Gate) and atom.flag.equal:
        return [(atom.form, modulus), (linear({atom.flag.subject: 1}, -atom.flag.value), modulus)]
    if isinstance(atom, Gate):
        return [(atom.form, modulus)]
    return []
