"""Prove a target right on a domain; failing that, refute it; failing that, say what stopped us."""

import importlib
import time
from collections.abc import Callable
from dataclasses import replace

from verify.differential.domain import Domain
from verify.differential.failures import judge_call
from verify.differential.hunt import CALL_SECONDS, DEFAULT_SECONDS, hunt
from verify.differential.oracle import Oracle
from verify.differential.reduction import Reducer
from verify.errors import InputError
from verify.kernel.results import Counterexample, Result, Verdict
from verify.proving import attempt, problems
from verify.proving.attempt import Progress, Suspect
from verify.targets.runner import Runner
from verify.targets.target import Target
from verify.workers import Worker, WorkerError, WorkerTimeout

DEFAULT_TIMEOUT = 60.0

_SHRINK_SECONDS = 2.0
_MAX_REPLAYS = 6


def prove(
    target: Target,
    domain: Domain,
    *,
    timeout: float = DEFAULT_TIMEOUT,
    seed: int = 0,
    certify: bool = False,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Result:
    """`timeout` limits the proof and its search for a witness. A hunt may then add 10 s."""
    if not target.python and target.form != "c":
        raise InputError(
            "a proof needs source code: a Python function, or one in a .c or .ll file; "
            "`mulproof check` can test any target"
        )
    started = time.perf_counter()
    domain = domain.fitted(target)
    problems.validate(domain, target.native)
    with Worker() as worker, Runner(target, domain.signature) as runner:
        worker.call(attempt.start, target, domain, seed, certify, timeout=None)
        result = _follow(worker, runner, domain, timeout, progress)
    if result.verdict in (Verdict.UNKNOWN, Verdict.ERROR):
        result = _hunted(result, target, domain, seed, timeout)
    return replace(result, seconds=time.perf_counter() - started)


def _follow(
    worker: Worker,
    runner: Runner,
    domain: Domain,
    timeout: float,
    progress: Callable[[int, int], None],
) -> Result:
    """Take the worker's events until one of them is a verdict, or the time is up."""
    deadline = time.monotonic() + timeout
    result, replays = attempt.draft(runner.target, domain), 0
    while replays < _MAX_REPLAYS:
        try:
            event = worker.call(attempt.advance, timeout=max(deadline - time.monotonic(), 1e-3))
        except WorkerTimeout:
            stopped = f"stopped at the time limit of {timeout:g} s"
            return replace(result, reason="; ".join(filter(None, [result.reason, stopped])))
        except WorkerError as error:
            return replace(result, verdict=Verdict.ERROR, reason=f"the prover failed: {error}")
        if event is None:
            break
        if isinstance(event, Result):
            result = event
        elif isinstance(event, Progress):
            progress(event.done, event.total)
            result = replace(result, notes=event.notes)
        elif found := _replay(event, runner, domain):
            return replace(
                result,
                verdict=Verdict.REFUTED,
                method=event.method,
                counterexample=found,
                reason="",
                notes=event.notes,
                location=event.place or result.location,
            )
        else:
            replays += 1
    return result


def _replay(suspect: Suspect, runner: Runner, domain: Domain) -> Counterexample | None:
    """Only a failure of the real code, in a fresh process, counts."""
    if not domain.sized().contains(suspect.arguments):
        return None
    runner.forget()
    oracle = Oracle(domain)
    outcome = runner.call(suspect.arguments, CALL_SECONDS, alias=False)
    failure = judge_call(oracle, suspect.arguments, outcome)
    if failure and outcome.ending != "hung":
        if suspect.arbitrary:
            reducer = Reducer(runner, oracle, CALL_SECONDS, _SHRINK_SECONDS)
            failure = reducer.reduce(failure, iter(())) or failure
        return failure.counterexample(runner.target, domain)
    # Undefined behaviour may leave the result right. A front end can have a way to see it.
    watch = getattr(importlib.import_module(attempt.front_end(runner.target)), "replay", None)
    if watch is None or not suspect.guarded:
        return None
    found: Counterexample | None = watch(runner.target, domain, suspect.arguments, CALL_SECONDS)
    return found


def _hunted(result: Result, target: Target, domain: Domain, seed: int, timeout: float) -> Result:
    try:
        hunted = hunt(target, domain, min(timeout, DEFAULT_SECONDS), seed)
    except InputError as error:
        return replace(result, notes=(*result.notes, f"it could not be tested either: {error}"))
    if hunted.verdict == Verdict.REFUTED:
        notes = (*hunted.notes, f"the proof had stopped: {result.reason}")
        place = result.location or hunted.location
        return replace(
            hunted, expected=Verdict.PROVED, scope=result.scope, notes=notes, location=place
        )
    tested = f"tests found nothing wrong in {hunted.scope.partition(', from ')[0]}"
    note = tested if hunted.verdict == Verdict.TESTED else f"in tests, {hunted.reason}"
    return replace(
        result,
        notes=(*result.notes, note),
        sources=result.sources or hunted.sources,
        location=result.location or hunted.location,
    )
