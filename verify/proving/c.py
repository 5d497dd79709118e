"""The front end for C, and for LLVM IR."""

import dataclasses
import os
import tempfile
from collections.abc import Sequence
from pathlib import Path

from verify.differential.domain import Domain
from verify.errors import InputError
from verify.files import MEBIBYTE, read_text
from verify.kernel import evaluation
from verify.kernel.circuits import Untraceable
from verify.kernel.sources import fingerprint
from verify.kernel.terms import Term, conjuncts
from verify.proving.c_replay import replay, result_length
from verify.proving.front import Run, Site, Symbolic
from verify.targets.compiler import ENTRY, diagnose, write_shim
from verify.targets.target import Target
from verify.tracing.c import clang
from verify.tracing.c.entry import Argument, Array, trace
from verify.tracing.c.program import Program, missing
from verify.tracing.c.syntax import Address, Place
from verify.tracing.c.words import Word

__all__ = ["Front", "replay"]

MAX_IR = 64 * MEBIBYTE


class Front:
    def __init__(self, target: Target, domain: Domain) -> None:
        if domain.kind == "search":
            raise Untraceable("a search in C is not modelled")
        self._domain = domain
        self._program, files, undefined = _load(target)
        self._assumptions = tuple(
            f"the constant at {Path(file).name}, line {line}, which C leaves undefined, is harmless"
            for file, line in undefined
        )
        self._name = _entry(target, self._program)
        self._sources = tuple(dict.fromkeys(map(fingerprint, files)))
        self.place: tuple[str, int] | None = self._program.function(self._name).place
        self.caveat = "; ".join(_caveats(target, domain))

    def trace(self, arguments: Sequence[Symbolic], given: Term) -> Run:
        word = self._domain.signature.word
        assert word is not None
        traced = trace(
            self._program, self._name, self._call(arguments, given), word.bits, word.signed
        )
        assumptions = (*traced.circuit.assumptions, *self._assumptions)
        circuit = dataclasses.replace(
            traced.circuit, sources=self._sources, assumptions=assumptions
        )
        return Run(circuit, {Site(*site): terms for site, terms in traced.sites.items()})

    def _call(self, arguments: Sequence[Symbolic], given: Term) -> Sequence[Argument]:
        """The arguments in the order of the kind's C signature."""
        low, high = evaluation.bounds(conjuncts(given))
        operands = [
            [Word(x, low[x], high[x]) for x in (each if isinstance(each, list) else [each])]
            for each in arguments
        ]
        a, b = operands[0], operands[-1]
        if self._domain.kind == "mod-mul":
            return a + b
        if self._domain.kind == "ntt":
            return [Array("a", a, results=len(a))]
        results, room = result_length(self._domain)
        r = Array("r", results=results, spare=room - results)
        if self._domain.kind == "int-mul":
            return [r, Array("a", a), len(a), Array("b", b), len(b)]
        return [r, Array("a", a), Array("b", b)]


def _load(target: Target) -> tuple[Program, list[str], list[Place]]:
    """The program, its files and its undefined constants. Assembly and objects are left out."""
    modules, files, undefined = [], [], []
    with tempfile.TemporaryDirectory(prefix="mulproof-") as folder:
        for index, file in enumerate((target.place, *target.sources)):
            if file.endswith(".ll"):
                pointer = "" if index else f"\n@{ENTRY} = constant ptr @{target.name}\n"
                modules.append((file, _read_ir(file, "" if index else target.name) + pointer))
                files.append(file)
            elif file.endswith(".c"):
                source = Path(file).resolve() if index else write_shim(target, Path(folder))
                try:
                    unit = clang.compile_to_ir(clang.find_clang(), source, target.cflags)
                except clang.CompilerError as error:
                    raise diagnose(dataclasses.replace(target, place=file), error.run) from None
                modules.append((file, unit.ir))
                files += unit.files if index else unit.files[1:]
                undefined += unit.undefined
    return Program(modules), files, undefined


def _read_ir(file: str, function: str) -> str:
    text = read_text(file, MAX_IR)
    if function and f"@{function}(" not in text:
        raise InputError(f"{file} has no function {function}")
    return text


def _entry(target: Target, program: Program) -> str:
    """The function's name after macros and the linker have had their say."""
    pointer = program.variable(f"@{ENTRY}")
    if not pointer or not isinstance(pointer.atom, Address) or program.has_data(pointer.atom.name):
        raise InputError(f"{target.place} has no function {target.name}")
    if not program.defines(pointer.atom.name):
        raise InputError(f"{target.place}: {missing(pointer.atom.name)}")
    return pointer.atom.name


def _caveats(target: Target, domain: Domain) -> list[str]:
    caveats = []
    if domain.kind in ("poly-mul", "int-mul"):
        caveats.append("arrays that do not overlap")
    if clang.wraps_signed(target.cflags):
        caveats.append("built so that signed words wrap")
    if unread := [file for file in target.sources if not file.endswith((".c", ".ll"))]:
        caveats.append(f"provided that {', '.join(unread)} replaces no function of the C")
    if "clang" not in Path(os.environ.get("CC") or "clang").name:
        caveats.append("as clang reads it, not the compiler that CC names")
    if given := [file for file in (target.place, *target.sources) if file.endswith(".ll")]:
        caveats.append(f"the IR in {', '.join(given)} alone, not the source that it came from")
    return caveats
