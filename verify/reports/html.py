"""The report as one HTML page that needs no other file and no network."""

import base64
import hashlib
from collections import Counter
from dataclasses import dataclass, field
from importlib.resources import files
from urllib.parse import quote

import jinja2
import pygments
from markupsafe import Markup
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from verify.claims.claim import Outline
from verify.kernel.results import Result, Verdict
from verify.reports import charts, mathml, model
from verify.reports.model import Report

# How the page sorts results, for its counts, its colours and its filter.
KINDS = {
    "failed": "not as required",
    "all-sizes": "proved for all sizes",
    "bounded": "proved at bounded sizes",
    "tested": "tested only",
    "refuted": "refuted as expected",
    "unknown": "intact but unconfirmed",
}
_LONGEST_VALUE = 20_000


@dataclass
class Entry:
    """One id with all its results, and the pitfalls that it corrects."""

    id: str
    claim: Outline | None
    results: list[Result] = field(default_factory=list)
    pitfalls: list["Entry"] = field(default_factory=list)

    @property
    def corrects(self) -> str:
        return self.claim.corrects if self.claim else ""

    @property
    def rests_on(self) -> list[str]:
        found = [name for result in self.results for name in result.rests_on]
        return list(dict.fromkeys([*(self.claim.rests_on if self.claim else ()), *found]))


def render(report: Report) -> str:
    page = files("verify.reports") / "page"
    style, script = ((page / name).read_text("utf-8") for name in ("style.css", "script.js"))
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("verify.reports", "page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_as_text,
    )
    environment.filters.update(
        anchor=lambda identifier: f"claim-{quote(identifier, safe='', errors='replace')}",
        chart=charts.lay_out,
        duration=model.duration,
        evidence=model.evidence,
        highlight=_highlight,
        kind=_kind,
        outcome=model.outcome,
        place=model.place,
        remarks=model.remarks,
        typeset=mathml.typeset,
    )
    return environment.get_template("report.html").render(
        report=report,
        sections=_sections(report),
        present={result.id for result in report.results},
        kinds=KINDS,
        counts=Counter(map(_kind, report.results)),
        style=Markup(style),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _sections(report: Report) -> dict[str, list[Entry]]:
    """Entries by family. A pitfall moves to the claim that corrects it, if that one is here."""
    entries: dict[str, Entry] = {}
    for result in report.results:
        entry = Entry(result.id, report.claims.get(result.id))
        entries.setdefault(result.id, entry).results.append(result)
    sections: dict[str, list[Entry]] = {}
    for entry in entries.values():
        corrector = entries.get(entry.corrects)
        if corrector is not None and not corrector.corrects:
            corrector.pitfalls.append(entry)
        else:
            sections.setdefault(model.family(entry.id), []).append(entry)
    return sections


def _kind(result: Result) -> str:
    if not result.ok:
        return "failed"
    if result.verdict == Verdict.PROVED:
        return "all-sizes" if result.all_sizes else "bounded"
    return result.verdict.value


def _as_text(value: object) -> object:
    if isinstance(value, str) and not isinstance(value, Markup):
        return model.clip(model.printable(value), _LONGEST_VALUE)
    return value


def _highlight(source: str) -> Markup:
    formatter: HtmlFormatter[str] = HtmlFormatter(nowrap=True)
    return Markup(pygments.highlight(model.printable(source), PythonLexer(), formatter))
