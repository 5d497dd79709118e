"""A claim: a statement in words, and the checks that support it."""

import inspect
import re
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from verify.kernel.results import Subject, Verdict

F = TypeVar("F", bound=Callable[..., Any])

_ID = re.compile(r"[\w-]+(\.[\w-]+)*", re.ASCII)


@dataclass(frozen=True)
class CheckOutline:
    kind: Literal["proof", "test"]
    scope: str
    all_sizes: bool
    expected: Verdict
    how: str  # The docstring of the check.


@dataclass(frozen=True)
class Listing:
    name: str
    file: str
    line: int
    text: str


@dataclass(frozen=True)
class Outline:
    """All that a report shows of a claim, as plain data that can leave its process."""

    id: str
    statement: str
    math: str
    hypotheses: str
    rests_on: tuple[str, ...]
    corrects: str
    code: tuple[Listing, ...]
    checks: tuple[CheckOutline, ...]
    module: str  # Where a worker finds the claim again.


@dataclass(frozen=True)
class Check:
    kind: Literal["proof", "test"]
    run: Callable[..., Any]
    scope: str
    all_sizes: bool = False
    size: Any = None
    deep: Any = None
    subject: Subject | None = None

    def size_for(self, deep: bool) -> Any:
        return self.deep if deep and self.deep is not None else self.size

    def scope_for(self, deep: bool) -> str:
        size = self.size_for(deep)
        words = " and ".join(map(str, size)) if isinstance(size, tuple) else str(size)
        return self.scope.replace("{size}", words)


class Claim:
    """A statement, with the functions that it is `about` and the claims that it `rests_on`.

    `math` is LaTeX. A claim that `corrects` another is a pitfall: a false variant of that claim,
    whose checks must end in a refutation.
    """

    def __init__(
        self,
        id: str,
        statement: str,
        *,
        math: str = "",
        hypotheses: str = "",
        about: Sequence[Callable[..., Any]] = (),
        rests_on: Sequence[str] = (),
        corrects: str = "",
    ) -> None:
        if not _ID.fullmatch(id):
            raise ValueError(f"{id!r} is no claim id: use words joined by dots, as in fft.correct")
        self.id, self.statement, self.math, self.hypotheses = id, statement, math, hypotheses
        self.about, self.rests_on, self.corrects = tuple(about), tuple(rests_on), corrects
        self.checks: list[Check] = []

    def proof(
        self, scope: str, *, all_sizes: bool = False, size: Any = None, deep: Any = None
    ) -> Callable[[F], F]:
        """Add a function that returns or yields proofs and goals.

        If `size` is given, the function gets it (`deep` under --deep), and it fills in `{size}`.
        """
        return self._adding("proof", scope, all_sizes, size, deep)

    def test(
        self, scope: str, *, size: Any = None, deep: Any = None, subject: Subject | None = None
    ) -> Callable[[F], F]:
        """Add a function that calls `expect` or `compare`. It may return a Plot or a note."""
        return self._adding("test", scope, False, size, deep, subject)

    def _adding(self, kind: Literal["proof", "test"], *options: Any) -> Callable[[F], F]:
        def add(function: F) -> F:
            self.checks.append(Check(kind, function, *options))
            return function

        return add

    def expected(self, check: Check) -> Verdict:
        if self.corrects:
            return Verdict.REFUTED
        return Verdict.PROVED if check.kind == "proof" else Verdict.TESTED

    def outline(self, module: str, deep: bool) -> Outline:
        checks = tuple(
            CheckOutline(
                check.kind,
                check.scope_for(deep),
                check.all_sizes,
                self.expected(check),
                inspect.getdoc(check.run) or "",
            )
            for check in self.checks
        )
        code = tuple(map(_listing, self.about))
        words = self.statement, self.math, self.hypotheses
        return Outline(self.id, *words, self.rests_on, self.corrects, code, checks, module)


def _listing(function: Callable[..., Any]) -> Listing:
    function = inspect.unwrap(function)
    name = f"{function.__module__}.{function.__qualname__}"
    try:
        lines, line = inspect.getsourcelines(function)
    except (OSError, TypeError):
        return Listing(name, "", 0, "")
    return Listing(name, inspect.getfile(function), line, textwrap.dedent("".join(lines)))
