"""From goals to a result: proved by the kernel, refuted by a replay, or unknown."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from verify.claims.imports import with_imports
from verify.kernel import certificates
from verify.kernel.errors import Rejected
from verify.kernel.evaluation import Assignment
from verify.kernel.judge import Theorem, judge
from verify.kernel.proofs import Proof, steps
from verify.kernel.results import Counterexample, Result, Verdict, literal
from verify.kernel.terms import RING, Term, all_of, split, variables, walk
from verify.provers.samples import find_witness, guesses, is_true
from verify.provers.smt import CHECKER, find_model

# Runs the real thing on plain values, and gives a counterexample only if it fails there.
Replay = Callable[[Assignment], Counterexample | None]

_GUESSES = 200
_GUESS_BUDGET = 2_000_000  # Nodes evaluated, so that a large circuit gets fewer guesses.
_METHODS = {
    "induction": "induction",
    "algebra": "polynomial identity",
    "evaluate": "exhaustion",
    "residues": "ranges and residues",
    "smt": "z3",
}


@dataclass(frozen=True)
class Goal:
    """A proof for the kernel to check, and what to do if it does not pass."""

    proof: Proof
    fallback: Callable[[], Proof] | None = None  # A dearer proof of the same statement.
    replay: Replay | None = None  # Without it, a statement about code can only stay unknown.
    candidates: Callable[[], Iterable[Assignment]] | None = None  # In place of blind guesses.
    witness: Assignment | None = None  # Values that meet the hypotheses; found if not given.


def holds(proof: Proof, witness: Mapping[Term, Any], modulus: int = 0) -> Goal:
    """A proof, with values (ring elements in Z/modulus) that meet its statement's hypotheses."""
    return Goal(proof, witness=Assignment(witness, modulus))


def decide(draft: Result, goals: Iterable[Goal | Proof], certify: bool = False) -> Result:
    """Fill in the verdict of a draft. All goals must pass; one replayed failure refutes."""
    theorems, reasons = [], []
    for goal in (Goal(g) if isinstance(g, Proof) else g for g in goals):
        outcome = _attempt(goal, draft)
        if isinstance(outcome, Counterexample):
            method = draft.method or "counterexample"
            return replace(draft, verdict=Verdict.REFUTED, counterexample=outcome, method=method)
        if isinstance(outcome, Rejected):
            reasons.append(str(outcome))
        else:
            theorems.append(Theorem(outcome, goal.witness or find_witness(outcome.statement)))
    rules = {step.rule for step in steps(*(theorem.proof for theorem in theorems))}
    method = ", ".join(words for rule, words in _METHODS.items() if rule in rules)
    draft = replace(draft, verdict=Verdict.UNKNOWN, method=draft.method or method or "proof")
    if reasons:
        return replace(draft, reason=reasons[0])
    try:
        result = judge(draft, theorems, CHECKER)
    except Rejected as rejection:
        return replace(draft, reason=str(rejection))
    if not certify:
        return result
    tied = replace(result, sources=with_imports(result.sources))
    return replace(result, certificate=certificates.dump(tied, theorems))


def _attempt(goal: Goal, draft: Result) -> Proof | Counterexample | Rejected:
    statement = goal.proof.statement
    if (rejection := _rejection(goal.proof)) is None:
        return goal.proof
    replay = goal.replay or (None if draft.sources else _evaluating(statement))
    suspects = goal.candidates() if goal.candidates else _false_guesses(statement)
    if replay and (found := next(filter(None, map(replay, suspects)), None)):
        return found
    proof = goal.proof
    if goal.fallback is not None:
        proof = goal.fallback()
        if proof.statement is not statement:
            return Rejected("the second proof is of another statement")
        if (rejection := _rejection(proof)) is None:
            return proof
    if replay and (proof.rule == "smt" or not goal.candidates):
        model = find_model(~statement)
        if model is not None and is_true(~statement, model) and (found := replay(model)):
            return found
    return rejection if replay else Rejected(f"{rejection}; {_diagnosis(statement)}")


def _diagnosis(statement: Term) -> str:
    """Tell a fault in the code from a gap in the proof. Nothing is replayed, so it only hints."""
    values = next(_false_guesses(statement), None)
    if values is None:
        return "no small values make it false, so the proof may lack a fact or a case"
    names = sorted(variables(statement), key=lambda name: name.value)
    shown = (f"{name.value} = {literal(values.values.get(name, 0))}" for name in names)
    return f"for the code as traced, it is false at {', '.join(shown)}{ring_note(names, values)}"


def _rejection(proof: Proof) -> Rejected | None:
    try:
        CHECKER.check(proof)
    except Rejected as rejection:
        return rejection
    return None


def _false_guesses(statement: Term) -> Iterator[Assignment]:
    count = max(4, min(_GUESSES, _GUESS_BUDGET // len(walk(statement)) // 4))
    series = guesses(split(statement)[0], variables(statement))
    return (values for values in itertools.islice(series, count) if is_true(~statement, values))


def _evaluating(statement: Term) -> Replay:
    """The replay of a statement about a model: evaluate it on the plain values."""

    def replay(values: Assignment) -> Counterexample | None:
        hypotheses, conclusions = split(statement)
        false = next((c for c in conclusions if is_true(~c, values)), None)
        if false is None or not is_true(all_of(hypotheses), values):
            return None
        names = sorted(variables(statement), key=lambda name: (len(name.value), name.value))
        arguments = literal(tuple(values.values.get(name, 0) for name in names))
        note = f"the arguments are {', '.join(name.value for name in names)}" if names else ""
        return Counterexample(arguments, "True", "False", note=note + ring_note(names, values))

    return replay


def ring_note(names: Sequence[Term], values: Assignment) -> str:
    in_ring = values.modulus and any(name.sort == RING for name in names)
    return f", in the integers mod {values.modulus}" if in_ring else ""
