"""Proofs and their checker.

Statements have no quantifiers: one holds if it is true for all values of its variables, in every
commutative ring. Anyone can build a `Proof`; it means nothing until a `Checker` accepts it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from verify.kernel import definitions, evaluation, polynomials, residues, smtlib
from verify.kernel.errors import Rejected
from verify.kernel.terms import BOOL, INT, Operand, Term, all_of, implies, substitute, variables

# Takes an SMT-LIB script; answers "unsat", "sat" or "unknown". It is trusted.
Solver = Callable[[str], str]


@dataclass(frozen=True, eq=False)
class Proof:
    rule: str
    statement: Term
    premises: tuple[Proof, ...] = ()
    data: tuple[Term, ...] = ()
    name: str = ""  # For messages.


def _algebra(proof: Proof) -> None:
    polynomials.check_identity(proof.statement, proof.data)


def _evaluate(proof: Proof) -> None:
    evaluation.exhaust(proof.statement)


def _instance(proof: Proof) -> None:
    """The premise with other terms for its variables; `data` lists variable, term, and so on."""
    (premise,) = proof.premises
    values = dict(zip(proof.data[::2], proof.data[1::2], strict=True))
    _require(substitute(premise.statement, values), proof.statement)


def _detach(proof: Proof) -> None:
    """Modus ponens: the last premise says that the others give the statement."""
    *facts, rule = (premise.statement for premise in proof.premises)
    _require(implies(all_of(facts), proof.statement), rule)


def _unfold(proof: Proof) -> None:
    (call,) = proof.data
    _require(definitions.equation(call), proof.statement)


def _induction(proof: Proof) -> None:
    """Strong induction. `data` is the measure, then each case's terms for all the variables."""
    (premise,), (measure, *values) = proof.premises, proof.data
    names = variables(proof.statement, measure)
    cases = [
        dict(zip(names, values[start : start + len(names)], strict=True))
        for start in range(0, len(values), len(names))
    ]
    _require(induction_step(proof.statement, measure, cases), premise.statement)


def induction_step(statement: Term, measure: Term, cases: Sequence[Mapping[Term, Operand]]) -> Term:
    """The statement follows from its smaller cases. Where none is smaller, that is the base."""
    if measure.sort != INT:
        raise Rejected("a measure must be an integer")
    smaller = (implies(definitions.shrinks(measure, c), substitute(statement, c)) for c in cases)
    return implies(all_of(smaller), statement)


def _require(derived: Term, stated: Term) -> None:
    if derived is not stated:
        raise Rejected("the rule gives another statement")


# Each raises Rejected unless the statement follows from the premises. The last rule is `smt`.
RULES: dict[str, Callable[[Proof], object]] = {
    "algebra": _algebra,
    "evaluate": _evaluate,
    "instance": _instance,
    "detach": _detach,
    "unfold": _unfold,
    "induction": _induction,
    "residues": lambda proof: residues.check(proof.statement),
}


def steps(*roots: Proof) -> list[Proof]:
    """Every step under the roots, once, premises first."""
    done: dict[Proof, None] = {}
    open_steps: set[Proof] = set()
    stack = [(root, False) for root in reversed(roots)]
    while stack:
        proof, expanded = stack.pop()
        if type(proof) is not Proof or type(proof.premises) is not tuple:
            raise Rejected(f"a {type(proof).__name__} is not a proof")
        if expanded:
            done[proof] = None
        elif proof not in done:
            if proof in open_steps:
                raise Rejected("the proof rests on itself")
            open_steps.add(proof)
            stack += [(proof, True), *((premise, False) for premise in reversed(proof.premises))]
    return list(done)


class Checker:
    """Checks proofs, and remembers the steps that it has accepted."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._accepted: set[Proof] = set()

    def check(self, proof: Proof) -> None:
        for step in steps(proof):
            if step not in self._accepted:
                try:
                    self._check_step(step)
                except (Rejected, TypeError, ValueError, RecursionError) as error:
                    where = f"lemma {step.name}: " if step.name else ""
                    raise Rejected(f"{where}{error}") from error
                self._accepted.add(step)

    def _check_step(self, step: Proof) -> None:
        if type(step.statement) is not Term or step.statement.sort != BOOL:
            raise Rejected("a statement must be a term that is true or false")
        if step.rule == "smt":
            facts = all_of(premise.statement for premise in step.premises)
            # The linear script says less, and is often enough.
            scripts = (smtlib.script(facts & ~step.statement, way)[0] for way in (True, False))
            for script in dict.fromkeys(scripts):
                if (answer := self._solver(script)) == "unsat":
                    break
            if answer == "sat":
                raise Rejected("the solver finds that it does not follow")
            if answer != "unsat":
                raise Rejected("the solver could not decide it within its budget")
        elif step.rule in RULES:
            RULES[step.rule](step)
        else:
            raise Rejected(f"there is no rule {step.rule!r}")
