"""What every renderer is given, and the words that they share."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from verify.claims.claim import Outline
from verify.kernel.results import Counterexample, Result, Verdict, exit_status

_CLAIM_ID = re.compile(r"([\w-]+)\.[\w.-]+(?<!\.[ch])(?<!\.py|\.rs)(?<!\.txt|\.tex)(?<!\.json)")
# `recheck` alone allows an unknown result: an intact certificate that it could not confirm.
_ALLOWED = {Verdict.REFUTED: "refuted as expected", Verdict.UNKNOWN: "unconfirmed"}
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


@dataclass(frozen=True)
class Report:
    title: str
    results: Sequence[Result]
    seed: int = 0
    seconds: float = 0.0
    claims: Mapping[str, Outline] = field(default_factory=dict)  # What each id says, if known.

    @property
    def status(self) -> int:
        return exit_status(self.results)

    @property
    def word(self) -> str:
        return {0: "Passed", 1: "Failed", 3: "Undecided"}[self.status]

    @property
    def failures(self) -> list[Result]:
        return [result for result in self.results if not result.ok]

    def families(self) -> dict[str, list[Result]]:
        """The results by family, in order of first appearance."""
        groups: dict[str, list[Result]] = {}
        for result in self.results:
            groups.setdefault(family(result.id), []).append(result)
        return groups

    def summary(self) -> str:
        """The outcome in one line."""
        return f"{self.word}: {tally(self.results)} ({duration(self.seconds)})"


def family(identifier: str) -> str:
    """`toom` for `toom.correct`. A result named after a file or a function has no family."""
    match = _CLAIM_ID.fullmatch(identifier)
    return match[1] if match else ""


def outcome(result: Result) -> str:
    """The verdict, and how it stands to what is required where that is not plain."""
    if result.ok:
        return _ALLOWED.get(result.verdict, result.verdict.value)
    if result.verdict in (Verdict.PROVED, Verdict.TESTED):
        return f"{result.verdict} but must be {result.expected}"
    return result.verdict.value


def tally(results: Iterable[Result]) -> str:
    """Counts by outcome, failures first."""
    order = list(Verdict)
    ranked = sorted(results, key=lambda result: (result.ok, order.index(result.verdict)))
    counts = Counter(map(outcome, ranked))
    return ", ".join(f"{count} {name}" for name, count in counts.items()) or "nothing to check"


def reach(result: Result) -> str:
    """Code or model and, for a proof, bounded or for all sizes."""
    if result.verdict != Verdict.PROVED:
        return result.subject
    return f"{result.subject}, {'all sizes' if result.all_sizes else 'bounded'}"


def evidence(example: Counterexample) -> list[tuple[str, str]]:
    """A counterexample as labelled lines."""
    lines = [
        ("call", example.call) if example.call else ("input", example.arguments),
        ("expected", example.expected),
        ("actual", example.actual),
    ]
    return [(label, text) for label, text in lines if text]


def remarks(result: Result) -> list[tuple[str, str]]:
    """The prose that goes with a result, as labelled lines."""
    example = result.counterexample
    lines = [
        ("note", example.note if example else ""),
        ("reason", result.reason),
        *(("note", note) for note in result.notes),
        *(("assumes", assumption) for assumption in result.assumptions),
    ]
    return [(label, text) for label, text in lines if text]


def details(result: Result, limit: int) -> str:
    """All that is known of a result as plain lines, each cut to `limit` characters."""
    lines = [
        ("scope", result.scope),
        *(evidence(result.counterexample) if result.counterexample else ()),
        *remarks(result),
    ]
    return "\n".join(f"{label}: {clip(printable(text), limit)}" for label, text in lines)


def place(path: str, root: str = ".") -> str:
    """A file's path from `root`, if it lies there."""
    file, folder = Path(path).absolute(), Path(root).absolute()
    return file.relative_to(folder).as_posix() if file.is_relative_to(folder) else path


def duration(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds < 99.95 else f"{seconds:.0f} s"


def printable(text: str) -> str:
    """Spell out the characters that would steer a terminal, or that XML forbids."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def clip(text: str, limit: int) -> str:
    """Keep both ends of a long value, and say how much is left out."""
    if len(text) <= limit:
        return text
    head, tail = text[: limit * 3 // 4], text[-(limit // 4) :]
    return f"{head} ...[{len(text) - len(head) - len(tail):,} more characters]... {tail}"
