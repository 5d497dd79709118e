"""Checking someone else's matrices or interpolation sequence."""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from verify.errors import InputError
from verify.kernel.results import Counterexample, Result
from verify.schemes import counterexamples, proofs, verdicts
from verify.schemes.analysis import held_forms, units
from verify.schemes.matrices import Matrix
from verify.schemes.programs import Program, Step
from verify.schemes.rings import Ring, ratio
from verify.schemes.sequences import Line, parse_sequence
from verify.schemes.toom import Scheme

Steps = Sequence[tuple[Step, Line]]


def of_matrices(
    name: str, right: Scheme, given: dict[str, Matrix], bits: int | None
) -> list[Result]:
    """`given` has `interpolation`, and perhaps `evaluation_a` and `evaluation_b`."""
    ring, (m, n) = right.ring, right.split
    ones = (ring.constant(1),) * len(right.points)
    wanted = {
        "interpolation": right.matrix,
        "evaluation_a": Matrix(right.evaluation(m), ones),
        "evaluation_b": Matrix(right.evaluation(n), ones),
    }
    stems = {"interpolation": ("w", "c"), "evaluation_a": ("a", "u"), "evaluation_b": ("b", "v")}
    used = wanted | given
    back, first, second = (
        Program.of_rows(*stems[key], used[key].numerators, used[key].denominators) for key in stems
    )
    scheme = replace(
        right, matrix=used["interpolation"], evaluate_a=first, evaluate_b=second, interpolate=back
    )
    wrong = [
        f"{key}, row {i}, column {j} is {ratio(*x)}, and should be {ratio(*y)}"
        for key, matrix in given.items()
        for i, rows in enumerate(zip(matrix.ratios(), wanted[key].ratios(), strict=True))
        for j, (x, y) in enumerate(zip(*rows, strict=True))
        if _differ(x, y, ring)
    ]
    more = f", and {len(wrong) - 1} more differ" if wrong[1:] else ""
    results = _judge(name, scheme, "the matrices give", [], bits)
    if not results[0].ok and wrong:
        return [replace(results[0], reason=f"{wrong[0]} (counting from 0){more}")]
    return results


def _differ(x: tuple[int, int], y: tuple[int, int], ring: Ring) -> bool:
    difference = x[0] * y[1] - y[0] * x[1]
    return bool(difference % ring.modulus if ring.kind == "mod" else difference)


def of_sequence(
    name: str,
    right: Scheme,
    steps: Steps,
    inputs: Sequence[str],
    outputs: Sequence[str],
    bits: int | None,
) -> list[Result]:
    scheme = _interpolating(name, right, steps, inputs, outputs)
    return _judge(name, scheme, _sequence_gives(scheme), steps, bits)


def _sequence_gives(scheme: Scheme) -> str:
    program = scheme.interpolate
    return f"from {', '.join(program.inputs)} to {', '.join(program.outputs)}, the sequence gives"


def _interpolating(
    name: str, right: Scheme, steps: Steps, inputs: Sequence[str], outputs: Sequence[str]
) -> Scheme:
    count = len(right.points)
    inputs = inputs or _inputs(name, steps, count)
    if len(set(inputs)) != count or len(inputs) != count:
        raise InputError(f"{count} points need {count} different inputs, not {', '.join(inputs)}")
    known = _assigned(name, steps, inputs)
    program = Program(tuple(inputs), tuple(step for step, _ in steps), ())
    outputs = outputs or _outputs(program, right)
    if len(outputs) != count or not known.issuperset(outputs):
        raise InputError(
            f"--outputs must be {count} names of the sequence, lowest coefficient first"
        )
    return replace(right, interpolate=replace(program, outputs=tuple(outputs)))


def _inputs(name: str, steps: Steps, count: int) -> list[str]:
    """The names that are read before they are set: one stem, numbered from 0 or from 1."""
    assigned: set[str] = set()
    read: set[str] = set()
    for step, _ in steps:
        read |= {used for _, used in step.terms} - assigned
        assigned.add(step.target)
    stems = {re.sub(r"\d+$", "", used) for used in read}
    for first in (0, 1) if len(stems) == 1 else ():
        numbered = [f"{min(stems)}{first + i}" for i in range(count)]
        if read <= set(numbered):
            return numbered
    raise InputError(
        f"{name} reads {', '.join(sorted(read)[:20]) or 'nothing'}; name the values at the {count} "
        f"points w0 to w{count - 1}, or list them with --inputs"
    )


def _outputs(program: Program, right: Scheme) -> list[str]:
    """c0, c1, .. where they are set. A sequence that works in place may leave them in any order."""
    count, rows = len(program.inputs), right.stages[2].inputs
    held = dict(zip(program.inputs, rows, strict=True))
    held |= {
        step.target: now.value
        for step, now in zip(program.steps, held_forms(program, rows), strict=True)
    }
    found = [
        f"c{k}"
        if f"c{k}" in held
        else next((r for r in program.inputs if _is_unit(held[r], k)), "")
        for k in range(count)
    ]
    spare = (register for register in program.inputs if register not in found)
    return [name or next(spare) for name in found]


def _is_unit(form: Sequence[int], k: int) -> bool:
    return all(entry == (i == k) for i, entry in enumerate(form))


def _judge(name: str, scheme: Scheme, words: str, steps: Steps, bits: int | None) -> list[Result]:
    ring, (m, n) = scheme.ring, scheme.split
    if ring.kind == "mod" and (
        bad := [d for d in scheme.divisors if math.gcd(d, ring.modulus) != 1]
    ):
        raise InputError(f"{name} divides by {bad[0]}, which is no unit in {ring}")
    if ring.kind == "lanes" and scheme.bits_lost >= ring.bits:
        raise InputError(f"{name} loses {scheme.bits_lost} bits, and {ring} has only {ring.bits}")
    scope = f"{words} all {m} by {n} products over {ring}"
    modulus = ring.modulus >> scheme.bits_lost if ring.kind == "lanes" else ring.modulus
    proved_scope, goal = proofs.multiplies(scheme)
    result = verdicts.proved(name, f"{words} {proved_scope}", [goal], refute=False)
    if not result.ok:
        return [_refutation(name, scope, scheme, steps, modulus) or result]
    notes = [f"cost: {scheme.interpolate.cost}"]
    if ring.kind in ("z", "lanes"):
        notes.append(
            f"modulo 2^k it loses {scheme.bits_lost} top bits; "
            f"none at these points loses fewer than {scheme.matrix.bits_lost}"
        )
    results = [replace(result, notes=tuple(notes))]
    return results + ([] if bits is None else [replace(verdicts.of_width(scheme, bits), id=name)])


def _refutation(name: str, scope: str, scheme: Scheme, steps: Steps, modulus: int) -> Result | None:
    """Every step is linear, so some x^i by x^j shows a wrong result or an inexact division."""
    (m, n), one = scheme.split, scheme.ring.constant(1)
    for a, b in itertools.product(map(list, units(m, one)), map(list, units(n, one))):
        try:
            if found := counterexamples.wrong_product(scheme, a, b, modulus):
                return verdicts.refuted(name, scope, "", counterexample=found)
        except counterexamples.Inexact as inexact:
            index, total, divisor = inexact.args
            found = Counterexample(
                counterexamples.arguments(a, b), f"a multiple of {divisor}", str(total)
            )
            if not steps or index < 0:
                return verdicts.refuted(
                    name, scope, "a division is not exact", counterexample=found
                )
            number, text = steps[index][1]
            reason = f"line {number}: the division in `{text}` is not exact"
            return verdicts.refuted(
                name, scope, reason, counterexample=found, location=(name, number)
            )
    return None


def of_document(
    name: str, right: Scheme, document: dict[str, Any], bits: int | None
) -> list[Result]:
    """The sequences in our JSON, and the figures that it states."""
    scheme, results, figures = right, [], dict[str, object]()
    for side, field in (("a", "evaluate_a"), ("b", "evaluate_b")):
        if steps := _steps_in(document, f"sequence_{side}", name, right.ring):
            program = replace(getattr(right, field), steps=tuple(step for step, _ in steps))
            if not _assigned(name, steps, program.inputs).issuperset(program.outputs):
                raise InputError(f"{name}: sequence_{side} must set {', '.join(program.outputs)}")
            scheme = replace(scheme, **{field: program})
            figures[f"cost_{side}"] = program.cost._asdict()
    figures["lcm_denominator"] = right.matrix.denominator
    figures["bits_lost_mod_2k"] = right.matrix.bits_lost
    if steps := _steps_in(document, "sequence", name, right.ring):
        scheme = _interpolating(name, scheme, steps, (), ())
        results = _judge(name, scheme, _sequence_gives(scheme), steps, bits)
        figures["cost"] = scheme.interpolate.cost._asdict()
        if right.ring.kind != "gf2x":
            figures["bits_lost_by_sequence"] = scheme.bits_lost
    elif scheme is not right:
        results = _judge(name, scheme, "the evaluation sequences give", [], None)
    for key, value in figures.items():
        stated = document.get(key)
        if stated is not None and stated != value and stated != str(value):
            results.append(
                verdicts.refuted(
                    name, f"{key} is as stated", f"it is {value}, not {str(stated)[:80]}"
                )
            )
    return results


def _steps_in(document: dict[str, Any], key: str, name: str, ring: Ring) -> Steps:
    lines = document.get(key) or []
    if type(lines) is not list or any(type(line) is not str for line in lines):
        raise InputError(f"{name}: {key} must be a list of assignments")
    steps = parse_sequence("\n".join(lines), ring, f"{name}: {key}")
    if lines and not steps:
        raise InputError(f"{name}: {key} has no assignment")
    return steps


def _assigned(name: str, steps: Steps, inputs: Sequence[str]) -> set[str]:
    known = set(inputs)
    for step, line in steps:
        if unset := [used for _, used in step.terms if used not in known]:
            raise InputError(f"{name}, line {line.number}: {unset[0]} is read before it is set")
        known.add(step.target)
    return known
