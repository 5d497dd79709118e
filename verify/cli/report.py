"""`mulproof report`: check claims."""

import click

from verify.cli.verdicts import Verdicts, progress, verdict_options

theorems_option = click.option(
    "--theorems",
    multiple=True,
    metavar="MODULE_OR_FILE",
    help="Use your own claims instead of the catalogue. Repeatable.",
)
deep_option = click.option("--deep", is_flag=True, help="Raise the sizes of the bounded proofs.")


@click.command(
    epilog="\b\nExamples:\n"
    "  mulproof report\n"
    "  mulproof report toom fft.inversion --html report.html\n"
    "  mulproof report --json - | jq .ok"
)
@click.argument("selectors", metavar="[SELECTOR]...", nargs=-1)
@deep_option
@theorems_option
@verdict_options(certificates=True, timeout=300)
def command(
    selectors: tuple[str, ...], deep: bool, theorems: tuple[str, ...], verdicts: Verdicts
) -> int:
    """Check the claims and print the report.

    A selector is a claim's id or a family; none means all. What a selected claim rests on is
    checked too. A FILE of - is standard output.
    """
    from verify.claims.collection import collect, select
    from verify.claims.running import Settings, run_claims

    settings = Settings(verdicts.seed, deep, verdicts.certificates is not None, bool(theorems))
    with progress("loading the claims") as step:
        claims = collect(theorems, deep)
        selected = select(claims, selectors)
        results = run_claims(selected, claims, settings, verdicts.jobs, verdicts.timeout, step)
    return verdicts.finish(results, claims=claims)
