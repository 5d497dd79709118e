"""Short ways to write proofs. Nothing here is trusted: each only describes steps for the kernel."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from verify.kernel import definitions, terms
from verify.kernel.proofs import Proof, induction_step
from verify.kernel.terms import (
    INT,
    RING,
    Operand,
    Term,
    all_of,
    coerce,
    implies,
    lift,
    rebuild,
    substitute,
    variables,
    walk,
)
from verify.provers.records import Record, current_record, recording
from verify.provers.rings import ring_lemmas


def variable(name: str, sort: str = INT) -> Term:
    if isinstance(name, str) and name.startswith("%"):  # The tracer would take it for its own.
        raise ValueError(f"the name of a variable cannot start with %: {name}")
    return terms.variable(name, sort)


def integers(names: str) -> list[Term]:
    """Integer variables, from names separated by spaces. `a:3` stands for `a0 a1 a2`."""
    return _variables(names, INT)


def elements(names: str) -> list[Term]:
    """Variables over an arbitrary commutative ring, named as for `integers`."""
    return _variables(names, RING)


def _variables(names: str, sort: str) -> list[Term]:
    made = []
    for stem, colon, count in (word.partition(":") for word in names.split()):
        suffixes = map(str, range(int(count))) if colon else [""]
        made += [variable(stem + suffix, sort) for suffix in suffixes]
    return made


def image(integer: Operand) -> Term:
    """An integer as an element of the ring."""
    return coerce(integer, RING)


def between(low: Operand, x: Term | Sequence[Term], high: Operand) -> Term:
    """low <= x <= high, for one term or for each of a list."""
    return all_of((t >= low) & (t <= high) for t in ([x] if isinstance(x, Term) else x))


def prove(
    statement: Operand,
    *facts: Proof,
    induct: Term | None = None,
    at: Sequence[Mapping[Term, Operand]] = (),
    opaque: Sequence[Term] = (),
) -> Proof:
    """By the solver and ring algebra, from the facts and every definition that is not recursive.

    With `induct`, the statement may be assumed at each case in `at` that makes this measure
    smaller and leaves it 0 or more. Of the `opaque` terms the solver knows only what the facts say.
    """
    statement = lift(statement)
    if induct is not None:
        free = variables(statement, induct)
        cases = [{name: coerce(case.get(name, name), name.sort) for name in free} for case in at]
        step = prove(induction_step(statement, induct, cases), *facts, opaque=opaque)
        values = [value for case in cases for value in case.values()]
        return Proof("induction", statement, (step,), (induct, *values))
    if opaque:
        names = {term: terms.variable(f"%opaque{i}", term.sort) for i, term in enumerate(opaque)}
        general = replaced(implies(all_of(fact.statement for fact in facts), statement), names)
        present = set(variables(general))
        special = instance(prove(general), **{v.value: t for t, v in names.items() if v in present})
        return Proof("detach", statement, (*facts, special))
    premises = [*facts, *_plain_definitions([statement, *(fact.statement for fact in facts)])]
    premises += ring_lemmas(all_of(premise.statement for premise in premises) & ~statement)
    return Proof("smt", statement, tuple(premises))


def replaced(root: Term, names: Mapping[Term, Term]) -> Term:
    """The term with variables in place of some of its parts."""
    new = dict(names)
    for term in walk(root):
        if term not in new:
            new[term] = rebuild(term, [new[arg] for arg in term.args])
    return new[root]


def _plain_definitions(roots: list[Term]) -> list[Proof]:
    found: dict[Term, Proof] = {}
    chosen: set[Term] = set()
    while roots:
        nodes = walk(*roots)
        new = {t: unfold(t) for t in nodes if t not in found and _is_plain_call(t)}
        found.update(new)
        roots = [proof.statement for proof in new.values()]
        for entry in nodes:
            if entry.op == "at" and entry.args[0].op == "ite" and entry not in chosen:
                chosen.add(entry)
                roots += [branch[entry.args[1]] for branch in entry.args[0].args[1:]]
    return list(found.values())


def _is_plain_call(term: Term) -> bool:
    if term.op == "at":
        return term.args[0].op == "call" and term.args[0].value.index is not None
    return term.op == "call" and term.value.measure is None and term.value.index is None


def algebra(statement: Operand, *multipliers: Operand) -> Proof:
    """Equations, by expanding both sides. Hypotheses w**h == -1, c * u == 1 and c == 0 are used.

    With a multiplier for each hypothesis, that combination of them must give the conclusion.
    """
    return Proof("algebra", lift(statement), data=tuple(map(lift, multipliers)))


def exhaust(statement: Operand) -> Proof:
    """By evaluation at every value of the variables, which the hypotheses must bound."""
    return Proof("evaluate", lift(statement))


def unfold(call: Term) -> Proof:
    """The defining equation of one call."""
    return Proof("unfold", definitions.equation(call), data=(call,))


def instance(proof: Proof, /, **values: Operand) -> Proof:
    """A proved statement with terms in place of the named variables."""
    named = [name for name in variables(proof.statement) if name.value in values]
    if missing := set(values) - {name.value for name in named}:
        raise TypeError(f"{proof.name or 'the statement'} has no variable {min(missing)}")
    new = {name: coerce(values[name.value], name.sort) for name in named}
    data = tuple(term for pair in new.items() for term in pair)
    return Proof("instance", substitute(proof.statement, new), (proof,), data) if data else proof


def lemma(build: Callable[..., Proof]) -> Callable[..., Proof]:
    """Name a proof and build it once. Keywords instantiate it; other arguments go to `build`."""

    @functools.cache
    def general(*arguments: object) -> tuple[Proof, Record]:
        with recording() as record:
            return _named(build(*arguments), build.__name__), record

    @functools.wraps(build)
    def use(*arguments: object, **values: Operand) -> Proof:
        proof, record = general(*arguments)
        current_record().absorb(record)  # Each claim that uses it rests on what it traced.
        return instance(proof, **values)

    return use


def _named(proof: Proof, name: str) -> Proof:
    if proof.rule == "induction":
        proof = replace(proof, premises=(_named(proof.premises[0], name),))
    return replace(proof, name=name)
