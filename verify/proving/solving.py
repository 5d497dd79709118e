"""The solver's turn, on circuits that are small enough for it."""

from collections.abc import Iterator, Mapping
from random import Random

from verify.kernel.proofs import Proof
from verify.kernel.terms import Term, all_of, implies, substitute, walk
from verify.provers.smt import find_model
from verify.provers.words import prove_linearly
from verify.proving.obligations import Obligation

MAX_NODES = 3000


def is_small(obligation: Obligation) -> bool:
    return (
        obligation.problem.domain.kind == "search" or len(walk(obligation.statement)) <= MAX_NODES
    )


def _statement(obligation: Obligation) -> Term:
    return implies(
        obligation.problem.given, all_of([*obligation.conditions, obligation.coefficients()])
    )


def linear_proof(obligation: Obligation) -> Proof | None:
    scalar = obligation.problem.domain.kind in ("mod-mul", "int-mul")
    return prove_linearly(_statement(obligation)) if scalar else None


def plain_proof(obligation: Obligation) -> Proof:
    return Proof("smt", _statement(obligation))


def linear_models(obligation: Obligation, seed: int) -> Iterator[Mapping[Term, int]]:
    """With one operand fixed, a product is linear. Try its ends, powers of two, and any values."""
    problem, random = obligation.problem, Random(seed)
    if problem.domain.kind in ("search", "ntt"):
        return
    for trial in range(6):
        fixed = {}
        for name in problem.operands[-1]:
            low, high = problem.bounds[name]
            low, high = (-(1 << 64) if low is None else low), (1 << 64 if high is None else high)
            power = 1 << max(high.bit_length() * (4 - trial // 2) // 4 - 1, 0)
            choice = power if trial % 2 else random.randint(low, high) if trial else high
            fixed[name] = min(max(choice, low), high)
        if model := find_model(~substitute(_statement(obligation), fixed), quick=True):
            yield {**problem.origin, **model.values, **fixed}


def models(obligation: Obligation) -> Iterator[Mapping[Term, int]]:
    if model := find_model(~_statement(obligation)):
        yield {**obligation.problem.origin, **model.values}
