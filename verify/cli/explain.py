"""`mulproof explain`: show claims without checking them."""

import sys

import click

from verify.cli.report import deep_option, theorems_option


@click.command(epilog="\b\nExamples:\n  mulproof explain\n  mulproof explain fft.inversion")
@click.argument("selector", metavar="[ID]", required=False)
@deep_option
@theorems_option
def command(selector: str | None, deep: bool, theorems: tuple[str, ...]) -> int:
    """Show one claim: its statement and hypotheses, how it is checked, and its code.

    Given a family, list its claims. Given nothing, list them all.
    """
    from verify.claims.collection import collect, select
    from verify.reports.explanation import explain, list_claims

    claims = collect(theorems, deep)
    selected = select(claims, [] if selector is None else [selector])
    if named := [claim for claim in selected if claim.id == selector]:
        explain(named[0], claims, sys.stdout)
    else:
        list_claims(selected, sys.stdout)
    return 0
