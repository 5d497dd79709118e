"""The one circuit form: what a run of Python or C code computed, as terms over its inputs."""

from dataclasses import dataclass
from typing import Any

from verify.kernel.results import Source
from verify.kernel.terms import Term, all_of


@dataclass(frozen=True, slots=True)
class Guard:
    """A condition without which the real run raises, is undefined, or leaves the traced path."""

    condition: Term
    what: str  # The failure that it rules out, such as "signed overflow".
    file: str
    line: int


@dataclass(frozen=True)
class Circuit:
    """Wherever every guard holds, the code ends normally and gives `value`."""

    value: Any  # A term or a plain value, or lists and tuples of them.
    guards: tuple[Guard, ...] = ()
    sources: tuple[Source, ...] = ()
    assumptions: tuple[str, ...] = ()  # Such as stand-ins for library functions.
    functions: frozenset[tuple[str, str]] = frozenset()  # Of Python: each file and qualified name.

    @property
    def safe(self) -> Term:
        return all_of(guard.condition for guard in self.guards)


class Untraceable(Exception):
    """The code did something that the tracer does not model, so the verdict is `unknown`."""

    def __init__(self, construct: str, file: str = "", line: int = 0) -> None:
        super().__init__(construct, file, line)
        self.construct, self.file, self.line = construct, file, line

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}: {self.construct}" if self.file else self.construct
