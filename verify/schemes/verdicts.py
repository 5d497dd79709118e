"""The results that go with a generated scheme, table or file."""

import linecache
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from verify.claims.code import agrees
from verify.claims.goals import Goal, decide
from verify.kernel.proofs import Proof
from verify.kernel.results import Result, Subject, Verdict
from verify.provers.tactics import integers
from verify.schemes import counterexamples, proofs
from verify.schemes.toom import Scheme


def proved(
    name: str,
    scope: str,
    goals: Iterable[Goal | Proof],
    subject: Subject = "model",
    refute: bool = True,
) -> Result:
    """Without `refute`, a failure is left unknown, for a caller that knows where to look."""
    started = time.perf_counter()
    if not refute:
        goals = [replace(Goal(g) if isinstance(g, Proof) else g, candidates=list) for g in goals]
    result = decide(Result(name, Verdict.UNKNOWN, Verdict.PROVED, subject, scope, ""), goals)
    return replace(result, seconds=time.perf_counter() - started)


def refuted(name: str, scope: str, reason: str, **more: Any) -> Result:
    return Result(
        name, Verdict.REFUTED, Verdict.PROVED, "model", scope, "replay", reason=reason, **more
    )


def of_scheme(scheme: Scheme, coefficient_bits: int | None) -> Iterator[Result]:
    name, ring = f"toom.{scheme.name}", scheme.ring
    scope, goal = proofs.multiplies(scheme)
    goals = [goal]
    if scheme.searched:  # The matrices are printed too.
        goals.append(proofs.multiplies(scheme.by_rows())[1])
    yield proved(name, f"the {'sequences and ' * scheme.searched}matrices give {scope}", goals)
    if scheme.searched and ring.kind == "z":
        sized = (proof for stage in scheme.stages for proof in proofs.sizes(stage))
        yield proved(
            f"{name}.sizes", "the value, sign and size of each step, for inputs of any size", sized
        )
    if coefficient_bits is not None:
        yield of_width(scheme, coefficient_bits)


def of_width(scheme: Scheme, bits: int) -> Result:
    name, lane, lost = f"toom.{scheme.name}.width", scheme.ring.bits, scheme.bits_lost
    scope = f"products modulo 2^{bits} fit {lane}-bit words"
    if bits + lost <= lane:
        result = proved(name, scope, [proofs.multiplies(scheme)[1]])
        return replace(
            result, notes=(f"the sequence loses {lost} of the {lane - bits} spare bits",)
        )
    reason = f"the sequence loses {lost} bits, and {max(0, lane - bits)} are spare"
    if found := counterexamples.wrong_in_lanes(scheme, bits):
        return refuted(name, scope, reason, counterexample=found)
    return Result(name, Verdict.UNKNOWN, Verdict.PROVED, "model", scope, "proof", reason=reason)


def of_python(scheme: Scheme, source: str) -> Result:
    """Trace the very text that is printed."""
    file, namespace = "<generated>", dict[str, Any](__name__="generated")
    linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
    exec(compile(source, file, "exec"), namespace)
    m, n = scheme.split
    goal = agrees(namespace["multiply"], proofs.convolution, integers(f"a:{m}"), integers(f"b:{n}"))
    scope = f"the generated `multiply` gives all {m} by {n} products over Z"
    return proved(f"toom.{scheme.name}.python", scope, [goal], "code")
