"""Compiling C to LLVM IR from which no undefined behaviour has been optimised away."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from verify.errors import InputError
from verify.tracing.c.syntax import Place

_INSTALL = (
    "proving C needs clang, which is not installed: run `apt install clang`, `dnf install clang`, "
    "`xcode-select --install` or `winget install LLVM.LLVM`, or set CC to its path"
)
# These follow the user's flags, and so override them.
_FLAGS = (
    *("-S", "-emit-llvm", "-Xclang", "-disable-llvm-passes", "-fno-lto", "-gline-tables-only"),
    # The IR alone does not say which shifts are signed or how long a structure's array is, and
    # clang folds a constant that overflows. Its own checks keep all three.
    *("-fno-sanitize=all", "-fsanitize=shift,signed-integer-overflow,array-bounds"),
    "-fsanitize=integer-divide-by-zero,vla-bound,float-cast-overflow",
    *("-fsanitize-trap=all", "-ftrivial-auto-var-init=uninitialized"),
    *("-fno-sanitize-ignorelist", "-fno-discard-value-names", "-Wno-everything", "-Wno-error"),
    # The IR fixes one order where C leaves it open, and has no checks on complex integers.
    *("-Werror=unsequenced", "-Werror=gnu-complex-integer"),
    # Initialisers and some conditions are folded with no check. Only a warning tells of those.
    *("-Winteger-overflow", "-Wshift-count-overflow", "-Wshift-count-negative"),
    *("-Wshift-overflow", "-Wshift-sign-overflow", "-Wshift-negative-value"),
    *("-fdiagnostics-format=clang", "-fdiagnostics-show-option", "-fno-color-diagnostics"),
    *("-fshow-source-location", "-fshow-column", "-fmessage-length=0"),
)
_WARNING = re.compile(r"^(.*?):(\d+):\d+: warning: .*\[-W(?:integer-overflow|shift-.*)\]$", re.M)
# A literal, or an attribute that would take clang's checks out of a function.
_OPT_OUT = re.compile(
    rb"""("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])+')"""
    rb"|\b(?:__)?(?:no_sanitize|disable_sanitizer_instrumentation)(?:__)?\b"
)
_PREPROCESS = ("-E", "-w", "-U_FORTIFY_SOURCE", "-D_FORTIFY_SOURCE=0", "-MMD", "-MT", "unit")


class Compiled(NamedTuple):
    ir: str
    files: list[str]  # The source and the headers that it includes, but for the system's.
    undefined: list[Place]  # Constant expressions that overflow or shift badly.


class CompilerError(Exception):
    def __init__(self, run: subprocess.CompletedProcess[str]) -> None:
        self.run = run


def find_clang() -> str:
    """The compiler that CC names, if it is a clang; otherwise the one on the PATH."""
    named = os.environ.get("CC", "")
    for name in (named, "clang") if "clang" in Path(named).name else ("clang",):
        if path := shutil.which(name):
            return path
    raise InputError(_INSTALL)


def wraps_signed(flags: Sequence[str]) -> bool:
    """Do these flags give signed overflow a meaning?"""
    on, off = ("-fwrapv", "-fno-strict-overflow"), ("-fno-wrapv", "-fstrict-overflow", "-ftrapv")
    return [flag in on for flag in flags if flag in on + off][-1:] == [True]


def exemptions(flags: Sequence[str]) -> list[str]:
    """What turns off the checks for behaviour that these flags define."""
    return ["-fno-sanitize=shift-base,signed-integer-overflow"] if wraps_signed(flags) else []


def compile_to_ir(clang: str, source: Path, flags: Sequence[str]) -> Compiled:
    """The preprocessor runs first, so that it sees the flags of a native build and not ours."""
    command = [clang, "-O2", "-fPIC", "-Qunused-arguments", *flags]
    with tempfile.TemporaryDirectory(prefix="mulproof-") as folder:
        text, output, rule = (Path(folder, f"unit.{kind}") for kind in ("i", "ll", "d"))
        # At -O0 clang does not mark where a variable's lifetime ends.
        lowering = [*(flag for flag in command if flag != "-w"), "-O2", *_FLAGS, *exemptions(flags)]
        _run([*command, *_PREPROCESS, "-MF", str(rule), str(source), "-o", str(text)])
        if text.exists():  # Clang ignores an attribute that it does not know.
            text.write_bytes(_OPT_OUT.sub(lambda m: m[1] or m[0] + b"_unheeded", text.read_bytes()))
        warnings = _run([*lowering, "-x", "cpp-output", str(text), "-o", str(output)])
        if not (output.exists() and rule.exists()):
            raise InputError(f"clang wrote no IR for {source}; a flag in --cflags stops it")
        ir = output.read_text(encoding="utf-8", errors="replace")
        undefined = [(file, int(line)) for file, line in _WARNING.findall(warnings)]
        return Compiled(ir, _prerequisites(os.fsdecode(rule.read_bytes())), undefined)


def _run(command: Sequence[str]) -> str:
    run = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if run.returncode:
        raise CompilerError(run)
    return run.stderr


def _prerequisites(rule: str) -> list[str]:
    """The files of a Makefile's first rule."""
    line = re.sub(r"\\\r?\n", " ", rule).splitlines()[0].partition(":")[2]
    names = re.findall(r"(?:\\ |\S)+", line)
    return [re.sub(r"\\([ #])", r"\1", name).replace("$$", "$") for name in names]
