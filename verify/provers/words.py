"""Proofs about reductions in machine words, in the linear form that the solver is good at.

Each product becomes a variable with the product's range. For a congruence, the multiple of the
modulus that is plain from the coefficients is split off; what is left is a few carries.
"""

from collections.abc import Mapping

from verify.kernel import residues
from verify.kernel.proofs import Proof
from verify.kernel.terms import (
    INT,
    Term,
    all_of,
    implies,
    ite,
    lift,
    split,
    variable,
    walk,
)
from verify.provers import library
from verify.provers.tactics import between, instance, prove, replaced

Form = dict[Term, int]  # Coefficients; the constant is that of the term 1.
_ONE = lift(1)


def prove_linearly(statement: Term) -> Proof:
    """A statement about integers, whose hypotheses bound its variables."""
    hypotheses, conclusions = split(statement)
    given, findings = all_of(hypotheses), residues.analyse(statement)
    names: dict[Term, Term] = {}
    ranges = []
    for term in walk(*conclusions):
        if term.op == "mul" and term.sort == INT and all(arg.op != "const" for arg in term.args):
            low, high = findings.bounds(term)
            if isinstance(low, int) and isinstance(high, int):
                names[term] = variable(f"%product{len(names)}")
                ranges.append(between(low, term, high))
    open_ones = {failure.conclusion for failure in findings.failures}
    hard = dict.fromkeys(c for c in conclusions if open_ones & {c, statement} or c.op == "eq")
    easy = all_of([*ranges, *(c for c in conclusions if c not in hard)])
    facts = [Proof("residues", implies(given, easy))]
    linear_given = given & replaced(all_of(ranges), names)
    for conclusion in hard:
        goal = replaced(conclusion, names)
        proof = prove(implies(linear_given, goal), *_quotient_hints(linear_given, goal))
        present = set(walk(proof.statement))
        facts.append(instance(proof, **{v.value: t for t, v in names.items() if v in present}))
    return prove(statement, *facts)


def _quotient_hints(given: Term, goal: Term) -> list[Proof]:
    """For `x % m == y`: a proof that x - y is a multiple of m, and what that makes of x % m."""
    sides = (goal.args, goal.args[::-1]) if goal.op == "eq" else ()
    for reduced, other in sides:
        if reduced.op == "mod" and reduced.args[1].op == "const" and reduced.args[1].value > 0:
            x, m = reduced.args[0], reduced.args[1].value
            quotient, rest = _divided(x - other, m)
            quotient += rest // m
            exact = prove(x - other == m * quotient + rest % m)
            carries = prove(implies(given, rest % m == 0))
            return [exact, carries, library.division(n=x, m=m, q=quotient, r=other)]
    return []


def _divided(root: Term, m: int) -> tuple[Term, Term]:
    """Terms q and r with root = m q + r, where r has the smallest coefficients."""
    forms: dict[Term, Form] = {}
    for term in walk(root):
        if term.sort == INT:
            forms[term] = _form(term, forms)
    done: dict[tuple[Term, int], tuple[Term, Term]] = {}

    def divide(form: Form) -> tuple[Term, Term]:
        quotient = rest = lift(0)
        for atom, c in form.items():
            if atom.op == "ite" and (atom, c) not in done:
                condition, then, other = atom.args
                q, r = divide(_sum({}, _sum(forms[then], forms[other], -1), c))
                done[atom, c] = ite(condition, q, 0), ite(condition, r, 0)
            small = (c + m // 2) % m - m // 2
            q, r = done.get((atom, c)) or ((c - small) // m * atom, small * atom)
            quotient, rest = quotient + q, rest + r
        return quotient, rest

    return divide(forms[root])


def _form(term: Term, forms: Mapping[Term, Form]) -> Form:
    """In a form, an `ite` stands for what its first branch adds to its second."""
    if term.op == "const":
        return {_ONE: term.value}
    x, y = (term.args[0], term.args[-1]) if term.args else (term, term)
    if term.op in ("add", "sub"):
        return _sum(forms[x], forms[y], 1 if term.op == "add" else -1)
    if term.op == "mul" and "const" in (x.op, y.op):
        return _sum({}, forms[y], x.value) if x.op == "const" else _sum({}, forms[x], y.value)
    if term.op in ("mod", "div") and y.op == "const" and y.value > 0:
        nested = x.op == "div" and x.args[1].op == "const" and x.args[1].value > 0
        quotient = x.args[0] // (x.args[1] * y) if nested else x // y
        return {quotient: 1} if term.op == "div" else _sum(forms[x], {quotient: 1}, -y.value)
    if term.op == "ite":
        return _sum(forms[y], {term: 1}, 1)
    return {term: 1}


def _sum(x: Form, y: Form, factor: int) -> Form:
    total = {atom: x.get(atom, 0) + factor * y.get(atom, 0) for atom in x | y}
    return {atom: c for atom, c in total.items() if c}
