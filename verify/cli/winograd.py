"""`mulproof winograd`: derive, prove and print a Winograd filter."""

import math
import re
from typing import Any

import click

from verify.cli.generated import Made, command_line, deliver, document_options, in_worker
from verify.cli.verdicts import Verdicts, verdict_options
from verify.errors import InputError


@click.command(
    epilog="\b\nExamples:\n"
    "  mulproof winograd 4 3\n"
    "  mulproof winograd 2x2 3x3 --points 0,1,-1 --format numpy\n"
    "  mulproof winograd 4x2 3x5 --format c"
)
@click.argument("m")
@click.argument("r")
@click.option(
    "--points",
    metavar="LIST",
    help="If one is missing, it is inf.  [default: chosen for low error]",
)
@click.option("--column-points", metavar="LIST", help="Other points for the second axis.")
@document_options(("text", "json", "latex", "python", "numpy", "c", "rust"))
@verdict_options(timeout=300)
def command(output: str | None, check: str | None, verdicts: Verdicts, **options: Any) -> int:
    """Derive, prove and print the filter F(M, R), which has M outputs and R taps.

    For a nested filter in two dimensions, write M and R as 4x4 and 3x3.
    """
    return deliver(in_worker("winograd", verdicts, _make, options), output, check, verdicts)


def _sides(text: str) -> list[int]:
    if not re.fullmatch(r"[1-9][0-9]{0,8}([x×][1-9][0-9]{0,8})?", text.strip().lower()):
        raise InputError(f"M and R are written 4 or 4x2, and are at least 1; not {text[:40]!r}")
    return list(map(int, re.findall("[0-9]+", text)))


def _make(options: dict[str, Any]) -> Made:
    from verify.schemes import verdicts, winograd
    from verify.schemes.emit import filters
    from verify.schemes.points import check_count, parse_points
    from verify.schemes.rings import Z

    outputs, taps = _sides(options["m"]), _sides(options["r"])
    shapes = [(outputs[i], taps[i]) for i in (0, -1)][: max(len(outputs), len(taps))]
    sizes = [m + r - 1 for m, r in shapes]
    if max(sizes) > winograd.MAX_POINTS or math.prod(sizes) > winograd.MAX_TILE:
        raise InputError(
            f"the limits are {winograd.MAX_POINTS} points on an axis, "
            f"and {winograd.MAX_TILE} in a tile"
        )
    if options["column_points"] and not shapes[1:]:
        raise InputError("--column-points needs a filter in two dimensions, such as 4x2 3x3")
    axes = []
    for (m, r), given in zip(
        shapes, (options["points"], options["column_points"] or options["points"]), strict=False
    ):
        points = winograd.default_points(m, r) if given is None else parse_points(given, Z)
        if len(points) == m + r - 2 and winograd.INFINITY not in points:
            points = (*points, winograd.INFINITY)
        check_count(points, m + r - 1, f"F({m}, {r})")
        axes.append(winograd.derive(m, r, points))
    first, last = (",".join(map(str, axes[i].points)) for i in (0, -1))
    words = ("x".join(map(str, sides)) for sides in zip(*shapes, strict=True))
    line = command_line(
        "winograd",
        *words,
        points=first,
        column_points=last != first and last,
        name=options["name"],
        format=options["form"],
    )
    errors = {kind: winograd.measured_error(axes, kind) for kind in ("float32", "float16")}
    scope = (
        f"{filters.name_of(axes)} gives the direct sums, for all taps and data in exact arithmetic"
    )
    result = verdicts.proved("winograd", scope, [winograd.filters(axes)])
    return filters.emit(options["form"], axes, errors, line, options["name"] or "winograd"), [
        result
    ]
