"""Seeing undefined behaviour happen: one native call, built with clang's sanitizers.

A plain build may well give the right result on such an input, as it may give any other.
"""

import os
import re
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from verify.differential.domain import Domain
from verify.differential.failures import Failure
from verify.errors import InputError
from verify.kernel.results import Counterexample
from verify.targets.compiler import _DROP_UNUSED, ENTRY, write_shim
from verify.targets.outcome import Outcome
from verify.targets.target import Arguments, Target
from verify.tracing.c import clang
from verify.workers import Worker, WorkerError

_UNDEFINED = (
    "-fsanitize=shift,signed-integer-overflow,integer-divide-by-zero,array-bounds,alignment,null,"
    "unreachable,builtin,bool"
)
_FLAGS = ("-O0", "-g", "-w", "-fno-lto", "-ffunction-sections", "-fdata-sections", _DROP_UNUSED)
_OPTIONS = {
    "ASAN_OPTIONS": "detect_leaks=0:detect_stack_use_after_return=1:color=never",
    "UBSAN_OPTIONS": "color=never",
    "MSAN_OPTIONS": "color=never",
}
_CALLING = "mulproof: calling"  # A sanitizer that cannot start must not count as a finding.
_REPORTS = (
    re.compile(r"runtime error: (?P<what>.*)"),
    re.compile(r"(?:ERROR|WARNING): \w+Sanitizer: (?P<what>[\w-]+)"),
)

_DRIVER = """\
#undef main
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef {word}_t word;
extern void (*const {entry})(void);
static word *array(size_t room, size_t count, const word *entries) {{
    void *memory;
    if (posix_memalign(&memory, 64, room * sizeof(word))) exit(0);
    return count ? memcpy(memory, entries, count * sizeof(word)) : memory;
}}
int main(void) {{
    static const word first[] = {{{first}}}, second[] = {{{second}}};
    size_t n = sizeof first / sizeof *first;
    word *r = array({room}, 0, 0), *a = array(n, n, first), *b = array(n, n, second);
    fputs("{calling}\\n", stderr);
    {call};
    for (size_t i = 0; i < {results}; i++)
        if (r[i]) putchar('.'); /* The branch shows a result that was never set. */
    return 0;
}}
"""
_CALLS = {
    "mod-mul": "*r = ((word (*)(word, word)){})(*a, *b)",
    "ntt": "((void (*)(word *)){})(r = a)",
    "poly-mul": "((void (*)(word *, word *, word *)){})(r, a, b)",
    "int-mul": "((void (*)(word *, word *, size_t, word *, size_t)){})(r, a, n, b, n)",
}


def result_length(domain: Domain) -> tuple[int, int]:
    """The words of a result, and the room for it: many write a zero after a full product."""
    length = domain.length or 1
    if domain.kind == "int-mul":
        return 2 * length, 2 * length
    if domain.kind == "poly-mul" and domain.wrap == "none":
        return 2 * length - 1, 2 * length
    return length, length


def replay(
    target: Target, domain: Domain, arguments: Arguments, timeout: float
) -> Counterexample | None:
    """None unless a sanitizer stops the call."""
    with tempfile.TemporaryDirectory(prefix="mulproof-") as folder, Worker() as worker:
        driver = Path(folder, "mulproof_driver.c")
        driver.write_text(_driver(domain, arguments), encoding="ascii")
        try:
            trouble = worker.call(_sanitize, target, driver, timeout=timeout)
        except (WorkerError, InputError):
            return None
    outcome = Outcome("died", trouble=trouble)
    return Failure(arguments, outcome).counterexample(target, domain) if trouble else None


def _driver(domain: Domain, arguments: Arguments) -> str:
    word = domain.signature.word
    assert word is not None
    shifts = range(0, (domain.length or 1) * word.bits, word.bits)

    def initialiser(operand: int | list[int]) -> str:
        values = operand if isinstance(operand, list) else [operand >> shift for shift in shifts]
        return ", ".join(f"(word){value % (1 << word.bits)}ULL" for value in values)

    results, room = result_length(domain)
    return _DRIVER.format(
        word=domain.word,
        entry=ENTRY,
        first=initialiser(arguments[0]),
        second=initialiser(arguments[-1]),
        room=room,
        results=results,
        calling=_CALLING,
        call=_CALLS[domain.kind].format(ENTRY),
    )


def _sanitize(target: Target, driver: Path) -> str:
    """What the first sanitizer to object says; empty if none does."""
    others = [*[target.place] * target.place.endswith(".ll"), *target.sources]
    files = [write_shim(target, driver.parent), *(Path(file).resolve() for file in others), driver]
    program = driver.with_suffix(".exe")
    command = [clang.find_clang(), *map(str, files), "-Dmain=mulproof_main", *target.cflags]
    command += [*_FLAGS, "-fno-sanitize=all", "-lm", "-o", str(program)]
    undefined = [_UNDEFINED, "-fno-sanitize-recover=all", *clang.exemptions(target.cflags)]
    trouble = _attempt([*command, *undefined, "-fsanitize=address"], program)
    if trouble is None:  # The sanitizers' libraries are a package of their own. Traps need none.
        trouble = _attempt([*command, *undefined, "-fsanitize-trap=all"], program)
    if not trouble and all(file.suffix == ".c" for file in files):  # It must see every write.
        trouble = _attempt([*command, "-fsanitize=memory"], program)
    return trouble or ""


def _attempt(command: Sequence[str], program: Path) -> str | None:
    """None if the call could not be made."""
    if subprocess.run(command, capture_output=True, check=False).returncode:
        return None
    run = subprocess.run(
        [program],
        capture_output=True,
        text=True,
        errors="replace",
        env=os.environ | _OPTIONS,
        check=False,
    )
    _, called, said = run.stderr.partition(_CALLING)
    if not called:
        return None
    if -run.returncode in (signal.SIGILL, signal.SIGTRAP):
        return "stopped at a trap for undefined behaviour"
    found = [match["what"] for report in _REPORTS if (match := report.search(said))]
    return f"stopped by a sanitizer: {found[0]}" if found and run.returncode else ""
