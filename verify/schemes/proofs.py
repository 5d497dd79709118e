"""What the kernel is asked about a Toom scheme. Each proof runs the scheme's own programs."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from verify.claims.goals import Goal, holds
from verify.kernel.proofs import Proof
from verify.kernel.residues import is_product
from verify.kernel.terms import Term, all_of, implies, lift
from verify.provers.tactics import algebra, between, elements, image, integers
from verify.schemes.analysis import all_forms, held_forms, span
from verify.schemes.gf2x import Gf2x
from verify.schemes.matrices import Row
from verify.schemes.toom import Scheme, Stage


def convolution(a: Sequence[Any], b: Sequence[Any]) -> list[Any]:
    size = len(a) + len(b) - 1
    return [sum(x * b[k - i] for i, x in enumerate(a) if 0 <= k - i < len(b)) for k in range(size)]


def _equal(xs: Sequence[Any], ys: Sequence[Any]) -> Term:
    return all_of(lift(x) == y for x, y in zip(xs, ys, strict=True))


def multiplies(scheme: Scheme) -> tuple[str, Goal | Proof]:
    """That the programs give the product: the scope, and the proof."""
    ring, (m, n) = scheme.ring, scheme.split
    shape = f"all {m} by {n} products"
    if ring.kind == "z":
        a, b, exact = integers(f"a:{m}"), integers(f"b:{n}"), []

        def divide(total: Term, divisor: int) -> Term:
            exact.append(total % divisor == 0)
            return total // divisor

        right = _equal(scheme.multiply(a, b, divide), convolution(a, b))
        return f"{shape} over Z; each division is exact", algebra(all_of([right, *exact]))
    if ring.kind == "lanes":
        return (
            f"{shape} in {ring.bits}-bit words, right modulo 2^{ring.bits - scheme.bits_lost}",
            _in_lanes(scheme),
        )
    if ring.kind == "gf2x":
        return f"{shape} over GF(2)[x]; each division is exact", _over_gf2x(scheme)
    a, b = elements(f"a:{m}"), elements(f"b:{n}")
    if ring.kind == "mod":
        result = scheme.multiply(a, b, lambda total, divisor: total * ring.division(divisor)[1])
        proof = algebra(implies(image(ring.modulus) == 0, _equal(result, convolution(a, b))))
        return f"{shape} over {ring}", holds(proof, {}, ring.modulus)
    (u,), common = elements("u"), math.lcm(*scheme.divisors)
    result = scheme.multiply(a, b, lambda total, d: total if d == 1 else total * u * (common // d))
    proof = algebra(implies(common * u == 1, _equal(result, convolution(a, b))))
    witness = holds(proof, {u: common}, common + 1 if common > 1 else 0)  # There it is -1.
    return f"{shape} over Q, and in any ring where {common} is a unit", witness


def _in_lanes(scheme: Scheme) -> Goal:
    ring, modulus = scheme.ring, scheme.ring.modulus
    a, b = (integers(f"{name}:{count}") for name, count in zip("ab", scheme.split, strict=True))

    def divide(total: Term, divisor: int) -> Term:
        places, factor = ring.division(divisor)
        word = total % modulus // (1 << places) if places else total % modulus
        return word if factor == 1 else word * factor % modulus

    right = is_product(scheme.multiply(a, b, divide), a, b, modulus >> scheme.bits_lost)
    return holds(Proof("residues", implies(between(0, a + b, modulus - 1), right)), {})


def _over_gf2x(scheme: Scheme) -> Goal:
    """Each sum is its divisor times the value that the step is said to hold. GF(2)[x] has no zero
    divisors, so that value is the quotient."""
    (x,) = elements("x")
    a, b = (elements(f"{name}:{count}") for name, count in zip("ab", scheme.split, strict=True))

    def constant(bits: int) -> Term:
        bits = bits if isinstance(bits, Gf2x) else bits & 1
        return sum((x**i for i in range(bits.bit_length()) if int(bits) >> i & 1), image(0))

    equations = []

    def run(stage: Stage, inputs: Sequence[Term], unknowns: Sequence[Term]) -> list[Term]:
        held = dict(zip(stage.program.inputs, inputs, strict=True))
        for step, form in zip(
            stage.program.steps, held_forms(stage.program, stage.inputs), strict=True
        ):
            total = sum((constant(c) * held[name] for c, name in step.terms), image(0))
            held[step.target] = sum(
                (constant(c) * y for c, y in zip(form.value, unknowns, strict=True)), image(0)
            )
            equations.append(total == constant(step.divisor) * held[step.target])
        return [held[name] for name in stage.program.outputs]

    first, second, back = scheme.stages
    products = [u * v for u, v in zip(run(first, a, a), run(second, b, b), strict=True)]
    right = _equal(run(back, products, convolution(a, b)), convolution(a, b))
    return holds(algebra(implies(image(2) == 0, all_of([right, *equations]))), {}, 2)


def sizes(stage: Stage) -> Iterator[Proof]:
    """Each step holds its form, and that lies in its span: for unknowns in [0, S] or [-S, S]."""
    unknowns, (s,) = integers(f"{stage.stem}:{len(stage.counts)}"), integers("S")

    def value(form: Row) -> Term:
        return sum((c * y for c, y in zip(form, unknowns, strict=True)), lift(0))

    seen: list[Term] = []

    def divide(total: Term, divisor: int) -> Term:
        seen.append(total // divisor)
        return seen[-1]

    stage.program.run(list(map(value, stage.inputs)), divide)
    forms = [held.value for held in held_forms(stage.program, stage.inputs)]
    yield algebra(_equal(seen, list(map(value, forms))))
    spans = {form: span(form, stage.counts) for form in forms}
    for signed in (False, True):
        given = all_of(
            between(-k * s if signed else 0, y, k * s)
            for k, y in zip(stage.counts, unknowns, strict=True)
        )
        ends = {form: (-r.magnitude, r.magnitude) if signed else r for form, r in spans.items()}
        inside = all_of(
            between(low * s, value(form), high * s) for form, (low, high) in ends.items()
        )
        yield Proof("smt", implies(given, inside))


def fits(scheme: Scheme, bound: int, most: int) -> Iterator[Proof]:
    """For coefficients of size up to `bound`, no term, sum or product is above `most` in size."""
    for stage, size in zip(scheme.stages, (bound, bound, bound * bound), strict=True):
        unknowns = integers(f"{stage.stem}:{len(stage.counts)}")
        given = all_of(
            between(-k * size, y, k * size) for k, y in zip(stage.counts, unknowns, strict=True)
        )
        values = [
            sum((c * y for c, y in zip(form, unknowns, strict=True)), lift(0))
            for form in all_forms(stage.program, stage.inputs)
        ]
        yield Proof("residues", implies(given, between(-most, values, most)))
