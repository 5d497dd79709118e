"""Run a circuit on forms. A truth value is a form that is 0 or 1."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from verify.kernel import evaluation
from verify.kernel.errors import Rejected
from verify.kernel.residues.arithmetic import Arithmetic
from verify.kernel.residues.forms import ONE, ZERO, Atom, Form, add, constant, scale, single
from verify.kernel.residues.intervals import EVERYTHING, INFINITY
from verify.kernel.residues.tables import Tables
from verify.kernel.terms import BOOL, INT, Term, walk

MAX_WEIGHT = 24  # A heavier form is given a name.
MAX_NESTING = 3  # Connectives in a condition that are taken apart.
MAX_BITS = 1 << 20


class Ranges:
    """The form of every integer and truth value under the roots."""

    def __init__(self, hypotheses: Sequence[Term], roots: Sequence[Term]) -> None:
        self.arithmetic = Arithmetic()
        self.forms: dict[Term, Form] = {}
        self._low, self._high = evaluation.bounds(hypotheses)
        if any(low > self._high.get(name, low) for name, low in self._low.items()):
            raise Rejected("the bounds on a variable contradict each other")
        order = [term for term in walk(*roots) if term.sort in (INT, BOOL)]
        users = Counter(arg for term in order if term.sort == INT for arg in term.args)
        tables = Tables(self.arithmetic, self.forms, order)
        for term in order:
            self.arithmetic.origin = term
            form = self._apply(term)
            if tables.opaque or term.op == "bitand":
                form = tables.summarise(term, form)
            # Names are sound anywhere. They go where they hide no step of a reduction: on values
            # that are used again, unless a later wrap may yet undo the last one.
            if (len(form.terms) > 1 and users[term] > 1 and not _is_open_wrap(term, form)) or sum(
                [atom.weight for atom in form.terms]
            ) > MAX_WEIGHT:
                form = self.arithmetic.name(form)
            self.forms[term] = form

    def _apply(self, term: Term) -> Form:
        op, arithmetic = term.op, self.arithmetic
        if op == "const":
            return constant(int(term.value))
        if op in ("var", "call", "stuck") or any(arg not in self.forms for arg in term.args):
            return self._unknown(term)
        args = [self.forms[arg] for arg in term.args]
        x, y = args[0], args[-1]
        match op:
            case "add" | "sub":
                return arithmetic.add(x, y, 1 if op == "add" else -1)
            case "mul":
                return _checked(arithmetic.multiply(x, y))
            case "div" | "mod" if not y.terms:
                return self._divide(op, x, y.constant)
            case "bitand":
                return arithmetic.bitand(x, y)
            case "le":
                return ONE if x.span[1] <= y.span[0] else arithmetic.at_least(add(y, x, -1), 0)
            case "eq":
                return arithmetic.is_zero(add(x, y, -1))
            case "not":
                return add(ONE, x, -1)
            case "ite":
                return self._select(term.args[0], args[1], y)
            case "implies":
                return self._select(term.args[0], y, ONE)
            case "and" | "or":
                return self._connect(term, ONE, ZERO, 0)
        return self._unknown(term)

    def _unknown(self, term: Term) -> Form:
        span = (0, 1) if term.sort == BOOL else EVERYTHING
        if term.op == "var" and term.sort == INT:
            span = self._low.get(term, -INFINITY), self._high.get(term, INFINITY)
        elif term.op == "mod" and (divisor := self.forms[term.args[1]].span)[0] > 0:
            span = 0, divisor[1] - 1
        return single(self.arithmetic.intern(term.serial, Atom(span)))

    def _divide(self, op: str, x: Form, divisor: int) -> Form:
        if divisor == 0:
            return ZERO if op == "div" else x
        if divisor < 0:
            result = self._divide(op, scale(x, -1), -divisor)
            return result if op == "div" else scale(result, -1)
        return (self.arithmetic.divide if op == "div" else self.arithmetic.remainder)(x, divisor)

    def _select(self, condition: Term, then: Form, otherwise: Form, nesting: int = 0) -> Form:
        form = self.forms[condition]
        if condition.op == "not":
            return self._select(condition.args[0], otherwise, then, nesting)
        if condition.op in ("and", "or") and form.terms and nesting < MAX_NESTING:
            return self._connect(condition, then, otherwise, nesting + 1)
        return self.arithmetic.select(form, then, otherwise)

    def _connect(self, condition: Term, then: Form, otherwise: Form, nesting: int) -> Form:
        """Select on a conjunction or disjunction, one part at a time."""
        for part in reversed(condition.args):
            result = self._select(part, then, otherwise, nesting)
            if sum([atom.weight for atom in result.terms]) > MAX_WEIGHT:
                result = self.arithmetic.name(result)
            then, otherwise = (result, otherwise) if condition.op == "and" else (then, result)
        return result


def _is_open_wrap(term: Term, form: Form) -> bool:
    """Is this a wrap to a word, signed or not, that may change its operand?"""
    if term.op in ("add", "sub") and term.args[1].op == "const":
        term = term.args[0]
    if term.op not in ("mod", "bitand") or term.args[1].op != "const":
        return False
    modulus = term.args[1].value + (term.op == "bitand")
    return bool(modulus.bit_count() == 1 and modulus in map(abs, form.terms.values()))


def _checked(x: Form) -> Form:
    """Repeated squaring doubles the length of a bound at each step."""
    for number in (*x.span, x.constant, *x.terms.values()):
        if isinstance(number, int) and number.bit_length() > MAX_BITS:
            raise Rejected(f"a value may have more than {MAX_BITS} bits")
    return x
