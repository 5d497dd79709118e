"""`mulproof toom`: derive, prove and print a Toom scheme."""

from typing import Any

import click

from verify.cli.generated import Made, command_line, deliver, document_options, in_worker
from verify.cli.verdicts import Verdicts, verdict_options
from verify.errors import InputError

ring_option = click.option("--ring", metavar="RING", help="z (default), q, mod:M, mod:2^k or gf2x.")
bits_option = click.option(
    "--coefficient-bits",
    type=click.IntRange(1, 4096),
    metavar="N",
    help="With mod:2^k: do products modulo 2^N fit k-bit words?",
)


@click.command(
    epilog="\b\nExamples:\n"
    "  mulproof toom 3\n"
    "  mulproof toom 4x2 --points 0,1,-1,2,inf --format json\n"
    "  mulproof toom 4 --ring mod:2^16 --coefficient-bits 13 --format c"
)
@click.argument("split")
@click.option(
    "--points", metavar="LIST", help="Integers, fractions and inf.  [default: the cheapest known]"
)
@ring_option
@bits_option
@click.option("--weights", metavar="LIST", help="[default: add=10,shift=4,multiply=8,divide=16]")
@click.option(
    "--no-negative-shifts", is_flag=True, help="Never shift a value right that may be negative."
)
@click.option(
    "--budget", type=click.IntRange(0, 10**8), metavar="N", help="Plans for the search to try."
)
@click.option("--matrices-only", is_flag=True, help="Skip the search for sequences.")
@document_options(("text", "json", "python", "c", "rust", "latex"))
@verdict_options(timeout=300)
def command(output: str | None, check: str | None, verdicts: Verdicts, **options: Any) -> int:
    """Derive, prove and print a Toom scheme. SPLIT is 3 or 4x2."""
    return deliver(
        in_worker("toom", verdicts, _make, options, verdicts.seed), output, check, verdicts
    )


def _make(options: dict[str, Any], seed: int) -> Made:
    from verify.schemes import proofs, toom, verdicts
    from verify.schemes.emit import code, documents, words
    from verify.schemes.points import parse_points, parse_split
    from verify.schemes.programs import WEIGHTS, parse_weights
    from verify.schemes.rings import parse_ring
    from verify.schemes.search.choice import default_points
    from verify.schemes.search.rules import Rules

    split, ring = parse_split(options["split"]), parse_ring(options["ring"] or "z")
    bits, form = options["coefficient_bits"], options["form"]
    if bits is not None and ring.kind != "lanes":
        raise InputError("--coefficient-bits needs the width of the words, as in --ring mod:2^16")
    weights = parse_weights(options["weights"]) if options["weights"] else WEIGHTS
    rules = Rules(
        weights,
        not options["no_negative_shifts"],
        max(0, ring.bits - (bits or ring.bits)) if ring.kind == "lanes" else None,
        ring.modulus if ring.kind == "mod" else 1,
    )
    given = options["points"]
    points = (
        default_points(sum(split) - 1, ring, rules) if given is None else parse_points(given, ring)
    )
    scheme = toom.derive(
        split, points, ring, None if options["matrices_only"] else rules, options["budget"], seed
    )
    line = command_line(
        "toom",
        scheme.name,
        points=",".join(map(str, points)),
        ring=ring.option if ring.kind != "z" else None,
        weights=weights.option if weights != WEIGHTS else None,
        **{
            key: options[key]
            for key in ("coefficient_bits", "no_negative_shifts", "budget", "matrices_only", "name")
        },
        seed=seed or None,
        format=form,
    )
    if form in ("python", "c", "rust"):
        text = getattr(code, form)(scheme, line, options["name"] or f"toom{scheme.name}")
    else:
        text = getattr(documents, form)(scheme, line)
    results = list(verdicts.of_scheme(scheme, bits))
    if ring.kind == "z" and form == "python":
        results.append(verdicts.of_python(scheme, text))
    if ring.kind == "z" and form in ("c", "rust"):
        bound = words.input_bound(scheme)
        scope = f"no step leaves a signed 64-bit word, for coefficients of size up to {bound}"
        results.append(
            verdicts.proved(
                f"toom.{scheme.name}.words", scope, proofs.fits(scheme, bound, words.LARGEST_WORD)
            )
        )
    return text, results
