"""Exact linear forms over atoms.

An atom is an integer-valued function of the statement's variables. The invariant of this
package: wherever the hypotheses hold, every atom and every form lies within its `span`. What is
true only on one side of a branch is never stored in a span.
"""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TypeVar, cast

from verify.kernel.residues.intervals import Interval, meet, plus, solve
from verify.kernel.terms import TRUE, Term


@dataclass(eq=False, slots=True, repr=False)
class Atom:
    """In itself, an input or a value of which only the span is known."""

    span: Interval
    serial: int = field(init=False)  # Above those of the atoms that it is made of.
    origin: Term = field(init=False)  # The term for which it was made.
    weight: int = field(init=False, default=1)  # The work of looking inside it for bounds.

    def parts(self) -> list[Atom]:
        """The atoms that it is bound up with, when bounds are sought."""
        return []


@dataclass(eq=False, slots=True, repr=False)
class Form:
    """constant + the sum of coefficient * atom. No coefficient is 0."""

    terms: dict[Atom, int]
    constant: int
    span: Interval


@dataclass(eq=False, slots=True, repr=False)
class Sum(Atom):
    """A name for a form. Names keep forms short."""

    form: Form


@dataclass(eq=False, slots=True, repr=False)
class Product(Atom):
    left: Atom
    right: Atom


@dataclass(eq=False, slots=True, repr=False)
class Quotient(Atom):
    """form // divisor, for a positive divisor."""

    form: Form
    divisor: int
    may_be_exact: bool = False  # A hint: the code divides here, and does not only reduce.

    def parts(self) -> list[Atom]:
        return list(self.form.terms)


@dataclass(eq=False, slots=True, repr=False)
class Flag(Atom):
    """1 if subject >= value (or, with `equal`, if subject == value); else 0."""

    subject: Atom
    value: int
    equal: bool

    def parts(self) -> list[Atom]:
        return [self.subject]


@dataclass(eq=False, slots=True, repr=False)
class Gate(Atom):
    """flag * form."""

    flag: Flag
    form: Form

    def parts(self) -> list[Atom]:
        return [self.flag, *self.form.terms]


@dataclass(eq=False, slots=True, repr=False)
class Bits(Atom):
    """left & right."""

    left: Form
    right: Form


def constant(value: int) -> Form:
    return Form({}, value, (value, value))


ZERO, ONE = constant(0), constant(1)


def single(atom: Atom) -> Form:
    return Form({atom: 1}, 0, atom.span)


def linear(terms: dict[Atom, int], offset: int) -> Form:
    span: Interval = (offset, offset)
    for atom, coefficient in terms.items():
        span = plus(span, atom.span, coefficient)
    return Form(terms, offset, span)


def add(x: Form, y: Form, factor: int = 1) -> Form:
    """x + factor * y."""
    terms = x.terms
    if y.terms:
        terms = dict(terms)
        for atom, coefficient in y.terms.items():
            if total := terms.get(atom, 0) + factor * coefficient:
                terms[atom] = total
            else:
                terms.pop(atom, None)
    offset = x.constant + factor * y.constant
    return Form(terms, offset, plus(x.span, y.span, factor)) if terms else constant(offset)


def scale(x: Form, factor: int) -> Form:
    return add(ZERO, x, factor)


def within(x: Form, span: Interval) -> Form:
    """The same form, now known to lie in this span too."""
    return Form(x.terms, x.constant, meet(x.span, span))


def key(x: Form) -> Hashable:
    return frozenset(x.terms.items()), x.constant


def primitive(x: Form) -> tuple[int, dict[Atom, int]]:
    """A factor and terms that are the same for all of x's multiples and shifts."""
    factor = math.gcd(*x.terms.values())
    if x.terms[min(x.terms, key=serial)] < 0:
        factor = -factor
    return factor, {atom: coefficient // factor for atom, coefficient in x.terms.items()}


def serial(atom: Atom) -> int:
    return atom.serial


A = TypeVar("A", bound=Atom)


class Atoms:
    """The atoms of one analysis, oldest first. Atoms with one definition are one object."""

    def __init__(self) -> None:
        self.made: dict[Hashable, Atom] = {}
        self.origin = TRUE

    def intern(self, definition: Hashable, new: A) -> A:
        atom = self.made.setdefault((type(new).__name__, definition), new)
        if atom is new:
            atom.serial, atom.origin = len(self.made), self.origin
            atom.weight += sum(part.weight for part in atom.parts())
        else:
            atom.span = meet(atom.span, new.span)
        return cast(A, atom)

    def name(self, x: Form) -> Form:
        """x, which is not constant, as factor * Sum + constant."""
        factor, terms = primitive(x)
        span = solve(x.span, factor, x.constant)
        atom = self.intern(frozenset(terms.items()), Sum(span, Form(terms, 0, span)))
        return Form({atom: factor}, x.constant, plus((x.constant,) * 2, atom.span, factor))

    def collapse(self, x: Form) -> Form:
        """x with one atom at most."""
        return self.name(x) if len(x.terms) > 1 else x

    def named(self, x: Form) -> tuple[int, Atom] | None:
        """The factor and Sum that `name` would give, if that Sum exists."""
        factor, terms = primitive(x)
        atom = self.made.get((Sum.__name__, frozenset(terms.items())))
        return (factor, atom) if atom else None
