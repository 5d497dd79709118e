"""Bounds that plain interval arithmetic misses: by cases on flags, and through quotients."""

from __future__ import annotations

from typing import TypeAlias

from verify.kernel.residues import intervals
from verify.kernel.residues.forms import (
    ZERO,
    Atom,
    Atoms,
    Flag,
    Form,
    Gate,
    Product,
    Quotient,
    Sum,
    add,
    constant,
    key,
    linear,
    scale,
    serial,
    single,
)
from verify.kernel.residues.intervals import EMPTY, INFINITY, Interval, hull, meet, plus

# What holds in one case, beyond the atoms' own spans.
Facts: TypeAlias = dict[Atom, Interval]

SPLITS = 4  # Flags that one bound is split on.
DEPTH = 2  # Definitions that facts are carried through.


class Cases(Atoms):
    def bounds(self, x: Form, facts: Facts, splits: int = SPLITS) -> Interval:
        """An interval that holds x wherever the facts hold."""
        span = _form_span(x, facts)
        if len(x.terms) > 1 and (found := self.named(x)):
            span = meet(span, plus((x.constant,) * 2, _span(found[1], facts), found[0]))
        flag = last_flag(x)
        if flag is None or not splits:
            return meet(span, _through_quotients(x, facts))
        either = EMPTY
        for truth in (0, 1):
            if (case := assume(facts, flag, truth)) is not None:
                either = hull(either, self.bounds(self.restrict(x, case), case, splits - 1))
        return meet(span, either)

    def restrict(self, x: Form, facts: Facts) -> Form:
        """A form that equals x wherever the facts hold, without the flags that they decide."""
        if last_flag(x) is None:
            return x
        result = linear({a: c for a, c in x.terms.items() if not _flag_of(a)}, x.constant)
        for atom, coefficient in x.terms.items():
            if (flag := _flag_of(atom)) and (case := assume(facts, flag, 1)) is not None:
                part = self.restrict(atom.form, case) if isinstance(atom, Gate) else constant(1)
                if assume(facts, flag, 0) is not None:
                    part = self.gate(flag, part)
                result = add(result, part, coefficient)
        return result

    def gate(self, flag: Flag, x: Form) -> Form:
        """flag * x."""
        if (case := assume({}, flag, 1)) is None:
            return ZERO
        x = self.restrict(x, case)
        if not x.terms:
            return scale(single(flag), x.constant)
        span = hull((0, 0), _form_span(x, case))
        return single(self.intern((flag, key(x)), Gate(span, flag, x)))


def last_flag(x: Form) -> Flag | None:
    flags = [flag for atom in x.terms if (flag := _flag_of(atom))]
    return max(flags, key=serial) if flags else None


def _flag_of(atom: Atom) -> Flag | None:
    return atom if isinstance(atom, Flag) else atom.flag if isinstance(atom, Gate) else None


def assume(facts: Facts, flag: Flag, truth: int) -> Facts | None:
    """The facts together with flag == truth, or None if that cannot be."""
    low, high = _span(flag, facts)
    if not low <= truth <= high:
        return None
    low, high = span = _span(flag.subject, facts)
    if truth:
        span = meet(span, (flag.value, flag.value if flag.equal else INFINITY))
    elif flag.equal:
        span = low + (low == flag.value), high - (high == flag.value)
    else:
        span = low, min(high, flag.value - 1)
    return {**facts, flag.subject: span, flag: (truth, truth)} if span[0] <= span[1] else None


def _span(atom: Atom, facts: Facts, depth: int = DEPTH) -> Interval:
    if not facts:
        return atom.span
    span = meet(atom.span, facts[atom]) if atom in facts else atom.span
    if depth and isinstance(atom, Sum):
        return meet(span, _form_span(atom.form, facts, depth - 1))
    if depth and isinstance(atom, Quotient):
        inner = _form_span(atom.form, facts, depth - 1)
        return meet(span, intervals.floor_divide(inner, atom.divisor))
    if depth and isinstance(atom, Product):
        left, right = _span(atom.left, facts, depth - 1), _span(atom.right, facts, depth - 1)
        return meet(span, intervals.times(left, right))
    return span


def _form_span(x: Form, facts: Facts, depth: int = DEPTH) -> Interval:
    span: Interval = (x.constant, x.constant)
    for atom, coefficient in x.terms.items():
        span = plus(span, _span(atom, facts, depth), coefficient)
    return meet(x.span, span)


def _through_quotients(x: Form, facts: Facts) -> Interval:
    """Replace each quotient by (numerator - r) / divisor with 0 <= r < divisor, latest first.

    What the numerator shares with the rest then cancels. This is Barrett's bound.
    """
    best, unfolded = x.span, 0
    slack: Interval = (0, 0)
    factor = 1  # Throughout, factor * x is in rest + slack.
    rest = x
    while len(rest.terms) > 1:
        atom = max(rest.terms, key=serial)
        coefficient = rest.terms[atom]
        rest = linear({a: c for a, c in rest.terms.items() if a is not atom}, rest.constant)
        if isinstance(atom, Quotient):
            rest = add(scale(rest, atom.divisor), atom.form, coefficient)
            slack = plus(plus((0, 0), slack, atom.divisor), (0, atom.divisor - 1), -coefficient)
            factor *= atom.divisor
        elif (
            isinstance(atom, Sum)
            and unfolded < DEPTH
            and not rest.terms.keys().isdisjoint(atom.form.terms)
        ):
            rest = add(rest, atom.form, coefficient)
            unfolded += 1
        else:
            slack = plus(slack, _span(atom, facts), coefficient)
            continue
        best = meet(best, intervals.solve(plus(_form_span(rest, facts), slack), factor))
    return best
