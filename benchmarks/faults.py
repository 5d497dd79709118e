"""How long it takes to find each planted fault, beside uniform inputs and default Hypothesis.

    python benchmarks/faults.py [--set NAME] [--seconds S] [--seeds N]
    python benchmarks/faults.py --acceptance

The three sources of inputs get the same time, the same process and the same reference. With
--acceptance, the whole of `mulproof check` runs on each faulty function and on its fix.
"""

import argparse
import ast
import contextlib
import json
import math
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random

import hypothesis
from hypothesis import strategies as st

from verify.differential.cases import case_stream, largest_size, size_of
from verify.differential.domain import Domain
from verify.differential.failures import judge_call
from verify.differential.hunt import CALL_SECONDS, hunt
from verify.differential.oracle import Oracle
from verify.kernel.results import Verdict
from verify.targets.runner import Runner
from verify.targets.target import Arguments, Target

DATA = Path(__file__).resolve().parent.parent / "tests" / "data"
SETS = ("faults", "more_faults")

Attempt = Callable[[Arguments], None]


class Stop(BaseException):
    """Ends a search from inside, which Hypothesis allows only to a BaseException."""


def faults(name: str, only: str) -> Iterator[tuple[Path, Domain]]:
    for entry in json.loads((DATA / name / "manifest.json").read_text(encoding="utf-8")):
        if only in entry["file"]:
            yield DATA / name / entry["file"], Domain(entry["kind"], **entry["options"])


def families(domain: Domain, seed: int, attempt: Attempt) -> None:
    for case in case_stream(domain, seed):
        attempt(case.arguments)


def uniform(domain: Domain, seed: int, attempt: Attempt) -> None:
    """Uniform lengths and uniform content; words are over the 26 letters."""
    random = Random(seed)

    def operand(size: int) -> object:
        if domain.kind == "search":
            return "".join(random.choices("abcdefghijklmnopqrstuvwxyz", k=size))
        if domain.kind == "int-mul":
            return random.getrandbits(size) * (1 if domain.unsigned else random.choice((1, -1)))
        values = [random.randint(*domain.bounds) for _ in range(size)]
        return values if domain.kind == "poly-mul" else values[0]

    while True:
        m, n = (domain.length or random.randint(1, largest_size(domain)) for _ in "mn")
        attempt((operand(m), operand(n if domain.wrap == "none" else m)))


def default_hypothesis(domain: Domain, seed: int, attempt: Attempt) -> None:
    """st.integers, st.lists and st.text, told only the bounds of the domain."""
    sizes = {"min_size": domain.length or 1, "max_size": domain.longest}
    one = st.text(**sizes) if domain.kind == "search" else st.integers(*domain.bounds)
    one = st.lists(one, **sizes) if domain.kind == "poly-mul" else one

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=10**9,
        deadline=None,
        database=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(one, one)
    def test(a: object, b: object) -> None:
        if domain.contains((a, b)):
            attempt((a, b))

    test()


SOURCES = {"mulproof": families, "uniform": uniform, "Hypothesis": default_hypothesis}


def time_to_find(source: Callable, file: Path, domain: Domain, seed: int, seconds: float) -> float:
    """Seconds until the first wrong result, or infinity."""
    oracle, found = Oracle(domain, seed), math.inf

    def attempt(arguments: Arguments) -> None:
        nonlocal found
        if judge_call(oracle, arguments, runner.call(arguments, CALL_SECONDS)):
            found = time.perf_counter() - start
        if found < math.inf or time.perf_counter() - start > seconds:
            raise Stop

    with Runner(Target.parse(f"{file}:faulty"), domain.signature) as runner:
        runner.start()
        start = time.perf_counter()
        with contextlib.suppress(Stop):
            source(domain, seed, attempt)
    return found


def compare(name: str, options: argparse.Namespace) -> None:
    sources = {label: SOURCES[label] for label in options.source or SOURCES}
    print(f"\n{name}: median seconds to find (seeds that found it in {options.seconds:g} s)\n")
    print(f"| Fault | {' | '.join(sources)} |\n|---|{'---|' * len(sources)}")
    totals = dict.fromkeys(sources, 0)
    for file, domain in faults(name, options.only):
        cells = []
        for label, source in sources.items():
            seeds = range(options.seeds)
            times = [time_to_find(source, file, domain, seed, options.seconds) for seed in seeds]
            found, median = sum(map(math.isfinite, times)), statistics.median_low(times)
            totals[label] += found == len(times)
            shown = f"{median:.3f}" if median < math.inf else "missed"
            cells.append(f"{shown} ({found}/{len(times)})")
        print(f"| {file.stem} | {' | '.join(cells)} |", flush=True)
    print(f"| Found on every seed | {' | '.join(map(str, totals.values()))} |")


def accept(name: str, options: argparse.Namespace) -> bool:
    print(f"\n{name}: `mulproof check --seconds {options.seconds:g}` on {options.seeds} seeds\n")
    print("| Fault | Found | Slowest, with shrinking (s) | Largest size left | Fix passes |")
    print("|---|---|---|---|---|")
    passed = True
    for file, domain in faults(name, options.only):
        faulty, fixed = (
            [
                hunt(Target.parse(f"{file}:{function}"), domain, options.seconds, seed)
                for seed in range(options.seeds)
            ]
            for function in ("faulty", "fixed")
        )
        found = [one.counterexample for one in faulty if one.verdict == Verdict.REFUTED]
        cleared = sum(one.verdict == Verdict.TESTED for one in fixed)
        size = max((size_of(ast.literal_eval(one.arguments)) for one in found), default="")
        slowest = max(one.seconds for one in faulty)
        cells = (
            f"{len(found)}/{options.seeds}",
            f"{slowest:.1f}",
            size,
            f"{cleared}/{options.seeds}",
        )
        print(f"| {file.stem} | {' | '.join(map(str, cells))} |", flush=True)
        passed &= len(found) == cleared == options.seeds
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--set", action="append", choices=SETS, help="default: faults")
    parser.add_argument("--source", action="append", choices=SOURCES, help="default: all")
    parser.add_argument("--only", default="", metavar="TEXT", help="faults with this in the name")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, help="default: 1, or 5 with --acceptance")
    parser.add_argument("--acceptance", action="store_true")
    options = parser.parse_args()
    options.seeds = options.seeds or (5 if options.acceptance else 1)
    sys.set_int_max_str_digits(0)
    names = options.set or SETS[:1]
    if options.acceptance:
        return sum(not accept(name, options) for name in names) and 1
    for name in names:
        compare(name, options)
    return 0


if __name__ == "__main__":
    sys.exit(main())
