"""The hunt: try cases until one fails or the budget ends; then replay, shrink and save it."""

import itertools
import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from verify.differential.cases import Case, case_stream, size_of
from verify.differential.domain import Domain
from verify.differential.failures import Failure, judge_call
from verify.differential.notation import abridged, call_expression
from verify.differential.oracle import Oracle
from verify.differential.reduction import Reducer
from verify.differential.saved import SavedFailures
from verify.errors import InputError
from verify.kernel.results import Result, Verdict
from verify.targets.outcome import Outcome
from verify.targets.runner import Runner
from verify.targets.target import Arguments, Target

DEFAULT_SECONDS = 10.0
CALL_SECONDS = 20.0

_BATCH_SECONDS = 0.02
_MIN_SHRINK_SECONDS = 3.0


@dataclass
class _Tally:
    """What the calls so far have shown."""

    name: str
    count: int = 0
    smallest: float = math.inf
    largest: int = 0
    habits: dict[str, str] = field(default_factory=dict)

    def add(self, arguments: Arguments, outcome: Outcome) -> None:
        size = size_of(arguments)
        self.count += 1
        self.smallest, self.largest = min(self.smallest, size), max(self.largest, size)
        if outcome.changed and "changes" not in self.habits:
            self.habits["changes"] = f"it changes its arguments, first in {self._show(arguments)}"
        if outcome.printed and "prints" not in self.habits:
            printed = abridged(repr(outcome.printed), 60)
            self.habits["prints"] = f"it prints, first {printed} in {self._show(arguments)}"

    def _show(self, arguments: Arguments) -> str:
        return abridged(call_expression(self.name, arguments))

    def describe(self, domain: Domain) -> str:
        unit = "bits" if domain.kind in ("int-mul", "mod-mul") else "entries"
        unit = "letters" if domain.kind == "search" else unit
        sizes = " to ".join(map(str, sorted({self.smallest, self.largest})))
        return f"{self.count:,} case{'s' * (self.count != 1)} of {sizes} {unit}"


def hunt(
    target: Target,
    domain: Domain,
    seconds: float | None = None,
    seed: int = 0,
    *,
    cases: int | None = None,
    timeout: float | None = None,
    failures: Path | None = None,
    progress: Callable[[float], None] = lambda _: None,
) -> Result:
    """Look for a wrong result until `seconds` have passed or `cases` have been tried.

    With neither, it takes DEFAULT_SECONDS. `timeout` limits one call. `failures` is the folder of
    saved failures, if any are to be kept. `progress` is told the fraction of the budget spent.
    """
    if seconds is not None and not 0 < seconds < math.inf:
        raise InputError(f"--seconds must be a finite number above 0, not {seconds:g}")
    if cases is not None and cases < 1:
        raise InputError(f"--cases must be at least 1, not {cases}")
    seconds = seconds or (None if cases else DEFAULT_SECONDS)
    started = time.perf_counter()
    domain = domain.fitted(target).sized()
    saved = SavedFailures(failures, target, domain) if failures else None
    earlier = [
        Case("saved", one) for one in (saved.load() if saved else ()) if domain.contains(one)
    ]
    with Runner(target, domain.signature) as runner:
        runner.start()
        search = _Search(runner, domain, seed, timeout or CALL_SECONDS, earlier)
        found = search.run(seconds or math.inf, cases or math.inf, progress)
        result = search.passed() if found is None else search.failed(*found, seconds, saved)
        return replace(
            result,
            notes=(*result.notes, *search.tally.habits.values()),
            sources=runner.sources(),
            location=runner.location or ((target.place, 1) if target.form == "c" else None),
            seconds=time.perf_counter() - started,
        )


class _Search:
    def __init__(
        self, runner: Runner, domain: Domain, seed: int, timeout: float, earlier: list[Case]
    ) -> None:
        self.runner, self.domain, self.seed, self.timeout = runner, domain, seed, timeout
        self.earlier = earlier
        self.oracle = Oracle(domain, seed)
        self.tally = _Tally(runner.target.name or "f")

    def stream(self) -> Iterator[Case]:
        return itertools.chain(self.earlier, case_stream(self.domain, self.seed))

    def run(
        self, seconds: float, count: float, progress: Callable[[float], None]
    ) -> tuple[Case, Failure] | None:
        start, stream = time.monotonic(), self.stream()
        batch: list[Case] = []
        while True:
            batch = batch or _take(stream, count - self.tally.count)
            done = self.tally.count
            for index, outcome in self.runner.run([case.arguments for case in batch], self.timeout):
                case = batch[index]
                self.tally.count = done + index  # A crash loses the outcomes before its own.
                self.tally.add(case.arguments, outcome)
                if failure := judge_call(self.oracle, case.arguments, outcome):
                    return case, failure
            del batch[: self.tally.count - done]
            spent = max((time.monotonic() - start) / seconds, self.tally.count / count)
            if spent >= 1:
                return None
            progress(spent)

    def passed(self) -> Result:
        notes = []
        if self.earlier:
            notes.append(
                f"saved failures that now pass: {min(len(self.earlier), self.tally.count)}"
            )
        if self.oracle.screened:
            way = "modulo a random prime" if self.domain.kind == "int-mul" else "at random points"
            notes.append(f"large products checked {way}: {self.oracle.screened:,}")
        scope = f"{self.tally.describe(self.domain)}, from {self.domain.describe()}"
        return replace(self._result(Verdict.TESTED), scope=scope, notes=tuple(notes))

    def failed(
        self, case: Case, failure: Failure, seconds: float | None, saved: SavedFailures | None
    ) -> Result:
        budget = max(seconds / 2, _MIN_SHRINK_SECONDS) if seconds else math.inf
        reducer = Reducer(self.runner, self.oracle, self.timeout, budget)
        history = (one.arguments for one in itertools.islice(self.stream(), self.tally.count - 1))
        reduced = reducer.reduce(failure, history)
        if reduced is None:
            call = abridged(call_expression(self.tally.name, failure.arguments), 200)
            did = failure.outcome.trouble or "gave a wrong result"
            reason = f"it {did} in {call} (seed {self.seed}), but not when that was replayed"
            return replace(self._result(Verdict.UNKNOWN), reason=reason)
        origin = "saved from an earlier run" if case.family == "saved" else f"family {case.family}"
        notes = [f"found at case {self.tally.count:,} ({origin}) with seed {self.seed}"]
        if saved and not reduced.after:
            try:
                saved.add(reduced.arguments)
                notes.append(f"saved in {saved.path.as_posix()}, to be tried first next time")
            except InputError as error:
                notes.append(f"not saved: {error}")
        # No wait can show that a call never ends, so a hang refutes nothing.
        hung = reduced.outcome.ending == "hung"
        return replace(
            self._result(Verdict.UNKNOWN if hung else Verdict.REFUTED),
            counterexample=reduced.counterexample(self.runner.target, self.domain),
            reason=self._hang_reason(reduced) if hung else "",
            notes=tuple(notes),
        )

    def _hang_reason(self, failure: Failure) -> str:
        flush = "; a program must flush each answer" if self.runner.target.form == "exec" else ""
        return f"it {failure.outcome.trouble}: it hangs, or needs a longer --timeout{flush}"

    def _result(self, verdict: Verdict) -> Result:
        name, scope = str(self.runner.target), self.domain.describe()
        return Result(name, verdict, Verdict.TESTED, "code", scope, "input families")


def _take(stream: Iterator[Case], most: float) -> list[Case]:
    """As many cases as can be made in a moment."""
    deadline = time.monotonic() + _BATCH_SECONDS
    batch = [next(stream)]
    while len(batch) < most and time.monotonic() < deadline:
        batch.append(next(stream))
    return batch
