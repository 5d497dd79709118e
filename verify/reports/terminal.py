"""The report as people read it in a terminal."""

import re
from dataclasses import replace
from itertools import zip_longest
from typing import IO

from verify.claims.claim import Outline
from verify.kernel.results import Counterexample, Result, Verdict
from verify.reports.model import Report, clip, evidence, place, reach, remarks, tally
from verify.reports.screen import Screen

_LONGEST_VALUE = 1200
_LONGEST_BLOCK = 6000
_LABEL = 9  # Columns for the longest label, "expected", and a space.
_INDENT = 4
_FLAT_LIST = re.compile(r"\[[-\w, ]+\]")
_COLOURS = {Verdict.PROVED: "green", Verdict.TESTED: "cyan", Verdict.REFUTED: "magenta"}
_STATUS_COLOURS = {0: "green", 1: "red", 3: "yellow"}


def show(report: Report, stream: IO[str]) -> None:
    screen = Screen(stream)
    families = report.families()
    for name, results in families.items():
        if len(families) > 1:
            screen.line((name or "files and functions", "bold"), (f"  {tally(results)}", "dim"))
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
    example = result.counterexample
    for label, value in evidence(_focused(example, screen.width)) if example else ():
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


def _focused(example: Counterexample, width: int) -> Counterexample:
    """Of two lists that are too long for a line, keep the entries around the first difference."""
    values, room = (example.expected, example.actual), width - _INDENT - _LABEL
    if max(map(len, values)) <= room or not all(map(_FLAT_LIST.fullmatch, values)):
        return example
    lists = [value[1:-1].split(", ") for value in values]
    first = next((i for i, (x, y) in enumerate(zip_longest(*lists)) if x != y), 0)
    start = max(0, min(first, *map(len, lists)) - 1)

    def window(entries: list[str], count: int) -> str:
        shown = ["..."] * (start > 0) + entries[start : start + count]
        shown += ["..."] * (start + count < len(entries))
        return f"[{', '.join(shown)}]  ({len(entries)} entries, from entry {start})"

    fitting = (n for n in range(room, 2, -1) if all(len(window(x, n)) <= room for x in lists))
    count = next(fitting, 2)
    return replace(example, expected=window(lists[0], count), actual=window(lists[1], count))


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
