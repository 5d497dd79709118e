"""What the commands that give verdicts share: their options, progress, output and exit status."""

import contextlib
import functools
import importlib
import math
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import click

from verify.claims.claim import Outline
from verify.errors import InputError
from verify.files import write_file
from verify.kernel.results import Result
from verify.reports.model import Report, printable

Progress = Callable[[int, int, str], None]  # Steps done, steps in all, and what is going on.

_FORMATS = {"json": "JSON", "junit": "JUnit XML", "markdown": "Markdown", "html": "an HTML page"}
_LONGEST_TIMEOUT = 1e6


@dataclass(frozen=True)
class Verdicts:
    """The shared options of one run of a command."""

    seed: int
    jobs: int
    timeout: float
    certificates: Path | None
    documents: Mapping[str, str]  # The file for each format that was asked for.
    started: float = field(default_factory=time.perf_counter)

    @property
    def takes_stdout(self) -> bool:
        """Is a document going to standard output? Then nothing else may."""
        return "-" in self.documents.values()

    def finish(
        self,
        results: Iterable[Result],
        *,
        claims: Iterable[Outline] = (),
        terminal: Literal["stdout", "stderr", "none"] = "stdout",
        github: bool = False,
    ) -> int:
        """Show the results, write the documents and certificates, and give the exit status.

        With `github`, a run on GitHub Actions also gets annotations and a job summary.
        """
        context = click.get_current_context()
        seconds = time.perf_counter() - self.started
        report = Report(
            context.command_path,
            list(results),
            self.seed,
            seconds,
            {claim.id: claim for claim in claims},
        )
        if isinstance(context.obj, list):  # The gate runs other commands for their results.
            context.obj.extend(report.results)
        elif terminal == "stderr" or (terminal == "stdout" and not self.takes_stdout):
            from verify.reports.terminal import show

            show(report, sys.stdout if terminal == "stdout" else sys.stderr)
        if self.certificates is not None:
            from verify.claims.certificates import save

            save(self.certificates, report.results)
        for name, path in self.documents.items():
            write_file(path, _render(name, report))
        if github and os.environ.get("GITHUB_ACTIONS") == "true":
            click.echo(_render("annotations", report), nl=False, err=self.takes_stdout)
            if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
                _append(summary, _render("markdown", report))
        return report.status


def verdict_options(
    *, certificates: bool = False, timeout: float = 60.0, timed: str = "proof"
) -> Callable[[Callable[..., int]], Callable[..., int]]:
    """Add the shared options to a command, which receives them as `verdicts: Verdicts`."""
    options = [
        click.option(f"--{name}", metavar="FILE", help=f"Write the results as {kind}.")
        for name, kind in _FORMATS.items()
    ]
    if certificates:
        options.append(
            click.option(
                "--certificates",
                type=click.Path(file_okay=False, path_type=Path),
                metavar="DIR",
                help="Save the evidence for each proof, for `mulproof recheck`.",
            )
        )
    options += [
        click.option("--seed", type=int, default=0, metavar="N", help="Seed of the random tests."),
        click.option(
            "--jobs", type=int, metavar="N", help="Processes to run at once.  [default: one a core]"
        ),
        click.option(
            "--timeout",
            type=float,
            default=timeout,
            metavar="SECONDS",
            help=f"Time limit for each {timed}.  [default: {timeout:g}]",
        ),
    ]

    def decorate(command: Callable[..., int]) -> Callable[..., int]:
        @functools.wraps(command)
        def run(**given: Any) -> int:
            verdicts = _take_options(given)
            return command(verdicts=verdicts, **given)

        decorated: Callable[..., int] = run
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate


@contextlib.contextmanager
def progress(label: str = "") -> Iterator[Progress]:
    """A bar on standard error, if that is a terminal. Until it is updated it only shows life."""
    if not sys.stderr.isatty():
        yield lambda done, total, label: None
        return
    from rich import progress as bars
    from rich.console import Console
    from rich.table import Column

    with bars.Progress(
        bars.BarColumn(24),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True)),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(printable(label), total=None)
        yield lambda done, total, label: bar.update(
            task, completed=done, total=total, description=printable(label)
        )


def _take_options(given: dict[str, Any]) -> Verdicts:
    """Remove the shared options from `given`. Mistakes are refused now, before any work."""
    documents = {name: path for name in _FORMATS if (path := given.pop(name)) is not None}
    owners: dict[str, str] = {}
    for name, path in documents.items():
        if (owner := owners.setdefault(os.path.realpath(path), name)) != name:
            place = "standard output" if path == "-" else path
            raise InputError(f"--{owner} and --{name} cannot both write to {place}")
        if path != "-" and os.path.isdir(path or "."):
            raise InputError(f"--{name} needs a file, and {path!r} is a directory")
    seed, jobs, timeout = given.pop("seed"), given.pop("jobs"), given.pop("timeout")
    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs must be at least 1, not {jobs}")
    if math.isnan(timeout) or not 0 < timeout <= _LONGEST_TIMEOUT:
        raise InputError(f"--timeout must be above 0 and at most {_LONGEST_TIMEOUT:,.0f} seconds")
    return Verdicts(seed, jobs or _cores(), timeout, given.pop("certificates", None), documents)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _render(name: str, report: Report) -> str:
    text: str = importlib.import_module(f"verify.reports.{name}").render(report)
    return text


def _append(path: str, text: str) -> None:
    try:
        with open(path, "a", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
