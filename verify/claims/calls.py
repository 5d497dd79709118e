"""Running a function on plain values beside what it should give."""

import copy
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from verify.kernel.results import Counterexample, literal


class Refuted(Exception):
    """Ends a check with a counterexample that has been seen on plain values."""

    def __init__(self, counterexample: Counterexample) -> None:
        super().__init__(counterexample)
        self.counterexample = counterexample


@dataclass(frozen=True)
class Raised:
    """The outcome of a call that raised an exception."""

    error: Exception

    def __repr__(self) -> str:
        return f"raises {type(self.error).__name__}: {self.error}"[:200]


def outcome(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    try:
        return function(*copy.deepcopy(arguments))
    except Refuted:
        raise
    except Exception as error:
        return Raised(error)


def counterexample(
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    expected: Any,
    actual: Any,
    note: str = "",
) -> Counterexample:
    name = getattr(function, "__name__", "")
    call = f"{name}({', '.join(map(literal, arguments))})" if name.isidentifier() else ""
    return Counterexample(literal(arguments), literal(expected), literal(actual), call, note)


def disagreement(
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    expected: Any,
    same: Callable[[Any, Any], bool] = operator.eq,
) -> Counterexample | None:
    """`expected` is a value, or the class of the exception that the call must raise."""
    actual = outcome(function, arguments)
    if isinstance(expected, type) and issubclass(expected, Exception):
        if isinstance(actual, Raised) and isinstance(actual.error, expected):
            return None
        return counterexample(function, arguments, f"raises {expected.__name__}", actual)
    if not isinstance(actual, Raised) and same(actual, expected):
        return None
    return counterexample(function, arguments, expected, actual)
