"""`mulproof gate`: run what a project's configuration lists."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

import click

from verify.cli import mulproof
from verify.cli.verdicts import Verdicts, progress, verdict_options
from verify.errors import InputError
from verify.kernel.results import Result


@click.command(
    epilog="\b\nExamples:\n"
    "  mulproof gate\n"
    "  mulproof gate --only table --update\n"
    "  mulproof gate --shard 2/4 --junit gate.xml"
)
@click.option(
    "--config",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Read this file instead of the nearest one.",
)
@click.option("--update", is_flag=True, help="Regenerate the tables that are stale or missing.")
@click.option(
    "--only",
    multiple=True,
    type=click.Choice(["table", "claims", "prove", "audit", "check"]),
    metavar="SECTION",
    help="Run only table, claims, prove, audit or check. Repeatable.",
)
@click.option("--shard", default="1/1", metavar="I/N", help="Run part I of N; I counts from 1.")
@verdict_options(certificates=True, timeout=300)
def command(
    config: Path | None, update: bool, only: tuple[str, ...], shard: str, verdicts: Verdicts
) -> int:
    """Run the claims, checks, proofs, audits and tables that a project lists.

    The list is in mulproof.toml, or under [tool.mulproof] in pyproject.toml. The code that it names
    runs with your rights. On GitHub Actions, failures become annotations and the job's summary is
    written.
    """
    from verify.gate.configuration import find, load
    from verify.gate.plan import Shard, plan
    from verify.gate.running import Options, run

    share = Shard.parse(shard)
    configuration = load(config or find(Path.cwd()))
    items = [item for item in configuration.items if not only or item.section in only]
    if not items:
        raise InputError(f"the configuration has no [[{only[0]}]]")
    certify = verdicts.certificates is not None
    options = Options(results_of, verdicts.seed, verdicts.jobs, verdicts.timeout, update, certify)
    with contextlib.chdir(configuration.root), progress("reading the list") as step:
        planned = plan(items, share)
        results = run(planned, options, step)
    claims = [claim for batch in planned.batches for claim in batch.catalogue]
    return verdicts.finish(results, claims=claims, github=True)


def results_of(words: Sequence[str]) -> list[Result]:
    """Run another command in this process, and collect what it hands to `Verdicts.finish`."""
    results: list[Result] = []
    try:
        mulproof.main(list(words), "mulproof", standalone_mode=False, obj=results)
    except click.ClickException as error:
        raise InputError(" ".join(error.format_message().split())) from None
    return results
