"""What `toom`, `winograd` and `ntt` share: nothing is printed or written before it is proved."""

import re
import shlex
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from verify.cli.verdicts import Verdicts
from verify.errors import InputError
from verify.files import write_file
from verify.kernel.results import Result, Verdict
from verify.workers import Worker, WorkerError, WorkerTimeout

Made = tuple[str, list[Result]]  # A document, and the verdicts on it.

_FORMATS = {".json": "json", ".tex": "latex", ".py": "python", ".c": "c", ".h": "c", ".rs": "rust"}


def document_options(formats: Sequence[str]) -> Callable[[Any], Any]:
    options = [
        click.option(
            "--format",
            "form",
            type=click.Choice(formats),
            metavar="FORMAT",
            callback=partial(_format, formats),
            help=f"One of {', '.join(formats)}.  [default: by the file's suffix, or text]",
        ),
        click.option(
            "--name", metavar="NAME", callback=_identifier, help="C: the prefix of every name."
        ),
        click.option(
            "--output",
            metavar="FILE",
            is_eager=True,
            help="Write to this file, not to standard output.",
        ),
        click.option(
            "--check",
            metavar="FILE",
            is_eager=True,
            help="Exit 1, with a diff, if FILE is stale or edited.",
        ),
    ]

    def decorate(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _format(formats: Sequence[str], context: click.Context, _: object, given: str | None) -> str:
    files = (context.params.get(name) for name in ("output", "check"))
    suffix = Path(next((file for file in files if isinstance(file, str)), "")).suffix
    implied = _FORMATS.get(suffix, "text")
    return given or (implied if implied in formats else "text")


def _identifier(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    if name is not None and not re.fullmatch(r"[A-Za-z]\w{0,62}", name, re.ASCII):
        raise InputError(f"--name must be a C identifier, not {name[:40]!a}")
    return name


def command_line(*words: object, **options: object) -> str:
    """The command with these options, leaving out those that are None or False."""
    parts = list(map(str, words))
    for key, value in options.items():
        if value is not None and value is not False:
            parts += [f"--{key.replace('_', '-')}", *([] if value is True else [str(value)])]
    return " ".join(
        ["mulproof", *(p if re.fullmatch(r"[\w^:,/=+-]+", p) else shlex.quote(p) for p in parts)]
    )


def in_worker(name: str, verdicts: Verdicts, make: Callable[..., Made], *arguments: object) -> Made:
    """So that the time limit really stops it."""
    with Worker() as worker:
        try:
            return worker.call(make, *arguments, timeout=verdicts.timeout)
        except WorkerError as error:
            verdict = Verdict.UNKNOWN if isinstance(error, WorkerTimeout) else Verdict.ERROR
            scope = "the derivation and its proof"
            return "", [
                Result(name, verdict, Verdict.PROVED, "model", scope, "proof", reason=str(error))
            ]


def deliver(made: Made, output: str | None, check: str | None, verdicts: Verdicts) -> int:
    text, results = made
    if output and check:
        raise InputError("--output and --check cannot be used together")
    if output == "-" and verdicts.takes_stdout:
        raise InputError("--output and a report cannot both write to standard output")
    proved = all(result.ok for result in results)
    printing = proved and not check and output in (None, "-") and not verdicts.takes_stdout
    if proved and check:
        from verify.gate.tables import staleness

        results = [*results, *staleness(Path(check), text, "run the command again with --output")]
    elif proved and (output or printing):
        write_file(output or "-", text)
    return verdicts.finish(results, terminal="stderr" if printing else "stdout")
