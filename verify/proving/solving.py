"""The solver's turn, on circuits that are small enough for it."""

from collections.abc import Iterator, Mapping

from verify.kernel.proofs import Proof
from verify.kernel.residues import Findings
from verify.kernel.terms import Term, all_of, implies, walk
from verify.provers.smt import find_model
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


def proofs(obligation: Obligation, findings: Findings) -> Iterator[Proof]:
    yield Proof("smt", _statement(obligation))


def models(obligation: Obligation, findings: Findings, seed: int) -> Iterator[Mapping[Term, int]]:
    if model := find_model(~_statement(obligation)):
        yield {**obligation.problem.origin, **model.values}
