"""The report as JSON: the one format that holds every value whole."""

import json
from dataclasses import asdict

from verify.kernel.results import Result
from verify.reports.model import Report, place

SCHEMA = 1


def render(report: Report) -> str:
    document = {
        "schema": SCHEMA,
        "ok": report.status == 0,
        "seed": report.seed,
        "seconds": round(report.seconds, 3),
        "results": [_entry(result) for result in report.results],
    }
    return json.dumps(document, indent=2) + "\n"


def _entry(result: Result) -> dict[str, object]:
    entry = asdict(result)
    del entry["certificate"]
    entry["seconds"] = round(result.seconds, 3)
    if result.location:
        entry["location"] = {"path": place(result.location[0]), "line": result.location[1]}
    return {**entry, "ok": result.ok}
