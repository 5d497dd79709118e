"""Building a C target as a shared library."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from verify.errors import InputError
from verify.targets.target import Target, split_words

ENTRY = "mulproof_entry"

# A pointer taken in the target's own translation unit reaches static and macro-renamed functions.
_SHIM = (
    '__attribute__((visibility("default"))) void (*const {entry})(void) = (void (*)(void)){name};\n'
)
# Code that the target never calls is dropped, so that what it lacks need not be linked.
_DROP_UNUSED = "-Wl,-dead_strip" if sys.platform == "darwin" else "-Wl,--gc-sections"
_FLAGS = ("-O2", "-shared", "-fPIC", "-fvisibility=hidden", "-ffunction-sections", _DROP_UNUSED)


def build(target: Target, folder: Path) -> Path:
    """Compile into `folder`. The library exports ENTRY, a pointer to the function."""
    shim, library = folder / "entry.c", folder / "target.so"
    source = Path(target.place).resolve().as_posix()
    if '"' in source or "\n" in source:
        raise InputError(f"cannot compile {target.place!r}: C cannot include a file of that name")
    shim.write_bytes(
        os.fsencode(f'#include "{source}"\n' + _SHIM.format(entry=ENTRY, name=target.name))
    )
    others = [str(Path(path).resolve()) for path in target.sources]
    command = [*_compiler(), *_FLAGS, str(shim), *others, *target.cflags, "-lm", "-o", str(library)]
    run = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if run.returncode:
        lines = run.stderr.splitlines() or [f"the compiler exited with status {run.returncode}"]
        cause = next((line for line in lines if "error" in line or "multiple" in line), lines[0])
        if cause.startswith(str(shim)) and "undeclared" in cause:
            raise InputError(f"{target.place} has no function {target.name}")
        raise InputError(f"cannot compile {target.place}: {cause}")
    return library


def _compiler() -> tuple[str, ...]:
    named = split_words(os.environ.get("CC", ""), "CC")
    for command in [named] if named else [("clang",), ("cc",), ("gcc",)]:
        if shutil.which(command[0]):
            return command
    raise InputError("a C target needs a compiler: install clang or gcc, or set CC to one")
