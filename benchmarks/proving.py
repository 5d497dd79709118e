"""What a proof of Python costs, beside a plain call of the same function. POSIX only.

    python benchmarks/proving.py

Each proof runs in a fresh process. Its time is CPU time from loading the target to the verdict;
its memory is that process's peak. Exits 1 if the proof of kyber-py misses a target.
"""

import importlib
import resource
import sys
import tempfile
import time
import timeit
from collections.abc import Iterator
from pathlib import Path
from random import Random

from verify.differential.domain import Domain
from verify.kernel.results import Result
from verify.proving import attempt
from verify.targets.python import load_function
from verify.targets.target import Target
from verify.workers import Worker

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples" / "python"
MOST_CALLS, MOST_MEGABYTES = 2000, 500


def measure(name: str, domain: Domain) -> tuple[float, float, float]:
    """In a worker: the seconds of the proof, those of one call, and the megabytes."""
    target, start = Target.parse(name), time.process_time()
    attempt.start(target, domain, 0, False)
    *_, result = iter(attempt.advance, None)
    seconds = time.process_time() - start
    assert isinstance(result, Result) and result.verdict == "proved", result
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    random, function = Random(0), load_function(target)
    if domain.kind == "poly-mul":
        a, b = ([random.randrange(domain.modulus) for _ in range(domain.length)] for _ in "ab")
    elif domain.kind == "int-mul":
        a, b = (random.getrandbits(domain.max_bits) for _ in "ab")
    else:
        a, b = "ab" * (domain.max_length // 2), "ab"
    return seconds, min(timeit.repeat(lambda: function(a, b), number=10, repeat=10)) / 10, peak


def cases(folder: Path) -> Iterator[tuple[str, str, Domain]]:
    def negacyclic(n: int, q: int) -> Domain:
        return Domain("poly-mul", length=n, modulus=q, wrap="negacyclic")

    def variant(example: str, name: str, *edits: tuple[str, str]) -> str:
        source = (EXAMPLES / example).read_text(encoding="utf-8")
        for old, new in edits:
            source = source.replace(old, new)
        (folder / f"{name}.py").write_text(source, encoding="utf-8")
        return f"{folder / name}.py:multiply"

    yield "kyber-py, n = 256", f"{EXAMPLES}/kyber.py:multiply", negacyclic(256, 3329)
    yield "dilithium-py, n = 256", f"{EXAMPLES}/dilithium.py:multiply", negacyclic(256, 8380417)
    yield (
        "SymPy, 64 by 64",
        f"{EXAMPLES}/sympy_ntt.py:multiply",
        Domain("poly-mul", length=64, modulus=998244353),
    )
    for n in (128, 256, 512, 1024):
        sizes = "7681, 64, 202", f"12289, {n}, {pow(11, 6144 // n, 12289)}"
        yield (
            f"a recursive NTT, n = {n}",
            variant("ntt.py", f"ntt{n}", sizes, ("c > Q", "c >= Q")),
            negacyclic(n, 12289),
        )
    for bits in (256, 1024, 2048):
        limbs = variant("limbs.py", f"limbs{bits}", ("8, 32", f"{bits // 32}, 32"))
        yield f"32-bit limbs, {bits} bits", limbs, Domain("int-mul", max_bits=bits, unsigned=True)
    for n in (4, 5, 6):
        yield (
            f"KMP's `find_all`, lengths to {n}",
            "algorithms.kmp:find_all",
            Domain("search", max_length=n),
        )


def main() -> int:
    sys.path.insert(0, str(ROOT))
    this, missed = importlib.import_module("benchmarks.proving"), False
    print("| Target | Proof | In plain calls | Memory |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for label, name, domain in cases(Path(folder)):
            with Worker() as worker:
                seconds, call, peak = worker.call(this.measure, name, domain, timeout=None)
            print(
                f"| {label} | {seconds:.1f} s | {seconds / call:,.0f} | {peak:.0f} MB |", flush=True
            )
            missed |= "kyber" in label and (seconds / call > MOST_CALLS or peak > MOST_MEGABYTES)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
