"""The one place where a result becomes `proved`."""

import contextlib
import graphlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from verify.kernel.errors import Rejected
from verify.kernel.evaluation import Assignment, evaluate
from verify.kernel.proofs import Checker, Proof, steps
from verify.kernel.results import Result, Verdict
from verify.kernel.terms import all_of, split


@dataclass(frozen=True)
class Theorem:
    """A proof, and values that meet the hypotheses of its statement."""

    proof: Proof
    witness: Assignment


def judge(draft: Result, theorems: Sequence[Theorem], checker: Checker) -> Result:
    """The draft as a proved result, or Rejected."""
    if not theorems:
        raise Rejected("there is no evidence")
    for theorem in theorems:
        checker.check(theorem.proof)
        if not evaluate(all_of(split(theorem.proof.statement)[0]), theorem.witness):
            raise Rejected("no values are known to meet the hypotheses: they may be contradictory")
    solved = any(step.rule == "smt" for step in steps(*(theorem.proof for theorem in theorems)))
    return replace(draft, verdict=Verdict.PROVED, backing="solver" if solved else "certificate")


def settle(results: Sequence[Result]) -> list[Result]:
    """Weaken each passing result to the weakest claim that it rests on.

    A claim is as strong as its best result, unless one of its results has failed.
    """
    graph: dict[str, set[str]] = {}
    for result in results:
        graph.setdefault(result.id, set()).update(result.rests_on)
    sorter = graphlib.TopologicalSorter(graph)
    # Claims on or above a cycle never become ready, and so never count as sound.
    with contextlib.suppress(graphlib.CycleError):
        sorter.prepare()
    strength: dict[str, Verdict] = {}
    while ready := sorter.get_ready():
        for name in ready:
            own = [_weaken(result, strength) for result in results if result.id == name]
            if own and all(r.ok and r.verdict != Verdict.REFUTED for r in own):
                proved = any(r.verdict == Verdict.PROVED for r in own)
                strength[name] = Verdict.PROVED if proved else Verdict.TESTED
            sorter.done(name)
    return [_weaken(result, strength) for result in results]


def _weaken(result: Result, strength: dict[str, Verdict]) -> Result:
    if result.verdict not in (Verdict.PROVED, Verdict.TESTED):
        return result
    for verdict, state in ((None, "failed, missing or circular"), (Verdict.TESTED, "only tested")):
        for name in result.rests_on:
            if strength.get(name) == verdict and result.verdict != verdict:
                reason = f"it rests on {name}, which is {state}"
                weaker = verdict or Verdict.UNKNOWN
                return replace(result, verdict=weaker, reason=reason, backing="", certificate=None)
    return result
