"""Claims as they are stated, for a terminal: nothing here has been checked."""

from collections.abc import Sequence
from itertools import groupby
from typing import IO

from verify.claims.claim import Outline
from verify.reports.model import family, place
from verify.reports.screen import Screen


def list_claims(claims: Sequence[Outline], stream: IO[str]) -> None:
    screen = Screen(stream)
    for _, members in groupby(claims, lambda claim: family(claim.id)):
        for claim in members:
            screen.line((claim.id, "bold"))
            screen.paragraph(claim.statement, 4, "False: " if claim.corrects else "")
        screen.line()
    count = f"{len(claims)} claim{'s' * (len(claims) != 1)}"
    screen.line(f"{count}. `mulproof explain ID` shows one in full.")


def explain(claim: Outline, claims: Sequence[Outline], stream: IO[str]) -> None:
    screen = Screen(stream)
    statements = {other.id: other.statement for other in claims}

    def heading(title: str) -> None:
        screen.line()
        screen.line((title, "bold"))

    def related(title: str, names: Sequence[str]) -> None:
        if names:
            heading(title)
        for name in names:
            screen.line((f"  {name}", "cyan"))
            screen.paragraph(statements.get(name, ""), 4)

    screen.line((claim.id, "bold"))
    screen.paragraph(claim.statement, 2, "False: " if claim.corrects else "")
    heading("Hypotheses")
    screen.paragraph(claim.hypotheses or "None beyond the statement's own.", 2)
    heading("How it is checked")
    for check in claim.checks:
        screen.paragraph(check.scope, 2, f"must be {check.expected}: ")
        screen.paragraph(" ".join(check.how.split()), 4, style="dim")
    related("Rests on", claim.rests_on)
    related("Supports", [other.id for other in claims if claim.id in other.rests_on])
    related("Corrected by", [claim.corrects] if claim.corrects else [])
    related("False variants", [other.id for other in claims if other.corrects == claim.id])
    heading("Code")
    if not claim.code:
        screen.paragraph("It names no function.", 2)
    for number, listing in enumerate(claim.code):
        if number:
            screen.line()
        where = f"{place(listing.file)}:{listing.line}" if listing.file else listing.name
        screen.line((f"  {where}", "cyan"))
        screen.verbatim(listing.text.rstrip(), 4)
