"""`mulproof check`: hunt for an input on which a function is wrong."""

import click

from verify.cli.domain import target_options
from verify.cli.verdicts import Verdicts, progress, verdict_options
from verify.differential.domain import CHECKED_KINDS, Domain
from verify.differential.hunt import CALL_SECONDS, DEFAULT_SECONDS, hunt
from verify.differential.saved import DEFAULT_FOLDER
from verify.targets.target import Target


@click.command(
    epilog="\b\nExamples:\n"
    "  mulproof check bignum.py:multiply --kind int-mul --max-bits 16384\n"
    "  mulproof check poly.c:poly_mul --kind poly-mul --length 256 \\\n"
    "      --modulus 3329 --wrap negacyclic --word int16\n"
    '  mulproof check "exec:node find.js" --kind search --max-length 2048'
)
@target_options(CHECKED_KINDS)
@click.option(
    "--seconds", type=float, metavar="S", help=f"How long to hunt.  [default: {DEFAULT_SECONDS:g}]"
)
@click.option("--cases", type=int, metavar="N", help="Try N cases, however long they take.")
@click.option(
    "--save/--no-save",
    default=True,
    help=f"Keep a failure in {DEFAULT_FOLDER.as_posix()}, and try it first next time.",
)
@verdict_options(timeout=CALL_SECONDS, timed="call")
def command(
    target: Target,
    domain: Domain,
    seconds: float | None,
    cases: int | None,
    save: bool,
    verdicts: Verdicts,
) -> int:
    """Hunt for an input on which a function is wrong.

    TARGET is file.py:function, package.module:function, file.c:function, library.so:symbol or
    exec:COMMAND. It runs with your rights. A pass is a test, not a proof.
    """
    with progress(str(target)) as step:
        result = hunt(
            target,
            domain,
            seconds,
            verdicts.seed,
            cases=cases,
            timeout=verdicts.timeout,
            failures=DEFAULT_FOLDER if save else None,
            progress=lambda spent: step(int(100 * spent), 100, str(target)),
        )
    return verdicts.finish([result])
