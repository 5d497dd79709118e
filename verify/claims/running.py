"""Running the checks of claims, each in a worker and under a time limit."""

import gc
import inspect
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from verify.claims.calls import Refuted
from verify.claims.claim import Check, CheckOutline, Claim, Outline
from verify.claims.collection import claims_in, load
from verify.claims.goals import Goal, decide
from verify.claims.testing import tallying
from verify.kernel.circuits import Untraceable
from verify.kernel.errors import Rejected
from verify.kernel.judge import settle
from verify.kernel.proofs import Proof
from verify.kernel.results import Plot, Result, Verdict
from verify.kernel.terms import Term, conjuncts, split
from verify.provers.records import recording
from verify.workers import WorkerTimeout, run_all


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    deep: bool = False
    certify: bool = False
    users: bool = False  # The claims come from --theorems.


def run_claims(
    selected: Sequence[Outline],
    everything: Sequence[Outline],
    settings: Settings,
    jobs: int,
    timeout: float | None,
    progress: Callable[[int, int, str], object] | None = None,
) -> list[Result]:
    """The results of the selected claims and of all that they rest on, in the claims' order."""
    needed = {claim.id for claim in selected}
    while more := {d for c in everything if c.id in needed for d in c.rests_on} - needed:
        needed |= more
    checks = [(c, i) for c in everything if c.id in needed for i in range(len(c.checks))]
    # The bounded proofs take longest, so they start first.
    order = sorted(range(len(checks)), key=lambda i: _is_quick(checks[i][0].checks[checks[i][1]]))
    calls = [
        (_run_named, (c.module, c.id, i, settings), timeout) for c, i in (checks[k] for k in order)
    ]
    results: dict[int, Result] = {}
    for started, outcome, seconds in run_all(calls, jobs):
        index = order[started]
        claim, position = checks[index]
        if not isinstance(outcome, Result):
            check = claim.checks[position]
            outcome = Result(
                claim.id,
                Verdict.UNKNOWN if isinstance(outcome, WorkerTimeout) else Verdict.ERROR,
                check.expected,
                "code" if claim.code and not claim.corrects else "model",
                check.scope,
                check.kind,
                check.all_sizes,
                seconds,
                reason=str(outcome),
            )
        results[index] = outcome
        if progress is not None:
            progress(len(results), len(checks), claim.id)
    return settle([results[index] for index in range(len(checks))])


def _is_quick(check: CheckOutline) -> bool:
    return check.kind == "test" or check.all_sizes


def _run_named(module: str, name: str, position: int, settings: Settings) -> Result:
    gc.set_threshold(200_000)  # Terms live for ever, and would be scanned again and again.
    claim = next(claim for claim in claims_in(load(module, settings.users)) if claim.id == name)
    return run_check(claim, claim.checks[position], settings)


def run_check(claim: Claim, check: Check, settings: Settings) -> Result:
    """Run one check in this process."""
    start = time.perf_counter()
    code = inspect.unwrap(claim.about[0] if claim.about else check.run)
    place = getattr(code, "__code__", None)
    draft = Result(
        claim.id,
        Verdict.UNKNOWN,
        claim.expected(check),
        check.subject or ("code" if claim.about and not claim.corrects else "model"),
        check.scope_for(settings.deep),
        "",
        check.all_sizes,
        rests_on=claim.rests_on,
        location=place and (place.co_filename, place.co_firstlineno),
    )
    arguments = () if check.size is None else (check.size_for(settings.deep),)
    try:
        with tallying(settings.seed) as tally:
            if check.kind == "proof":
                result = _prove(claim, check, arguments, draft, settings.certify)
            else:
                result = _tested(draft, check.run(*arguments), tally.cases, tally.generated)
    except Refuted as refuted:
        found = refuted.counterexample
        result = replace(draft, verdict=Verdict.REFUTED, method="replay", counterexample=found)
    except (Untraceable, Rejected) as obstacle:
        result = replace(draft, method=check.kind, reason=str(obstacle))
    return replace(result, seconds=time.perf_counter() - start)


def _tested(draft: Result, extra: object, cases: int, generated: bool) -> Result:
    method = "hypothesis" if generated else "comparison"
    if cases == 0:
        return replace(draft, verdict=Verdict.ERROR, method=method, reason="it compared nothing")
    return replace(
        draft,
        verdict=Verdict.TESTED,
        method=f"{method}, {cases} case{'s' * (cases != 1)}",
        plot=extra if isinstance(extra, Plot) else None,
        notes=(extra,) if isinstance(extra, str) else (),
    )


def _prove(
    claim: Claim, check: Check, arguments: tuple[object, ...], draft: Result, certify: bool
) -> Result:
    with recording() as record:
        made = check.run(*arguments)
        many = isinstance(made, Iterable) and not isinstance(made, str)
        goals = list(made) if many else [made]
    if not all(isinstance(goal, Goal | Proof) for goal in goals):
        raise Rejected("a proof must give proofs or goals, as `prove` and `agrees` make them")
    # The subject is code only if the tracer really ran the code that the claim is about.
    wanted = {name for code in claim.about for name in _bodies(code)}
    owed = [safe for safe, functions in record.traces if functions & wanted or not claim.about]
    is_code = bool(owed) and not claim.corrects
    draft = replace(
        draft,
        subject="code" if is_code else "model",
        sources=tuple(sorted(record.sources, key=lambda source: source.path)),
        assumptions=tuple(sorted(record.assumptions)),
    )
    result = decide(draft, goals, certify)
    if result.verdict == Verdict.PROVED and owed and not _concludes_any(goals, owed):
        reason = "no statement concludes `safe`, so the code may raise, or give another value"
        return replace(draft, method=result.method, reason=reason)
    return result


def _bodies(code: Callable[..., object]) -> list[tuple[str, str]]:
    """The file and qualified name of a function, or of each method of a class."""
    parts = vars(code).values() if isinstance(code, type) else [code]
    bodies = (getattr(inspect.unwrap(part), "__code__", None) for part in parts)
    return [(body.co_filename, body.co_qualname) for body in bodies if body]


def _concludes_any(goals: Sequence[Goal | Proof], wanted: Sequence[Term]) -> bool:
    proofs = (goal.proof if isinstance(goal, Goal) else goal for goal in goals)
    concluded = {part for proof in proofs for part in split(proof.statement)[1]}
    return any(concluded.issuperset(conjuncts(term)) for term in wanted)
