"""The worker's side of a proof: a series of events, which the parent takes one at a time.

So whatever was learnt before the time ran out is kept, and replays happen outside this process.
"""

import contextlib
import gc
import importlib
from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from verify.claims.goals import decide, holds
from verify.differential.domain import Domain
from verify.kernel import residues
from verify.kernel.circuits import Untraceable
from verify.kernel.errors import Rejected
from verify.kernel.proofs import Proof
from verify.kernel.results import Result, Verdict
from verify.kernel.terms import TRUE, Term
from verify.provers.smt import CHECKER
from verify.proving import remarks
from verify.proving.front import FrontEnd, Run
from verify.proving.obligations import Obligation, oblige
from verify.proving.problems import problems, shapes
from verify.targets.target import Arguments, Target


class Progress(NamedTuple):
    done: int
    total: int
    notes: tuple[str, ...]


class Suspect(NamedTuple):
    """An input on which the circuit is wrong. It has not been replayed."""

    arguments: Arguments
    method: str
    arbitrary: bool  # Whether a simpler one is worth looking for.
    guarded: bool  # Whether it breaks a guard.
    notes: tuple[str, ...] = ()
    place: tuple[str, int] | None = None


Event = Result | Progress | Suspect  # Each Result replaces the one before it.

_events: Iterator[Event] = iter(())


def start(target: Target, domain: Domain, seed: int, certify: bool) -> None:
    global _events
    # Terms live for ever, so the collector would only scan them again and again.
    gc.disable()
    _events = events(target, domain, seed, certify)


def advance() -> Event | None:
    return next(_events, None)


def front_end(target: Target) -> str:
    return f"verify.proving.{'python' if target.python else 'c'}"


def draft(target: Target, domain: Domain) -> Result:
    unbounded = domain.kind == "int-mul" and not domain.max_bits
    sign = "unsigned" if domain.unsigned else "signed"
    scope = f"products of {sign} integers of any size" if unbounded else domain.describe()
    if domain.kind != "search":
        scope = f"all {scope}"
    return Result(str(target), Verdict.UNKNOWN, Verdict.PROVED, "code", scope, "proof", unbounded)


def events(target: Target, domain: Domain, seed: int, certify: bool) -> Iterator[Event]:
    result = draft(target, domain)
    try:
        front: FrontEnd = importlib.import_module(front_end(target)).Front(target, domain)
        scope = "; ".join(filter(None, [result.scope, front.caveat]))
        result = replace(result, scope=scope, location=front.place)
        yield result
        yield from _prove_shapes(front, domain, result, seed, certify)
    except Untraceable as obstacle:
        place = (obstacle.file, obstacle.line) if obstacle.file else result.location
        where = f"{remarks.at((obstacle.file, obstacle.line))}: " if obstacle.file else ""
        yield replace(result, reason=where + obstacle.construct, location=place)


def _prove_shapes(
    front: FrontEnd, domain: Domain, result: Result, seed: int, certify: bool
) -> Iterator[Event]:
    goals, extents, total = [], remarks.Extents(), len(shapes(domain))
    for done, problem in enumerate(problems(domain)):
        so_far = (f"lengths up to {problem.size - 1} passed",) if problem.size > 1 else ()
        yield Progress(done, total, so_far)
        traced = front.trace(problem.arguments, problem.given)
        paths = [(TRUE, traced)] if isinstance(traced, Run) else traced
        runs = [run for _, run in paths]
        result = _with_origins(result, runs)
        obligation = oblige(problem, paths)
        if domain.kind == "search":  # Ranges say nothing of letters.
            findings = residues.Findings(
                (residues.Failure(TRUE, "the solver could not decide it"),)
            )
        else:
            findings = residues.analyse(obligation.statement)
        proof: Proof | None = Proof("residues", obligation.statement)
        if not findings.proved:
            so = replace(result, notes=so_far)
            proof = yield from _persist(obligation, runs, findings, so, seed)
        if proof is None:
            return
        CHECKER.check(proof)  # Now, while the analysis is at hand.
        goals.append(holds(proof, problem.origin))
        extents.add(obligation, runs, findings)
    yield decide(replace(result, method="", notes=extents.notes()), goals, certify)


def _with_origins(result: Result, runs: Sequence[Run]) -> Result:
    sources = [source for run in runs for source in run.circuit.sources]
    assumptions = [assumption for run in runs for assumption in run.circuit.assumptions]
    return replace(
        result,
        sources=tuple(dict.fromkeys([*result.sources, *sources])),
        assumptions=tuple(dict.fromkeys([*result.assumptions, *assumptions])),
    )


def _persist(
    obligation: Obligation,
    runs: Sequence[Run],
    findings: residues.Findings,
    result: Result,
    seed: int,
) -> Generator[Event, None, Proof | None]:
    """Ranges and residues were not enough. Try cheap inputs, the solver, then a directed search."""
    from verify.proving import solving
    from verify.proving.suspects import Detective

    reason, place = remarks.obstacle(findings.failures[0], obligation, runs, findings)
    if obligation.problem.size:
        reason = f"{obligation.problem.describe()}, {reason}"
    yield replace(result, reason=reason, location=place or result.location)
    detective = Detective(obligation, runs, findings, seed)

    def suspects(inputs: Iterator[Mapping[Term, int]], method: str) -> Iterator[Suspect]:
        for values in inputs:
            if blame := detective.blame(values):
                arguments = obligation.problem.plain(values)
                yield Suspect(arguments, method, method == "random inputs", *blame)

    yield from suspects(detective.units(), "unit inputs")
    yield from suspects(detective.samples(), "random inputs")
    if obligation.problem.domain.kind == "poly-mul":
        yield from suspects(detective.constants(), "the code's constants")
    if solving.is_small(obligation):
        if not _passes(proof := solving.linear_proof(obligation)):
            yield from suspects(solving.linear_models(obligation, seed), "z3")
            proof = solving.plain_proof(obligation)
        if _passes(proof):
            yield result
            return proof
        yield from suspects(solving.models(obligation), "z3")
    yield from suspects(detective.directed(), "directed search")
    return None


def _passes(proof: Proof | None) -> bool:
    with contextlib.suppress(Rejected):
        if proof is not None:
            CHECKER.check(proof)
            return True
    return False
