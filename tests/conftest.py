import contextlib
import json
import linecache
import os
import subprocess
import sys
from pathlib import Path

import hypothesis
import pytest

from verify.cli import invoke
from verify.differential.domain import Domain
from verify.kernel.results import Result
from verify.provers import smt
from verify.proving import attempt
from verify.targets.target import Target

ROOT = Path(__file__).resolve().parent.parent

hypothesis.settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
hypothesis.settings.load_profile("seeded")


@pytest.fixture
def mulproof():
    """Run the real command: mulproof("report", "fft", cwd=...) gives a CompletedProcess."""

    def run(*arguments, env=None, **options):
        return subprocess.run(
            [sys.executable, "-m", "verify", *map(str, arguments)],
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, "GITHUB_ACTIONS": "", "GITHUB_STEP_SUMMARY": "", **(env or {})},
            **options,
        )

    return run


@pytest.fixture
def verdict(mulproof):
    """Run a command that has one result: verdict("prove", ...) gives it, with "status" added."""

    def run(*arguments, **options):
        done = mulproof(*arguments, "--json", "-", **options)
        assert done.returncode != 2, done.stderr
        return {**json.loads(done.stdout)["results"][0], "status": done.returncode}

    return run


@pytest.fixture
def refusal(capsys):
    """Run a command that must be refused: refusal("toom", 0) gives its one line."""

    def run(*arguments):
        capsys.readouterr()
        assert invoke(list(map(str, arguments))) == 2
        captured = capsys.readouterr()
        (line,) = captured.err.splitlines()
        assert not captured.out
        return line

    return run


@pytest.fixture
def in_process():
    """The prover's verdict with no worker: "proved", "refuted" (not replayed) or "unknown"."""

    def run(target, kind, **domain):
        target = Target.parse(str(target))
        last = None
        for event in attempt.events(target, Domain(kind, **domain).fitted(target), 0, False):
            if isinstance(event, attempt.Suspect):
                return "refuted", event.arguments
            last = event if isinstance(event, Result) else last
        return last.verdict.value, last

    path, arguments = list(sys.path), list(sys.argv)
    finders = list(sys.meta_path)
    yield run
    sys.path[:], sys.argv[:], sys.meta_path[:] = path, arguments, finders


@pytest.fixture
def impatient(monkeypatch):
    """A false statement could take the solver's whole budget."""
    monkeypatch.setattr(smt, "_ATTEMPTS", ((0, 6, 300_000), (1, 2, 1_000_000)))


@pytest.fixture
def plant(tmp_path):
    """Plant a fault for the rest of the test: plant("algorithms.fft", "e - t", "e + t").

    The module's source is edited in a copy, and `algorithms` and `theorems` are imported afresh,
    so import from them after planting.
    """
    ours = ("algorithms", "theorems")
    before = {name: m for name, m in sys.modules.items() if name.split(".")[0] in ours}
    roots = []

    def forget():
        for name in [name for name in sys.modules if name.split(".")[0] in ours]:
            del sys.modules[name]

    def plant(module, old, new):
        root = tmp_path / f"planted{len(roots)}"
        roots.append(str(root))
        for path in (ROOT / "algorithms").rglob("*.py"):
            copy = root / path.relative_to(ROOT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(path.read_bytes())
        target = root / (module.replace(".", "/") + ".py")
        source = target.read_text(encoding="utf-8")
        assert old in source
        target.write_text(source.replace(old, new, 1), encoding="utf-8")
        sys.path.insert(0, str(root))
        forget()

    yield plant
    if roots:
        for root in roots:
            with contextlib.suppress(ValueError):
                sys.path.remove(root)
        forget()
        sys.modules.update(before)
        linecache.clearcache()
