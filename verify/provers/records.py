"""What code was traced while a proof was built, and what those traces assumed."""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field

from verify.kernel.results import Source
from verify.kernel.terms import Term


@dataclass
class Record:
    sources: set[Source] = field(default_factory=set)
    # For each trace: what a statement must conclude for its value to count, and what it ran.
    traces: list[tuple[Term, frozenset[tuple[str, str]]]] = field(default_factory=list)
    assumptions: set[str] = field(default_factory=set)

    def absorb(self, other: "Record") -> None:
        self.sources |= other.sources
        self.traces += other.traces
        self.assumptions |= other.assumptions


_record: ContextVar[Record] = ContextVar("record")


@contextlib.contextmanager
def recording() -> Iterator[Record]:
    token = _record.set(Record())
    try:
        yield _record.get()
    finally:
        _record.reset(token)


def current_record() -> Record:
    """That of the innermost `recording`; outside any, one that nobody reads."""
    return _record.get(None) or Record()
