"""Tests: comparisons on some inputs. They can refute a claim, but never prove one."""

import contextlib
import copy
import operator
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from verify.claims.calls import Refuted, disagreement
from verify.kernel.results import Counterexample

_SHRINK_CALLS = 150


@dataclass
class Tally:
    """The seed of the running check, and what it has compared so far."""

    seed: int = 0
    cases: int = 0
    generated: bool = False


_tally: ContextVar[Tally] = ContextVar("tally")


@contextlib.contextmanager
def tallying(seed: int) -> Iterator[Tally]:
    token = _tally.set(Tally(seed))
    try:
        yield _tally.get()
    finally:
        _tally.reset(token)


def expect(
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    expected: Any,
    same: Callable[[Any, Any], bool] = operator.eq,
) -> None:
    """Refute the claim unless function(*arguments) gives `expected`, or raises that class."""
    _tally.get(Tally()).cases += 1
    if found := disagreement(function, arguments, expected, same):
        raise Refuted(found)


def compare(
    function: Callable[..., Any],
    reference: Callable[..., Any],
    arguments: Any,
    examples: int = 40,
    same: Callable[[Any, Any], bool] = operator.eq,
) -> None:
    """Compare with a reference on argument tuples from a Hypothesis strategy, and shrink."""
    import hypothesis

    tally = _tally.get(Tally())
    tally.generated = True
    failures: list[Counterexample] = []
    shrinks = 0

    @hypothesis.seed(tally.seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(arguments)
    def trial(case: tuple[Any, ...]) -> None:
        nonlocal shrinks
        tally.cases += 1
        shrinks += bool(failures)
        if shrinks > _SHRINK_CALLS:
            raise _Enough
        if found := disagreement(function, case, reference(*copy.deepcopy(case)), same):
            failures.append(found)
            raise AssertionError

    try:
        trial()
    except (Exception, _Enough):
        if not failures:
            raise
    if failures:
        raise Refuted(min(failures, key=lambda found: len(found.arguments)))


class _Enough(BaseException):
    """Stops Hypothesis, which lets only a BaseException through."""
