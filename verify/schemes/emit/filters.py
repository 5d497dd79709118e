"""Winograd's matrices in each format."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from verify.schemes.emit import layout
from verify.schemes.matrices import Matrix
from verify.schemes.tables import SCHEMA
from verify.schemes.winograd import Filter


def name_of(axes: Sequence[Filter]) -> str:
    return f"F({'x'.join(str(a.outputs) for a in axes)}, {'x'.join(str(a.taps) for a in axes)})"


def emit(
    form: str, axes: Sequence[Filter], errors: Mapping[str, float], command: str, name: str
) -> str:
    distinct = axes if axes[0] != axes[-1] else axes[:1]
    suffixes = ["_rows", "_columns"] if distinct[1:] else [""]
    matrices = {
        key + s: m
        for axis, s in zip(distinct, suffixes, strict=True)
        for key, m in axis.matrices.items()
    }
    points = {
        f"points{s}": list(map(str, axis.points))
        for axis, s in zip(distinct, suffixes, strict=True)
    }
    if form == "json":
        return layout.as_json(
            {
                "schema": SCHEMA,
                "command": command,
                "outputs": [axis.outputs for axis in axes],
                "taps": [axis.taps for axis in axes],
                **points,
                **{key: matrix.strings() for key, matrix in matrices.items()},
                "error": {
                    kind: error if error < float("inf") else None for kind, error in errors.items()
                },
            }
        )
    first, last = suffixes[0], suffixes[-1]
    nested = f"Y = AT{first} ((G{first} g G{last}') * (BT{first} d BT{last}')) AT{last}', "
    nested += "where ' transposes and"
    notes = [
        f"{nested if axes[1:] else 'y = AT ((G g) * (BT d)), where'} * multiplies entry by entry.",
        *(
            f"The {key.replace('_', ' for the ')} are {', '.join(values)}."
            for key, values in points.items()
        ),
        "The mean error over the mean size of an output, measured on inputs uniform in (-1, 1), is "
        + " and ".join(f"{error:.1e} in {kind}" for kind, error in errors.items())
        + ".",
    ]
    header = layout.header(
        f"Winograd {name_of(axes)}", command, *notes, width=80 if form == "text" else layout.WIDTH
    )
    opening = {
        "text": header,
        "latex": layout.commented(header, "%"),
        "python": [*layout.docstring(header), "", "from fractions import Fraction"],
        "numpy": [*layout.docstring(header), "", "import numpy as np"],
    }.get(form, layout.commented(header, "//"))
    return layout.joined(
        [
            *opening,
            *(line for key, m in matrices.items() for line in ("", *_matrix(form, key, m, name))),
        ]
    )


def _matrix(form: str, key: str, matrix: Matrix, name: str) -> list[str]:
    rows = matrix.strings()
    height, width = len(rows), len(rows[0])
    if form == "text":
        return [f"{key}:", *(f"  {line}" for line in layout.aligned(rows))]
    if form == "latex":
        stem, _, axis = key.replace("T", "^T").partition("_")
        return layout.latex_matrix(stem + f"_{{\\mathrm{{{axis}}}}}" * bool(axis), rows)
    spell, opening, closing, brackets = {
        "python": (_exact, f"{key} = [", "]", "[]"),
        "numpy": (_real, f"{key} = np.array([", "])", "[]"),
        "c": (_real, f"const double {name}_{key}[{height}][{width}] = {{", "};", "{}"),
        "rust": (_real, f"pub const {key.upper()}: [[f64; {width}]; {height}] = [", "];", "[]"),
    }[form]
    lines = (
        brackets[0] + ", ".join(spell(x).replace(" ", "\0") for x in row) + brackets[1] + ","
        for row in rows
    )
    indents: dict[str, Any] = {"initial_indent": " " * 4, "subsequent_indent": " " * 5}
    wrapped = (
        part
        for line in lines
        for part in textwrap.wrap(
            line, layout.WIDTH, break_long_words=False, break_on_hyphens=False, **indents
        )
    )
    return [opening, *(line.replace("\0", " ") for line in wrapped), closing]


def _exact(fraction: str) -> str:
    return f"Fraction({fraction.replace('/', ', ')})"


def _real(fraction: str) -> str:
    return " / ".join(f"{part}.0" for part in fraction.split("/"))
