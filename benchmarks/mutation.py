"""How many faults in algorithms/ the report alone notices. POSIX only.

    python benchmarks/mutation.py [--sample N] [--seed N] [--only TEXT] [--jobs N]

A mutant changes one operator, constant or call. It counts as noticed when a check of the theorem
module of the same name does not come out as required, so the whole report notices no fewer.
"""

import argparse
import ast
import importlib
import pkgutil
import re
import resource
import shutil
import signal
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random
from typing import NamedTuple

from verify.workers import Worker, WorkerError

ROOT = Path(__file__).resolve().parent.parent
SWAPS = {
    **{ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.FloorDiv: ast.Mult},
    **{ast.Mod: ast.FloorDiv, ast.Pow: ast.Mult, ast.LShift: ast.RShift, ast.RShift: ast.LShift},
    **{ast.BitAnd: ast.BitOr, ast.And: ast.Or, ast.Or: ast.And, ast.USub: ast.UAdd},
    **{ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt},
    **{ast.Eq: ast.NotEq, ast.NotEq: ast.Eq},
}
CALLS = {"min": "max", "max": "min", "any": "all", "all": "any"}
# For one check, several times what the slowest needs. It is CPU time, so that a busy machine does
# not make a mutant seem to hang.
SECONDS = 15


class Mutant(NamedTuple):
    file: Path
    line: int
    change: str
    source: str


def mutants(file: Path) -> Iterator[Mutant]:
    """Of the statements inside functions. Defaults, messages and annotations are left alone."""
    tree = ast.parse(file.read_text(encoding="utf-8"))
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    skipped = {
        inner for node in ast.walk(tree) if isinstance(node, ast.Raise) for inner in ast.walk(node)
    }
    for node in dict.fromkeys(n for f in functions for part in f.body for n in ast.walk(part)):
        for field, value in [] if node in skipped else list(edits(node)):
            before, old = ast.unparse(node), getattr(node, field)
            setattr(node, field, value)
            yield Mutant(file, node.lineno, f"{before} -> {ast.unparse(node)}", ast.unparse(tree))
            setattr(node, field, old)


def edits(node: ast.AST) -> Iterator[tuple[str, object]]:
    if type(getattr(node, "op", None)) in SWAPS:
        yield "op", SWAPS[type(node.op)]()
    if isinstance(node, ast.Compare):
        for i, op in enumerate(node.ops):
            if type(op) in SWAPS:
                yield "ops", [*node.ops[:i], SWAPS[type(op)](), *node.ops[i + 1 :]]
    if isinstance(node, ast.Constant) and type(node.value) is int:
        yield "value", node.value + 1
    if isinstance(node, ast.Name) and node.id in CALLS:
        yield "id", CALLS[node.id]


_checks: list = []


def load(folder: str, name: str) -> int:
    """In a worker: find the checks, with the mutated package first on the path. Tests go first."""
    from verify.claims.collection import claims_in

    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
    signal.setitimer(signal.ITIMER_PROF, SECONDS)
    sys.path.insert(0, folder)
    package = importlib.import_module(f"theorems.{name}")
    parts = pkgutil.iter_modules(getattr(package, "__path__", []), f"{package.__name__}.")
    modules = [package, *(importlib.import_module(part.name) for part in parts)]
    claims = dict.fromkeys(claim for module in modules for claim in claims_in(module))
    _checks.extend((claim, check) for claim in claims for check in claim.checks)
    _checks.sort(key=lambda pair: (bool(pair[0].corrects), pair[1].kind == "proof"))
    return len(_checks)


def passes(index: int) -> bool:
    from verify.claims.running import Settings, run_check

    signal.setitimer(signal.ITIMER_PROF, SECONDS)
    return run_check(*_checks[index], Settings()).ok


def theorems_of(file: Path) -> str:
    return Path(file.relative_to(ROOT).parts[1]).stem


def is_noticed(mutant: Mutant) -> bool:
    relative = mutant.file.relative_to(ROOT)
    with tempfile.TemporaryDirectory() as folder, Worker() as worker:
        shutil.copytree(ROOT / "algorithms", Path(folder, "algorithms"))
        Path(folder, relative).write_text(mutant.source, encoding="utf-8")
        this = importlib.import_module("benchmarks.mutation")
        try:
            count = worker.call(this.load, folder, theorems_of(mutant.file), timeout=None)
            return not all(worker.call(this.passes, i, timeout=None) for i in range(count))
        except WorkerError:
            return True


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--sample", type=int, help="default: all mutants")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", metavar="TEXT", help="files with this in the path")
    parser.add_argument(
        "--skip", default="tables", metavar="REGEX", help="default: the generated tables"
    )
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    sys.path.insert(0, str(ROOT))
    files = [
        f
        for f in sorted((ROOT / "algorithms").rglob("*.py"))
        if options.only in f.as_posix() and not re.search(options.skip, f.as_posix())
    ]
    chosen = everything = [mutant for file in files for mutant in mutants(file)]
    for file in {theorems_of(mutant.file): mutant.file for mutant in everything}.values():
        # Else every mutant would seem to be noticed.
        assert not is_noticed(Mutant(file, 0, "none", file.read_text(encoding="utf-8"))), file
    if options.sample:
        chosen = sorted(Random(options.seed).sample(everything, options.sample))
    print(f"{len(chosen)} of {len(everything)} mutants. Survivors:", flush=True)
    made, noticed = Counter(), Counter()
    with ThreadPoolExecutor(options.jobs) as pool:
        for mutant, seen in zip(chosen, pool.map(is_noticed, chosen), strict=True):
            name = mutant.file.relative_to(ROOT).as_posix()
            made[name] += 1
            noticed[name] += seen
            if not seen:
                print(f"  {name}:{mutant.line}: {mutant.change}", flush=True)
    for name in made:
        print(f"{name}: {noticed[name]} of {made[name]}")
    print(f"Noticed {noticed.total()} of {made.total()}: {noticed.total() / made.total():.1%}")


if __name__ == "__main__":
    main()
