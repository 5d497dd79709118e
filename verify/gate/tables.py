"""Comparing a generated file with what its command gives today."""

import difflib
import itertools
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from verify.files import MEBIBYTE, read_text, write_file
from verify.gate.entries import Table
from verify.kernel.results import Result, Verdict

# Runs a mulproof command line and gives its results. The command line lies above this package.
Execute = Callable[[Sequence[str]], list[Result]]

MAX_BYTES = 256 * MEBIBYTE

_DIFF_LINES = 20
_COMPARED_LINES = 200  # From the first difference on; difflib is quadratic.


def check_table(table: Table, words: Sequence[str], execute: Execute, update: bool) -> list[Result]:
    """The verdicts on what the command generates if the file holds just that; else a refutation."""
    with tempfile.TemporaryDirectory(prefix="mulproof-") as folder:
        output = Path(folder, f"table{Path(table.file).suffix}")
        results = execute([*words, "--output", str(output)])
        if not results or not all(result.ok for result in results):
            return results
        fresh = read_text(output, MAX_BYTES)
    stale = staleness(Path(table.file), fresh, "run `mulproof gate --update`")
    if stale and update:
        write_file(table.file, fresh)
        return [replace(results[0], notes=("regenerated", *results[0].notes)), *results[1:]]
    return stale or results


def staleness(file: Path, fresh: str, remedy: str) -> list[Result]:
    """A refutation, unless the file holds just this text."""
    kept = read_text(file, MAX_BYTES) if file.exists() else None
    if kept == fresh:
        return []
    line, diff = _difference(kept, fresh) if kept is not None else (0, "")
    stale = Result(
        str(file),
        Verdict.REFUTED,
        Verdict.PROVED,
        "code",
        "the file is what its command writes",
        "comparison",
        reason=f"it is {'stale' if line else 'missing'}; {remedy}",
        notes=(diff,) if diff else (),
        location=(str(file), line) if line else None,
    )
    return [stale]


def _difference(kept: str, fresh: str) -> tuple[int, str]:
    """The first line that differs, and the start of a diff from there."""
    old, new = kept.split("\n"), fresh.split("\n")
    first = next(n for n, (x, y) in enumerate(itertools.zip_longest(old, new)) if x != y)
    window = slice(first, first + _COMPARED_LINES)
    diff = difflib.unified_diff(old[window], new[window], n=0, lineterm="")
    lines = [line for line in itertools.islice(diff, 2, None) if not line.startswith("@@")]
    shown = [*lines[:_DIFF_LINES], "..."] if len(lines) > _DIFF_LINES else lines
    line = min(first + 1, len(old))
    return line, "\n".join([f"from line {line} (- in the file, + generated):", *shown])
