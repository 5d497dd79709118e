"""The report as JUnit XML: a suite for each family, a case for each result."""

from collections import Counter
from collections.abc import Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from verify.kernel.results import Result, Verdict
from verify.reports.model import Report, clip, details, outcome, place, printable, reach

_LONGEST_VALUE = 10_000


def render(report: Report) -> str:
    root = Element("testsuites", _totals(report.title, report.results))
    for family, results in report.families().items():
        suite = SubElement(root, "testsuite", _totals(family or report.title, results))
        seen: Counter[str] = Counter()
        for result in results:
            # CI systems merge cases of one name, and one id may have several results.
            seen[result.id] += 1
            suffix = f" [{seen[result.id]}]" if seen[result.id] > 1 else ""
            suite.append(_case(result, result.id + suffix, family))
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="utf-8"?>\n{body}\n'


def _totals(name: str, results: Sequence[Result]) -> dict[str, str]:
    problems = Counter(_problem(result) for result in results if not result.ok)
    return {
        "name": printable(name),
        "tests": str(len(results)),
        "failures": str(problems["failure"]),
        "errors": str(problems["error"]),
        "time": f"{sum(result.seconds for result in results):.3f}",
    }


def _problem(result: Result) -> str:
    return "error" if result.verdict in (Verdict.UNKNOWN, Verdict.ERROR) else "failure"


def _case(result: Result, name: str, family: str) -> Element:
    case = Element(
        "testcase",
        name=printable(name),
        classname=f"mulproof.{family}" if family else "mulproof",
        time=f"{result.seconds:.3f}",
    )
    if result.location:
        case.set("file", printable(place(result.location[0])))
        case.set("line", str(result.location[1]))
    text = f"{outcome(result)} ({reach(result)})\n{details(result, _LONGEST_VALUE)}"
    if result.ok:
        if result.verdict == Verdict.UNKNOWN:
            SubElement(case, "skipped", message=printable(result.reason))
        SubElement(case, "system-out").text = text
    else:
        message = clip(printable(f"{outcome(result)}: {result.reason or result.scope}"), 500)
        SubElement(case, _problem(result), type=result.verdict.value, message=message).text = text
    return case
