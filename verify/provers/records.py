"""What code was traced while a proof was built, and what those traces assumed."""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field

from verify.kernel.results import Source


@dataclass
class Record:
    sources: set[Source] = field(default_factory=set)
    functions: set[tuple[str, str]] = field(default_factory=set)  # By file and qualified name.
    assumptions: set[str] = field(default_factory=set)

    def absorb(self, other: "Record") -> None:
        self.sources |= other.sources
        self.functions |= other.functions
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
