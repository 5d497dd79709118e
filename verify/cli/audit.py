"""`mulproof audit`: check someone else's matrices or interpolation sequence."""

import re
from typing import Any

import click

from verify.cli.generated import Made, in_worker
from verify.cli.toom import bits_option, ring_option
from verify.cli.verdicts import Verdicts, verdict_options
from verify.errors import InputError
from verify.files import MEBIBYTE, read_text

MAX_BYTES = 16 * MEBIBYTE


@click.command(
    epilog="\b\nExamples:\n"
    "  mulproof audit toom4.json\n"
    "  mulproof audit matrix.txt --points -2,-1,0,1,2\n"
    "  mulproof audit steps.txt --points 0,1,-1,2,inf --ring mod:2^16"
)
@click.argument("file")
@click.option(
    "--points", metavar="LIST", help="The points of a table's columns, or of a sequence's inputs."
)
@click.option("--split", metavar="SPLIT", help="3 or 4x2.  [default: the most even one]")
@ring_option
@bits_option
@click.option(
    "--inputs", metavar="NAMES", help="A sequence's values at the points.  [default: w0,w1,..]"
)
@click.option(
    "--outputs", metavar="NAMES", help="Its coefficients, lowest first.  [default: c0,c1,..]"
)
@verdict_options()
def command(file: str, verdicts: Verdicts, **options: Any) -> int:
    """Check someone else's matrices or interpolation sequence.

    FILE is the JSON of `mulproof toom`, a plain table of the interpolation matrix, or assignments
    such as `w3 = (w3 - w1) / 3`. It is parsed, and never run.
    """
    _, results = in_worker(file, verdicts, _audit, file, read_text(file, MAX_BYTES), options)
    return verdicts.finish(results)


def _audit(file: str, text: str, options: dict[str, Any]) -> Made:
    from verify.schemes import audit, tables, toom
    from verify.schemes.points import check_split, parse_points, parse_split, read_points
    from verify.schemes.rings import parse_ring
    from verify.schemes.sequences import parse_sequence, plain_name

    if not text.strip():
        raise InputError(f"{file} is empty")
    document = tables.read_document(text, file) if re.match(r'\s*\{\s*["}]', text) else {}
    ring, bits = (
        parse_ring(options["ring"] or str(document.get("ring", "z"))),
        options["coefficient_bits"],
    )
    if bits is not None and ring.kind != "lanes":
        raise InputError("--coefficient-bits needs the width of the words, as in --ring mod:2^16")
    if options["points"] is not None:
        points = parse_points(options["points"], ring)
    elif document:
        points = read_points(list(map(str, document["points"])), ring)
    else:
        raise InputError(f"{file} is not JSON, so --points must give its points")
    count = len(points)
    split = document.get("split", (count // 2 + 1, (count + 1) // 2))
    split = parse_split(options["split"]) if options["split"] else check_split(*split)
    right = toom.derive(split, points, ring)
    inputs, outputs = (
        [plain_name(n.strip()) for n in options[key].split(",")] if options[key] else []
        for key in ("inputs", "outputs")
    )
    if not document and re.search("=|←|<-", re.sub("#.*", "", text)):
        return "", audit.of_sequence(
            file, right, parse_sequence(text, ring, file), inputs, outputs, bits
        )
    document = document or {"interpolation": tables.read_table(text)}
    widths = {"interpolation": count, "evaluation_a": split[0], "evaluation_b": split[1]}
    given = {
        key: tables.read_matrix(document[key], (count, width), ring, f"{file}: {key}")
        for key, width in widths.items()
        if key in document
    }
    results = audit.of_matrices(file, right, given, None if document.get("sequence") else bits)
    return "", results + audit.of_document(file, right, document, bits)
