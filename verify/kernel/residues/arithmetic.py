"""The operations of the term language, on forms. Results are exact; only spans are estimates."""

from __future__ import annotations

from verify.kernel.residues import intervals
from verify.kernel.residues.cases import Cases, assume, last_flag
from verify.kernel.residues.forms import (
    ONE,
    ZERO,
    Atom,
    Bits,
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
    single,
    within,
)
from verify.kernel.residues.intervals import EMPTY, Interval, hull, meet

MAX_RUNS = 3  # Runs of ones in a constant mask.


class Arithmetic(Cases):
    def tighten(self, x: Form) -> Form:
        return within(x, self.bounds(x, {})) if x.terms else x

    def add(self, x: Form, y: Form, sign: int) -> Form:
        total = add(x, y, sign)
        if x.terms and y.terms and not _reach(x).isdisjoint(_reach(y)):
            return self.tighten(total)
        return total

    def multiply(self, x: Form, y: Form) -> Form:
        for p, q in ((x, y), (y, x)):
            if not p.terms:
                return scale(q, p.constant)
        for p, q in ((x, y), (y, x)):
            if switch := _switch(p):
                flag, off, on = switch
                return self.choose(flag, scale(q, on), scale(q, off))
        # (f s + c)(g t + d) = f g s t + d x + c y - c d
        x, y = self.collapse(x), self.collapse(y)
        ((s, f),), ((t, g),) = x.terms.items(), y.terms.items()
        span = intervals.times(s.span, t.span)
        if s is t:
            span = max(span[0], 0), span[1]
        product = single(self.intern(frozenset((s, t)), Product(span, s, t)))
        rest = add(add(constant(-x.constant * y.constant), x, y.constant), y, x.constant)
        return within(add(rest, product, f * g), intervals.times(x.span, y.span))

    def divide(self, x: Form, divisor: int) -> Form:
        """x // divisor, for a positive divisor."""
        span = low, high = intervals.floor_divide(x.span, divisor)
        if low == high:
            return constant(int(low))
        # x = divisor * whole + rest. If no atom is left in the rest, this is Montgomery's step.
        rest = _reduce(x, divisor)
        whole = add(x, rest, -1)
        whole = linear({a: c // divisor for a, c in whole.terms.items()}, whole.constant // divisor)
        part = self._floor(self._shorten(rest, x), divisor, may_be_exact=True)
        if high - low == 1 and part.span[1] - part.span[0] > 1:
            return add(constant(int(low)), self.at_least(x, int(high) * divisor))
        return within(add(whole, part), span)

    def remainder(self, x: Form, modulus: int) -> Form:
        """x % modulus, for a positive modulus."""
        low, high = intervals.floor_divide(x.span, modulus)
        if low == high:
            return add(x, constant(modulus), -int(low))
        rest = self._shorten(self._reduce_gates(_reduce(x, modulus), modulus), x)
        result = add(rest, self._floor(rest, modulus, may_be_exact=False), -modulus)
        result = within(result, (0, modulus - 1))
        return self.tighten(result) if last_flag(result) else result

    def _reduce_gates(self, x: Form, modulus: int) -> Form:
        for atom, coefficient in x.terms.items():
            if isinstance(atom, Gate):
                inner = self.gate(
                    atom.flag, self._reduce_gates(_reduce(atom.form, modulus), modulus)
                )
                if atom not in inner.terms:
                    x = add(add(x, single(atom), -coefficient), inner, coefficient)
        return x

    def _shorten(self, rest: Form, x: Form) -> Form:
        """What is left of x after a reduction, on one atom, with the best span to be had."""
        if rest.terms == x.terms:
            return self.collapse(within(rest, add(x, constant(rest.constant - x.constant)).span))
        if len(rest.terms) > 1 and any(atom.weight > 1 for atom in rest.terms):
            rest = self.tighten(rest)
        return self.collapse(rest)

    def _floor(self, x: Form, divisor: int, may_be_exact: bool) -> Form:
        span = low, high = intervals.floor_divide(x.span, divisor)
        if low == high:
            return constant(int(low))
        if switch := _switch(x):
            flag, off, on = switch
            return self.choose(flag, constant(on // divisor), constant(off // divisor))
        if high - low == 1:
            return add(constant(int(low)), self.at_least(x, int(high) * divisor))
        ((atom, coefficient),) = x.terms.items()
        if isinstance(atom, Quotient) and coefficient == 1:
            x = add(atom.form, constant(atom.divisor), x.constant)
            divisor *= atom.divisor
        quotient = self.intern((key(x), divisor), Quotient(span, x, divisor))
        quotient.may_be_exact |= may_be_exact
        return single(quotient)

    def at_least(self, x: Form, value: int) -> Form:
        """1 if x >= value; else 0."""
        if x.span[0] < value <= x.span[1]:
            x = self.tighten(x)
        if not x.span[0] < value <= x.span[1]:
            return ONE if x.span[0] >= value else ZERO
        if decided := self._by_flag(x, value):
            return decided
        ((atom, factor),) = self.collapse(x).terms.items()
        if factor < 0:
            return add(ONE, self.at_least(scale(x, -1), 1 - value), -1)
        least = -((x.constant - value) // factor)
        # One flag for each test, however it is spelled: on [0, q), `a > 0` is `a != 0`.
        if least == atom.span[0] + 1:
            return add(ONE, self._flag(atom, least - 1, equal=True), -1)
        return self._flag(atom, least, equal=least == atom.span[1])

    def _by_flag(self, x: Form, value: int) -> Form | None:
        """x >= value in terms of a flag in x, if that flag decides it: a carry or a borrow."""
        if (flag := last_flag(x)) is None:
            return None
        answers = []
        for truth in (1, 0):
            low, high = self._side(x, flag, truth)
            if low < value <= high:
                return None
            answers.append(ONE if low >= value else ZERO)
        return self.choose(flag, *answers)

    def is_zero(self, x: Form) -> Form:
        x = self.tighten(x)
        low, high = x.span
        if low >= 0:
            return add(ONE, self.at_least(x, 1), -1)
        if high <= 0:
            return self.at_least(x, 0)
        ((atom, factor),) = self.collapse(x).terms.items()
        return ZERO if x.constant % factor else self._flag(atom, -x.constant // factor, equal=True)

    def _flag(self, subject: Atom, value: int, equal: bool) -> Form:
        return single(self.intern((subject, value, equal), Flag((0, 1), subject, value, equal)))

    def select(self, condition: Form, then: Form, otherwise: Form) -> Form:
        """`then` if the condition, which is 0 or 1, is 1; else `otherwise`."""
        if not _switch(condition):
            condition = self.at_least(condition, 1)
        if switch := _switch(condition):
            flag, off, on = switch
            return self.choose(flag, then if on else otherwise, then if off else otherwise)
        return then if condition.constant else otherwise

    def choose(self, flag: Flag, on: Form, off: Form) -> Form:
        span = hull(self._side(on, flag, 1), self._side(off, flag, 0))
        if (case := assume({}, flag, 0)) is not None:
            off = self.restrict(off, case)
        return within(add(off, self.gate(flag, add(on, off, -1))), span)

    def _side(self, x: Form, flag: Flag, truth: int) -> Interval:
        if (case := assume({}, flag, truth)) is None:
            return EMPTY
        return meet(x.span, self.bounds(self.restrict(x, case), case)) if x.terms else x.span

    def bitand(self, x: Form, y: Form) -> Form:
        if key(x) == key(y):
            return x
        if not x.terms and not y.terms:
            return constant(x.constant & y.constant)
        for p, q in ((x, y), (y, x)):
            if switch := _switch(p):
                flag, off, on = switch
                return self.choose(
                    flag, self.bitand(constant(on), q), self.bitand(constant(off), q)
                )
            if p.span[0] >= -1 and p.span[1] <= 0:
                return self.multiply(scale(p, -1), q)
        for p, q in ((x, y), (y, x)):
            if not p.terms and (masked := self._mask(q, p.constant)):
                return within(masked, intervals.bitwise_and(x.span, y.span))
        if min(x.span[0], y.span[0]) >= 0 and max(x.span[1], y.span[1]) <= 1:
            return self.multiply(x, y)
        span = intervals.bitwise_and(x.span, y.span)
        return single(self.intern(frozenset((key(x), key(y))), Bits(span, x, y)))

    def _mask(self, x: Form, mask: int) -> Form | None:
        """The ones from bit i up to bit j keep x % 2^j - x % 2^i."""
        edges = mask ^ mask << 1
        if edges.bit_count() > 2 * MAX_RUNS:
            return None
        result = x if mask < 0 else ZERO
        while edges:
            edge = edges & -edges
            result = add(result, self.remainder(x, edge), -1 if mask & edge else 1)
            edges -= edge
        return result


def _switch(x: Form) -> tuple[Flag, int, int] | None:
    """If x depends on one flag alone: that flag, and x when it is 0 and when it is 1."""
    if len(x.terms) == 1:
        ((atom, coefficient),) = x.terms.items()
        if isinstance(atom, Flag):
            return atom, x.constant, x.constant + coefficient
    return None


def _reduce(x: Form, modulus: int) -> Form:
    """A form that is congruent to x, with the smallest coefficients. Earlier wraps drop out."""
    half = (modulus - 1) // 2
    terms = {atom: (c + half) % modulus - half for atom, c in x.terms.items() if c % modulus}
    return linear(terms, x.constant % modulus)


def _reach(x: Form) -> set[Atom]:
    """The atoms that x is bound up with. A sum of forms that share none needs no second look."""
    atoms = list(x.terms)
    for atom in atoms:
        if atom.weight > 1:
            atoms += atom.parts()
        if isinstance(atom, Flag) and isinstance(atom.subject, Sum):
            atoms += [part for part in atom.subject.form.terms if part.weight == 1]
    return set(atoms)
