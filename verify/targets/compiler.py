"""Building a C target as a shared library."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from verify.errors import InputError
from verify.targets.target import Target, split_words

ENTRY = "mulproof_entry"

_SHIM = "mulproof_entry.c"
_POINTER = '__attribute__((visibility("default"))) void (*const {})(void) = (void (*)(void)){};\n'
# Code that the target never calls is dropped, so that what it lacks need not be linked.
_DROP_UNUSED = "-Wl,-dead_strip" if sys.platform == "darwin" else "-Wl,--gc-sections"
_FLAGS = ("-O2", "-shared", "-fPIC", "-fvisibility=hidden", "-ffunction-sections", _DROP_UNUSED)


def build(target: Target, folder: Path) -> Path:
    """Compile into `folder`. The library exports ENTRY, a pointer to the function."""
    library = folder / "target.so"
    others = [target.place, *target.sources] if _is_ir(target) else target.sources
    files = [str(Path(path).resolve()) for path in (write_shim(target, folder), *others)]
    command = [*_compiler(target), *_FLAGS, *files, *target.cflags, "-lm", "-o", str(library)]
    run = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if run.returncode:
        raise diagnose(target, run)
    return library


def write_shim(target: Target, folder: Path) -> Path:
    """A pointer taken in the target's own translation unit reaches static and renamed functions."""
    source = Path(target.place).resolve().as_posix()
    if '"' in source or "\n" in source:
        raise InputError(f"cannot compile {target.place!r}: C cannot include a file of that name")
    first = f"extern void {target.name}(void);" if _is_ir(target) else f'#include "{source}"'
    shim = folder / _SHIM
    shim.write_bytes(os.fsencode(f"{first}\n{_POINTER.format(ENTRY, target.name)}"))
    return shim


def diagnose(target: Target, run: subprocess.CompletedProcess[str]) -> InputError:
    """The one line that matters in what a failed compiler said."""
    lines = run.stderr.splitlines() or [f"the compiler exited with status {run.returncode}"]
    telling = ("error", "multiple definition", "undefined reference")
    cause = next((line for line in lines if any(word in line for word in telling)), lines[0])
    if _SHIM in cause and "undeclared" in cause:
        return InputError(f"{target.place} has no function {target.name}")
    return InputError(f"cannot compile {target.place}: {cause}")


def _is_ir(target: Target) -> bool:
    return target.place.endswith(".ll")


def _compiler(target: Target) -> tuple[str, ...]:
    named = target.compiler or (("clang",) if _is_ir(target) else ())
    named = named or split_words(os.environ.get("CC", ""), "CC")
    for command in [named] if named else [("clang",), ("cc",), ("gcc",)]:
        if shutil.which(command[0]):
            return command
    wanted = named[0] if named else "clang or gcc"
    raise InputError(f"cannot compile {target.place}: {wanted} is not installed")
