"""`mulproof ntt`: check or find the parameters of a transform, and print its twiddle factors."""

import contextlib
import itertools
from dataclasses import replace
from typing import Any

import click

from verify.cli.domain import integer_option
from verify.cli.generated import Made, command_line, deliver, document_options, in_worker
from verify.cli.verdicts import Verdicts, verdict_options
from verify.differential.notation import in_prose
from verify.errors import InputError
from verify.kernel.results import Result, Verdict

MAX_BITS = 4096


@click.command(
    epilog="\b\nExamples:\n"
    "  mulproof ntt --modulus 3329 --size 128 --root 17 --wrap negacyclic \\\n"
    "      --order bit-reversed --montgomery 16 --centred --format c\n"
    "  mulproof ntt --find-primes 30 --size 2^16"
)
@integer_option("--modulus", "Q", "A prime, or any other modulus. 2^64-2^32+1 is a valid Q.")
@integer_option("--size", "N", "The length of the transform; any N >= 1.")
@integer_option("--root", "W", "The root to check.  [default: one that suits]")
@click.option(
    "--wrap",
    type=click.Choice(["cyclic", "negacyclic"]),
    default="cyclic",
    help="The root has order N, or 2N.",
)
@click.option(
    "--order",
    type=click.Choice(["natural", "bit-reversed"]),
    default="natural",
    help="Of the table.",
)
@click.option(
    "--montgomery",
    type=click.IntRange(1, MAX_BITS),
    metavar="BITS",
    help="Multiply the table by 2^BITS.",
)
@click.option(
    "--centred", "--centered", "centred", is_flag=True, help="Give the table in (-Q/2, Q/2]."
)
@click.option(
    "--find-primes",
    type=click.IntRange(2, 1024),
    metavar="BITS",
    help="List the largest moduli of this width.",
)
@click.option(
    "--count",
    type=click.IntRange(1, 1000),
    default=5,
    metavar="N",
    help="How many primes.  [default: 5]",
)
@document_options(("text", "json", "latex", "python", "c", "rust"))
@verdict_options(timeout=120)
def command(output: str | None, check: str | None, verdicts: Verdicts, **options: Any) -> int:
    """Check or find the parameters of a transform, and print its twiddle table."""
    modulus, size = options["modulus"], options["size"]
    if size is None or (modulus is None) == (options["find_primes"] is None):
        raise InputError("give --size, and either --modulus or --find-primes")
    if size < 1 or (modulus is not None and not 2 <= modulus <= 1 << MAX_BITS):
        raise InputError(f"--size must be at least 1, and --modulus from 2 to 2^{MAX_BITS}")
    return deliver(
        in_worker("ntt", verdicts, _table if modulus else _primes, options), output, check, verdicts
    )


def _table(options: dict[str, Any]) -> Made:
    from verify.schemes import ntt, verdicts
    from verify.schemes.emit import twiddles

    q, size, wrap, root = (options[key] for key in ("modulus", "size", "wrap", "root"))
    subject = "there is a root for" if root is None else f"{in_prose(root)} is a root for"
    scope = f"{subject} the {wrap} transform of size {in_prose(size)} modulo {in_prose(q)}"
    layers = None
    with contextlib.suppress(ntt.Undecided):
        layers = ntt.layers(q, size, wrap)
    try:
        made = ntt.transform(q, size, wrap, root)
    except ntt.Unsuitable as failure:
        notes = []
        if layers and (size & -size) > 1 << layers:
            notes.append(
                f"an incomplete transform can have {layers} layers, "
                f"with blocks of {in_prose(size >> layers)}: use --size {in_prose(1 << layers)}"
            )
        return "", [verdicts.refuted("ntt", scope, str(failure), notes=tuple(notes))]
    except ntt.Undecided as failure:
        return "", [
            Result(
                "ntt", Verdict.UNKNOWN, Verdict.PROVED, "model", scope, "proof", reason=str(failure)
            )
        ]

    reversed_bits, bits = options["order"] == "bit-reversed", options["montgomery"]
    if reversed_bits and size.bit_count() != 1:
        raise InputError("--order bit-reversed needs a size that is a power of two")
    if bits and q % 2 == 0:
        raise InputError("--montgomery needs an odd modulus")
    if size > ntt.MAX_TABLE and options["form"] != "text":
        raise InputError(f"the parameters work, but a table has at most {ntt.MAX_TABLE} entries")
    table, goals, scale = [], [ntt.suitable(made)], pow(2, bits or 0, q)
    if size <= ntt.MAX_TABLE:
        table = [power * scale % q for power in made.powers()]
        table = [x - q if options["centred"] and 2 * x > q else x for x in table]
        table = ntt.bit_reversed(table) if reversed_bits else table
        goals.append(ntt.are_powers(made, table, reversed_bits, scale))
    order = in_prose(made.order)
    scope = (
        f"modulo {in_prose(q)}, {in_prose(made.root)} has order {order}, "
        f"its ({order}/p)-th power less 1 is a unit for each "
        f"prime factor p, and so is {in_prose(size)}: "
        f"so the {wrap} transform can be inverted"
    )
    style = {key: options[key] for key in ("order", "montgomery", "centred")}
    line = command_line(
        "ntt",
        modulus=q,
        size=size,
        root=made.root,
        wrap=wrap,
        **style,
        name=options["name"],
        format=options["form"],
    )
    text = twiddles.emit(
        options["form"], made, table, {**style, "layers": layers}, line, options["name"] or "ntt"
    )
    return text, [
        verdicts.proved("ntt", scope + "; the table holds its powers" * bool(table), goals)
    ]


def _primes(options: dict[str, Any]) -> Made:
    from verify.schemes import ntt, verdicts
    from verify.schemes.emit import layout
    from verify.schemes.tables import SCHEMA

    size, wrap, bits = options["size"], options["wrap"], options["find_primes"]
    if options["form"] not in ("text", "json") or options["root"] is not None:
        raise InputError("--find-primes prints text or json, and takes no --root")
    scope = f"a {wrap} transform of size {in_prose(size)}"
    found = itertools.islice(ntt.primes(bits, ntt.order_of(size, wrap)), options["count"])
    made = [ntt.transform(q, size, wrap, None) for q in found]
    if not made:
        return "", [
            verdicts.refuted(
                "ntt",
                f"a prime of {bits} bits has {scope}",
                "there is none that is 1 modulo the order of the root",
            )
        ]
    result = verdicts.proved("ntt", f"each modulus and root suit {scope}", map(ntt.suitable, made))
    result = replace(
        result,
        notes=("above 2^64, primality rests on the Baillie-PSW test; the transform does not",)
        * (bits > 64),
    )
    if options["form"] == "json":
        primes = [{"modulus": each.modulus, "root": each.root} for each in made]
        return layout.as_json({"schema": SCHEMA, "size": size, "wrap": wrap, "primes": primes}), [
            result
        ]
    rows = [["modulus", "root"], *([str(each.modulus), str(each.root)] for each in made)]
    return layout.joined(layout.aligned(rows)), [result]
