"""The report as people read it in a terminal."""

from typing import IO

from verify.claims.claim import Outline
from verify.kernel.results import Result, Verdict
from verify.reports.model import Report, clip, evidence, place, reach, remarks, tally
from verify.reports.screen import Screen

_LONGEST_VALUE = 1200
_LONGEST_BLOCK = 6000
_LABEL = 9  # Columns for the longest label, "expected", and a space.
_INDENT = 4
_COLOURS = {Verdict.PROVED: "green", Verdict.TESTED: "cyan", Verdict.REFUTED: "magenta"}
_STATUS_COLOURS = {0: "green", 1: "red", 3: "yellow"}


def show(report: Report, stream: IO[str]) -> None:
    screen = Screen(stream)
    families = report.families()
    for name, results in families.items():
        if len(families) > 1:
            screen.line((name or "other", "bold"), (f"  {tally(results)}", "dim"))
        for result in results:
            _show_result(screen, result, report.claims.get(result.id))
        screen.line()
    if report.failures and len(report.results) > 10:
        names = ", ".join(dict.fromkeys(result.id for result in report.failures))
        screen.paragraph(names, label="Not as required: ")
    screen.line((report.summary(), f"bold {_STATUS_COLOURS[report.status]}"))


def _show_result(screen: Screen, result: Result, claim: Outline | None) -> None:
    _show_heading(screen, result)

    def say(label: str, text: str, style: str = "") -> None:
        screen.paragraph(clip(text, _LONGEST_VALUE), _INDENT, label.ljust(_LABEL), style)

    if claim and (claim.corrects or not result.ok):
        say("claim", claim.statement)
    say("", result.scope)
    if not result.ok and result.verdict in (Verdict.PROVED, Verdict.TESTED):
        say("required", result.expected, "red")
    for label, value in evidence(result.counterexample) if result.counterexample else ():
        if result.ok:  # Nobody pastes a pitfall's counterexample, so it is kept within the width.
            say(label, clip(value, 3 * screen.width))
        else:
            longest = _LONGEST_VALUE if label in ("call", "input") else 2 * screen.width
            screen.verbatim(clip(value, longest), _INDENT, label.ljust(_LABEL))
    for label, text in remarks(result):
        if "\n" in text:  # A diff, or a program's output.
            screen.verbatim(clip(text.rstrip(), _LONGEST_BLOCK), _INDENT, label.ljust(_LABEL))
        else:
            say(label, text, "" if label == "reason" or not result.ok else "dim")
    if claim and claim.corrects:
        say("see", claim.corrects)
    if result.location and not result.ok:
        say("at", f"{place(result.location[0])}:{result.location[1]}")


def _show_heading(screen: Screen, result: Result) -> None:
    if result.verdict in (Verdict.UNKNOWN, Verdict.ERROR):
        mark, colour = "?", "bold yellow"
    elif result.ok:
        mark, colour = "✓", _COLOURS[result.verdict]
    else:
        mark, colour = "✗", "bold red"
    verdict = result.verdict.value if result.ok else result.verdict.upper()
    tag = reach(result)
    if result.ok and result.verdict == Verdict.REFUTED:
        tag += ", as expected"
    name = screen.spell(result.id).replace("\n", " ")
    gap = min(screen.width, 80) - _INDENT - _LABEL - len(name) - len(tag)
    screen.line(
        (f"  {mark} {verdict.ljust(_LABEL)}", colour),
        (name, "bold"),
        (" " * gap + tag if gap > 1 else "", "dim"),
    )
    if gap <= 1:
        screen.paragraph(tag, _INDENT + _LABEL, style="dim")
