"""The report as GitHub-flavoured Markdown: failures in full, then a folded table per family."""

import html
import re

from verify.kernel.results import Result, Verdict
from verify.reports.model import (
    Report,
    clip,
    details,
    outcome,
    place,
    printable,
    reach,
    remarks,
    tally,
)

# GitHub drops a job summary of more than 1 MiB.
_LONGEST_VALUE = 2000
_FAILURES_IN_FULL = 50
# Markup, and what GitHub turns into links, mentions, emoji or mathematics.
_SPECIAL = re.compile(r"[\\`*_\[\]<>|&~#$!@]|:(?=\S)|(?<=www)\.", re.IGNORECASE)


def render(report: Report) -> str:
    blocks = [f"## {_text(report.title)}", f"**{report.summary()}**, seed {report.seed}"]
    for result in report.failures[:_FAILURES_IN_FULL]:
        blocks.append(f"### {_mark(result)} {_text(result.id)}: {outcome(result)}")
        if claim := report.claims.get(result.id):
            blocks.append(f"Claim: {_text(claim.statement)}")
        if result.location:
            blocks.append(f"At {_text(place(result.location[0]))}, line {result.location[1]}.")
        blocks.append(_fenced(details(result, _LONGEST_VALUE)))
    families = report.families()
    for family, results in families.items():
        table = "\n".join(
            ["| Result | Verdict | Subject | Scope |", "|---|---|---|---|", *map(_row, results)]
        )
        if len(families) == 1:
            blocks.append(table)
        else:
            state = "" if all(result.ok for result in results) else " open"
            heading = f"<b>{html.escape(family or 'other')}</b>: {tally(results)}"
            blocks += [f"<details{state}><summary>{heading}</summary>", table, "</details>"]
    return "\n\n".join(blocks) + "\n"


def _row(result: Result) -> str:
    scope = [_text(result.scope)]
    if result.ok and result.counterexample:
        example = result.counterexample
        scope.append(f"<sub>counterexample: {_text(example.call or example.arguments, 200)}</sub>")
    scope += [f"<sub>{label}: {_text(text)}</sub>" for label, text in remarks(result)]
    cells = [_text(result.id), f"{_mark(result)} {outcome(result)}", reach(result)]
    return f"| {' | '.join(cells)} | {'<br>'.join(scope)} |"


def _mark(result: Result) -> str:
    if result.verdict in (Verdict.UNKNOWN, Verdict.ERROR):
        return "⚠️"
    return "✅" if result.ok else "❌"


def _text(text: str, limit: int = 500) -> str:
    """One line in which no character is markup."""
    return _SPECIAL.sub(r"\\\g<0>", clip(" ".join(printable(text).split()), limit))


def _fenced(text: str) -> str:
    fence = "`" * max([2, *map(len, re.findall("`+", text))]) + "`"
    return f"{fence}text\n{text}\n{fence}"
