"""Failures as GitHub Actions workflow commands, which the runner shows beside the code."""

import os

from verify.reports.model import Report, details, outcome, place, printable

_LONGEST_VALUE = 600
_IN_MESSAGE = str.maketrans({"%": "%25", "\n": "%0A"})
_IN_PROPERTY = _IN_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


def render(report: Report) -> str:
    lines = []
    for result in report.failures:
        properties = {"title": f"{result.id}: {outcome(result)}"}
        if result.location:
            file = place(result.location[0], os.environ.get("GITHUB_WORKSPACE", "."))
            properties |= {"file": file, "line": str(result.location[1])}
        head = ",".join(
            f"{name}={printable(value).translate(_IN_PROPERTY)}"
            for name, value in properties.items()
        )
        lines.append(f"::error {head}::{details(result, _LONGEST_VALUE).translate(_IN_MESSAGE)}\n")
    return "".join(lines)
