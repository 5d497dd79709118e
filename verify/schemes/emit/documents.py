"""A Toom scheme as text, JSON and LaTeX."""

import re
from collections.abc import Iterator

from verify.schemes.analysis import held_forms, span
from verify.schemes.emit import layout
from verify.schemes.programs import Step, names, signed_sum
from verify.schemes.rings import bracket
from verify.schemes.tables import SCHEMA
from verify.schemes.toom import Scheme, Stage


def title(scheme: Scheme) -> str:
    return f"Toom {scheme.name} over {scheme.ring}"


def points(scheme: Scheme) -> str:
    return f"The points are {', '.join(map(str, scheme.points))}."


def matrices(scheme: Scheme) -> dict[str, list[list[str]]]:
    sides = {
        f"evaluation_{side}": scheme.evaluation(n)
        for side, n in zip("ab", scheme.split, strict=True)
    }
    spelt = {name: [list(map(str, row)) for row in rows] for name, rows in sides.items()}
    return {**spelt, "interpolation": scheme.matrix.strings()}


def annotated(scheme: Scheme, stage: Stage) -> Iterator[tuple[Step, str, str]]:
    """Each step, what it holds, and over Z its range in units of the largest input."""
    unknowns = names(stage.stem, len(stage.counts))
    for step, held in zip(
        stage.program.steps, held_forms(stage.program, stage.inputs), strict=True
    ):
        terms = ((c, name) for c, name in zip(held.value, unknowns, strict=True) if c)
        form = signed_sum(terms, lambda factor, name: f"{bracket(factor)} {name}")
        low, high = span(held.value, stage.counts) if scheme.ring.kind == "z" else (0, 0)
        yield step, form, f"[{low}, {high}]" if scheme.ring.kind == "z" else ""


def loss(scheme: Scheme) -> str:
    """Empty in rings that have no words."""
    if scheme.ring.kind not in ("z", "lanes"):
        return ""
    own = f"{scheme.bits_lost} by this sequence, and " * scheme.searched
    return f"Top bits lost modulo 2^k: {own}{scheme.matrix.bits_lost} by the matrix."


RANGES = (
    "Each step notes what it holds and its range in units of S. For coefficients in [0, B], S is B "
    "in an evaluation and B^2 in the interpolation. For coefficients in [-B, B], the size is at "
    "most the length of that range."
)


def text(scheme: Scheme, command: str) -> str:
    notes = [points(scheme), loss(scheme), RANGES * (scheme.searched and scheme.ring.kind == "z")]
    lines = layout.header(title(scheme), command, *filter(None, notes), width=80)
    for name, rows in matrices(scheme).items():
        lines += ["", f"{name}:", *(f"  {line}" for line in layout.aligned(rows))]
    for stage in scheme.stages if scheme.searched else ():
        start = "w_i = u_i * v_i; " * (stage.stem == "c")
        rows = [[str(step), form, size] for step, form, size in annotated(scheme, stage)]
        first, second = (max(len(row[i]) for row in rows) for i in (0, 1))
        lines += ["", f"{stage.name}: {start}{stage.program.cost}"]
        lines += [
            f"  {step:{first}}  # {form:{second}}  {size}".rstrip() for step, form, size in rows
        ]
    return layout.joined(lines)


def json(scheme: Scheme, command: str) -> str:
    binary, searched = scheme.ring.kind == "gf2x", scheme.searched
    denominator = scheme.matrix.denominator
    document: dict[str, object] = {
        "schema": SCHEMA,
        "command": command,
        "split": list(scheme.split),
        "ring": scheme.ring.option,
        "points": list(map(str, scheme.points)),
        **matrices(scheme),
        "lcm_denominator": str(denominator) if binary else denominator,
        "bits_lost_mod_2k": None if binary else scheme.matrix.bits_lost,
        "sequence": list(map(str, scheme.interpolate.steps)) if searched else None,
        "cost": scheme.interpolate.cost._asdict() if searched else None,
    }
    if searched:
        document["bits_lost_by_sequence"] = None if binary else scheme.bits_lost
        document["steps"] = [
            {
                "step": str(step),
                "holds": form,
                **({"range": [int(x) for x in size[1:-1].split(",")]} if size else {}),
            }
            for step, form, size in annotated(scheme, scheme.stages[2])
        ]
        for side, stage in zip("ab", scheme.stages, strict=False):
            document[f"sequence_{side}"] = list(map(str, stage.program.steps))
            document[f"cost_{side}"] = stage.program.cost._asdict()
    return layout.as_json(document)


def latex(scheme: Scheme, command: str) -> str:
    lines = layout.commented(
        layout.header(title(scheme), command, f"{points(scheme)} It needs amsmath."), "%"
    )
    for name, rows in zip(("E_a", "E_b", "V^{-1}"), matrices(scheme).values(), strict=True):
        lines += layout.latex_matrix(name, rows)
    for stage in scheme.stages if scheme.searched else ():
        steps = (f"  {step.target} &\\gets {step.expression(' ')}" for step in stage.program.steps)
        body = layout.latex_powers(re.sub(r"\b([a-w])([0-9]+)", r"\1_{\2}", " \\\\\n".join(steps)))
        lines += [f"% {stage.name}: {stage.program.cost}", r"\begin{align*}", body, r"\end{align*}"]
    return layout.joined(lines)
