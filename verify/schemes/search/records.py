"""The best interpolation sequences found so far, each with the search that finds it again.

`python -m verify.schemes.search.records` repeats those searches and rewrites the file. A record
is only a suggestion: it is proved whenever it is used.
"""

import functools
import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from verify.errors import InputError
from verify.files import MEBIBYTE, read_text, write_file
from verify.schemes.matrices import evaluation_rows
from verify.schemes.points import Point, parse_points
from verify.schemes.programs import Program, names
from verify.schemes.rings import parse_ring
from verify.schemes.search import interpolation
from verify.schemes.search.rules import Rules
from verify.schemes.sequences import parse_sequence

VERSION = 1
FILE = Path(__file__).with_name("records.json")


@dataclass(frozen=True)
class Record:
    points: tuple[Point, ...]
    rules: Rules  # What the search was asked for.
    program: Program

    def at(self, points: Sequence[Point]) -> Program:
        """The sequence for the same points in another order."""
        inputs = self.program.inputs
        new = {old: inputs[points.index(p)] for old, p in zip(inputs, self.points, strict=True)}
        steps = tuple(
            step._replace(
                target=new.get(step.target, step.target),
                terms=tuple((factor, new.get(name, name)) for factor, name in step.terms),
            )
            for step in self.program.steps
        )
        return replace(self.program, steps=steps)


def entries(path: Path = FILE) -> list[dict[str, Any]]:
    stored = json.loads(read_text(path, MEBIBYTE))
    if stored["version"] != VERSION:
        raise InputError(f"{path} has version {stored['version']}; this release reads {VERSION}")
    return list(stored["records"])


@functools.cache
def records(count: int, binary: bool, path: Path = FILE) -> list[Record]:
    """The records with this many points, over GF(2)[x] or else over Z."""
    found = []
    for entry in entries(path):
        if entry["points"].count(",") + 1 == count and (entry["ring"] == "gf2x") == binary:
            parsed = parse_sequence(
                "\n".join(entry["sequence"]), parse_ring(entry["ring"]), str(path)
            )
            steps = tuple(step for step, _ in parsed)
            found.append(
                Record(*_problem(entry), Program(names("w", count), steps, names("c", count)))
            )
    return found


def _problem(entry: dict[str, Any]) -> tuple[tuple[Point, ...], Rules]:
    return parse_points(entry["points"], parse_ring(entry["ring"])), Rules(**entry["rules"])


def search_again(entry: dict[str, Any]) -> dict[str, Any]:
    """The entry, with the sequence that its search gives now."""
    points, rules = _problem(entry)
    rows = evaluation_rows(points, len(points))
    program = interpolation.search(rows, rules, entry["budget"], entry["seed"])
    if program is None:
        raise InputError(f"the search at {entry['points']} finds no sequence")
    return {**entry, "cost": str(program.cost), "sequence": list(map(str, program.steps))}


def save(found: list[dict[str, Any]]) -> None:
    write_file(FILE, json.dumps({"version": VERSION, "records": found}, indent=1) + "\n")


if __name__ == "__main__":
    save([search_again(entry) for entry in entries()])
