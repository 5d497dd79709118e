"""Every format of a report, and the HTML page in a real browser."""

import json
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from verify.kernel.results import Counterexample, Result, Verdict
from verify.reports import annotations, html, junit, markdown
from verify.reports import json as as_json
from verify.reports.model import Report

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
HOSTILE = '</script><img src=x onerror="document.title=1">]]>|`*[a](b)\n::error::x\x1b[2J\x00'
REPORT = Report(
    "report",
    [
        Result(
            HOSTILE,
            Verdict.REFUTED,
            Verdict.PROVED,
            "code",
            HOSTILE,
            "z3",
            counterexample=Counterexample(*[HOSTILE] * 5),
            reason=HOSTILE,
            location=(HOSTILE[:-1], 1),
        )
    ],
)


def test_users_text_stays_text():
    assert json.loads(as_json.render(REPORT))["results"][0]["scope"] == HOSTILE
    tree = ElementTree.fromstring(junit.render(REPORT))
    assert "<img" in tree.find(".//failure").text and tree.find(".//img") is None
    assert len(annotations.render(REPORT).splitlines()) == 1
    assert "<img" not in html.render(REPORT)
    rendered = MarkdownIt().enable("table").render(markdown.render(REPORT))
    assert "<img" not in rendered and "<a " not in rendered and "\x1b" not in rendered


@pytest.fixture(scope="module")
def page_file(tmp_path_factory):
    file = tmp_path_factory.mktemp("page") / "report.html"
    words = "roots", "kmp.linear", "pitfall.power-of-two", "--html", file
    subprocess.run(
        [sys.executable, "-m", "verify", "report", *words], check=True, capture_output=True
    )
    return file


@pytest.mark.skipif(not BROWSER, reason="it needs Chromium")
@pytest.mark.parametrize("width", [360, 1280])
def test_the_page_in_a_browser(page_file, width):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER, args=["--no-sandbox"])
        page, trouble = browser.new_page(viewport={"width": width, "height": 800}, offline=True), []
        page.on("pageerror", lambda error: trouble.append(error))
        page.on(
            "request",
            lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request),
        )
        page.goto(page_file.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.locator("math").first.bounding_box()["height"] > 10
        assert page.locator("svg").first.is_visible() and "def scan(" in page.inner_text("body")

        page.fill("#filter", "kmp.linear")
        assert page.locator(".result:visible").count() == 2
        page.fill("#filter", "no such words")
        assert page.locator("#nothing").is_visible()

        background = "getComputedStyle(document.body).backgroundColor"
        light = page.evaluate(background)
        page.click("#theme")
        assert page.evaluate(background) != light
        assert not trouble
        browser.close()
