"""From a failure seen in the hunt to a small one that a fresh process repeats."""

import collections
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from verify.differential.failures import Failure, judge_call
from verify.differential.oracle import Oracle
from verify.differential.shrinking import OutOfBudget, shrink
from verify.targets.runner import Runner
from verify.targets.target import Arguments

_MAX_CALLS = 3000
_MAX_RESTARTS = 24  # Each costs as much as a thousand calls.
_MAX_HISTORY = 1 << 16
_BATCH = 500


class Reducer:
    def __init__(self, runner: Runner, oracle: Oracle, timeout: float, seconds: float) -> None:
        self._runner, self._oracle, self._timeout = runner, oracle, timeout
        self._seconds = seconds

    def reduce(self, failure: Failure, history: Iterator[Arguments]) -> Failure | None:
        """None if neither the call alone nor the calls before it bring the failure back."""
        if failure.outcome.ending == "hung":  # It is too dear to wait for it more than once again.
            smaller = self._shrink(failure, min(self._timeout, max(0.2, self._timeout / 40)))
            return self._replay((), smaller) or failure
        alone = self._replay((), failure.arguments)
        if alone is None:
            return self._with_history(failure.arguments, history)
        smaller = self._shrink(alone, self._timeout)
        return alone if smaller == alone.arguments else self._replay((), smaller) or alone

    def _replay(self, before: Sequence[Arguments], arguments: Arguments) -> Failure | None:
        self._runner.forget()
        done = 0
        while done < len(before):
            index, outcome = self._runner.run(before[done : done + _BATCH], self._timeout)[-1]
            if outcome.ending in ("died", "hung"):
                return None
            done += index + 1
        failure = judge_call(self._oracle, arguments, self._runner.call(arguments, self._timeout))
        return failure and replace(failure, after=tuple(before))

    def _shrink(self, failure: Failure, timeout: float) -> Arguments:
        deadline = time.monotonic() + self._seconds
        endings: collections.Counter[str] = collections.Counter()

        def fails(arguments: Arguments) -> bool:
            restarts = endings["died"] + endings["hung"]
            spent = endings.total() >= _MAX_CALLS or restarts >= _MAX_RESTARTS
            if spent or time.monotonic() > deadline:
                raise OutOfBudget
            outcome = self._runner.call(arguments, timeout, alias=failure.aliased)
            endings[outcome.ending] += 1
            found = judge_call(self._oracle, arguments, outcome)
            return found is not None and found.outcome.ending == failure.outcome.ending

        return shrink(self._oracle.domain, failure.arguments, fails)

    def _with_history(self, arguments: Arguments, history: Iterator[Arguments]) -> Failure | None:
        """Find a few earlier calls that leave the state in which this one fails."""
        best = self._replay(list(collections.deque(history, _MAX_HISTORY)), arguments)
        restarts = 0
        width = len(best.after) if best else 0
        while best and width and restarts < 2 * _MAX_RESTARTS:
            calls = best.after
            for start in range(0, len(calls), width):
                restarts += 1
                if fewer := self._replay(calls[:start] + calls[start + width :], arguments):
                    best = fewer
                    width = min(width, -(-len(fewer.after) // 2))
                    break
            else:
                width = -(-width // 2) if width > 1 else 0
        return best
