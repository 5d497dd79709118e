"""The commands and the code in the docs run, and print what is shown.

Each page runs in a fresh folder with a copy of examples/. A `console` block holds commands after
`$`, which must exit with 0 or as `# exits N` says; each line below one must appear in its output,
with `...` for anything. A `python` block is run. A block that opens with `# file: NAME` or
`// file: NAME` is saved under that name instead.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import verify.api

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUNNABLE = [
    page for page in PAGES if re.search("```(console|python)", page.read_text(encoding="utf-8"))
]


@pytest.mark.skipif(
    not shutil.which("bash") or not shutil.which("clang"), reason="it needs bash and clang"
)
@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_a_page(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = {**os.environ, "PATH": path, "GITHUB_ACTIONS": "", "PYTHONUTF8": "1"}
    options = {
        "cwd": tmp_path,
        "env": env,
        "stdout": subprocess.PIPE,
        "stderr": subprocess.STDOUT,
        "encoding": "utf-8",
    }
    for kind, block in re.findall(
        r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S
    ):
        if named := re.match(r"(?:#|//) file: (\S+)\n", block):
            (tmp_path / named[1]).write_text(block, encoding="utf-8")
        elif kind == "python":
            (tmp_path / "shown.py").write_text(block, encoding="utf-8")
            done = subprocess.run([sys.executable, "shown.py"], **options)
            assert done.returncode == 0, done.stdout
        elif kind == "console":
            for command, shown in re.findall(
                r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M
            ):
                done = subprocess.run(["bash", "-c", command], **options)
                assert done.returncode == int(command.partition("# exits ")[2] or 0), done.stdout
                for line in shown.splitlines():
                    pattern = ".*".join(map(re.escape, " ".join(line.split()).split("...")))
                    assert re.search(pattern, " ".join(done.stdout.split())), (line, done.stdout)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_public_names_are_listed():
    listed = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert [name for name in verify.api.__all__ if not re.search(rf"`{name}\b", listed)] == []
