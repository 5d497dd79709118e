"""The `mulproof` command. Each subcommand is a module here, loaded only when it is named."""

import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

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
            return None
        command: click.Command = importlib.import_module(f"{__name__}.{cmd_name}").command
        return command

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
        return mulproof.main(list(arguments), "mulproof", standalone_mode=False) or 0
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


def main() -> NoReturn:
    sys.set_int_max_str_digits(0)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = invoke(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 141
    sys.exit(status)
