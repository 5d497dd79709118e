"""Verdicts and the one result type. Only `verify.kernel.judge` makes a `proved` result."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

Subject = Literal["code", "model"]


class Verdict(StrEnum):
    PROVED = "proved"
    TESTED = "tested"
    REFUTED = "refuted"
    UNKNOWN = "unknown"
    ERROR = "error"


@dataclass(frozen=True)
class Source:
    """A file that a result is about, and the SHA-256 of its bytes with LF line endings."""

    path: str
    sha256: str
    module: str = ""  # Its import name, by which another installation finds it.


@dataclass(frozen=True)
class Counterexample:
    """An input that was replayed on plain values. Each field is text."""

    arguments: str  # A Python literal of the argument tuple.
    expected: str
    actual: str
    call: str = ""  # A call that can be pasted.
    note: str = ""  # Where the results first differ, or the ring of the replay.


@dataclass(frozen=True)
class Plot:
    """Measured counts beside the theory's, as (size, count) points."""

    x_label: str
    y_label: str
    measured: tuple[tuple[float, float], ...]
    theory: tuple[tuple[float, float], ...]
    theory_label: str


@dataclass(frozen=True)
class Result:
    id: str
    verdict: Verdict
    expected: Verdict
    subject: Subject
    scope: str
    method: str
    all_sizes: bool = False
    seconds: float = 0.0
    counterexample: Counterexample | None = None
    reason: str = ""  # Why it is unknown, stale or in error.
    notes: tuple[str, ...] = ()  # Facts found on the way: ranges, headroom, counts of cases.
    assumptions: tuple[str, ...] = ()
    rests_on: tuple[str, ...] = ()
    backing: Literal["", "certificate", "solver"] = ""  # What a sceptic must trust for a proof.
    sources: tuple[Source, ...] = ()
    location: tuple[str, int] | None = None  # The file and line to look at.
    plot: Plot | None = None
    certificate: str | None = None  # Its JSON text, when one was asked for.

    @property
    def ok(self) -> bool:
        """Did it reach what is required? A proof will do where a test is required."""
        return self.verdict == self.expected or (
            self.verdict == Verdict.PROVED and self.expected == Verdict.TESTED
        )


def exit_status(results: Iterable[Result]) -> int:
    """0 if all is as required; 3 if the only failures are unknown or errors; else 1."""
    failed = {result.verdict for result in results if not result.ok}
    if failed - {Verdict.UNKNOWN, Verdict.ERROR}:
        return 1
    return 3 if failed else 0


def literal(value: object) -> str:
    """Like `repr`, but long integers are in hex, which has no limit on its digits."""
    if type(value) is int:
        return hex(value) if value.bit_length() > 64 else str(value)
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(literal, value))}{',' if len(value) == 1 else ''})"
    return repr(value)
