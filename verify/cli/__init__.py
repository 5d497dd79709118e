"""The `mulproof` command. Each subcommand is a module here, loaded only when it is named."""

import difflib
import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from verify.errors import InputError

COMMANDS = {
    "report": "Check the claims and print the report.",
    "explain": "Show one claim, or list them all.",
    "recheck": "Check saved certificates again.",
    "toom": "Derive, prove and print a Toom scheme.",
    "winograd": "Derive, prove and print a Winograd filter.",
    "audit": "Check someone else's matrices or sequence.",
    "ntt": "Check or find transform parameters; print twiddle tables.",
    "check": "Hunt for an input on which a function is wrong.",
    "prove": "Prove a function right on every input of a size.",
    "gate": "Run the claims, checks and tables that a project lists.",
    "run": "Run the algorithms on your own data.",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            near = difflib.get_close_matches(cmd_name, COMMANDS, 1)
            hint = f"did you mean {near[0]}?" if near else f"choose from {', '.join(COMMANDS)}"
            raise InputError(f"there is no command {cmd_name[:40]!a}; {hint}")
        command: click.Command = importlib.import_module(f"{__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:  # Click would exit 1, which means "refuted".
            return _stop_writing(141)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="\b\nExample:\n  mulproof report karatsuba\n\n"
    "Exit status: 0 all is as required; 1 something is refuted, stale or too weak; "
    "2 bad usage or input; 3 something is unknown or ended in an error.",
)
@click.version_option(package_name="mulproof", prog_name="mulproof")
def mulproof() -> None:
    """The correctness gate for fast multiplication."""


def invoke(arguments: Sequence[str]) -> int:
    """Run a command line and give its exit status, which is what the subcommand returns."""
    try:
        status: int = mulproof.main(list(arguments), "mulproof", standalone_mode=False) or 0
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        return _stop_writing(141)
    except OSError as error:
        click.echo(f"mulproof: {error.filename or 'input or output'}: {error.strerror}", err=True)
        return _stop_writing(2)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message(), err=True)
        return 2
    except (click.ClickException, InputError) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        click.echo(f"mulproof: {' '.join(message.split())}", err=True)
        return 2
    except (click.Abort, KeyboardInterrupt):
        click.echo("mulproof: interrupted", err=True)
        return 130


def _stop_writing(status: int) -> int:
    try:
        sys.stdout.flush()
    except OSError:  # It would fail again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status


def main() -> NoReturn:
    sys.set_int_max_str_digits(0)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    sys.exit(invoke(sys.argv[1:]))
