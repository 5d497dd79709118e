"""Time the derivation of schemes beside SymPy and wincnn, and list the cost of each sequence.

    python benchmarks/schemes.py

Times are the least CPU time of three runs. Exits 1 if a target is missed.
"""

import sys
import time
from collections.abc import Callable

import sympy
import wincnn

from verify.schemes import toom, verdicts, winograd
from verify.schemes.matrices import evaluation_rows, interpolation_matrix
from verify.schemes.points import parse_points, small_points
from verify.schemes.programs import WEIGHTS
from verify.schemes.rings import Z
from verify.schemes.search.choice import default_points
from verify.schemes.search.rules import Rules

TARGET = 50
FINITE = "0,1,-1,2,-2,1/2,-1/2,3,-3,1/3,-1/3"


def timed(work: Callable[[], object]) -> tuple[float, object]:
    times = []
    for _ in range(3):
        sympy.core.cache.clear_cache()
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def our_filter() -> bool:
    made = winograd.derive(8, 5, parse_points(f"{FINITE},inf", Z))
    return verdicts.proved("", "", [winograd.filters([made])]).ok


def their_filter() -> object:
    at, g, bt, _ = wincnn.cookToomFilter(tuple(map(sympy.Rational, FINITE.split(","))), 8, 5)
    return wincnn.filterVerify(8, 5, at, g, bt)


def main() -> int:
    points = small_points(63, Z)
    ours, matrix = timed(lambda: interpolation_matrix(points))
    theirs, inverse = timed(lambda: sympy.Matrix(evaluation_rows(points, 63)).inv())
    assert sympy.Matrix(matrix.strings()) == inverse and our_filter()
    rows = [
        ("The 32x32 matrix, beside `Matrix.inv`", ours, theirs),
        (
            "F(8, 5), derived and proved, beside wincnn",
            timed(our_filter)[0],
            timed(their_filter)[0],
        ),
    ]
    print("| Work | mulproof | Peer | Ratio |\n|---|---|---|---|")
    for name, x, y in rows:
        print(f"| {name} | {1000 * x:.1f} ms | {1000 * y:,.0f} ms | {y / x:.0f} |")

    print("\n| Split | Points | add | shift | multiply | divide | Weighted | Bits lost |")
    print("|---" * 8 + "|")
    for split in [(3, 2), (3, 3), (4, 3), *((r, r) for r in range(4, 9))]:
        scheme = toom.derive(split, default_points(sum(split) - 1, Z, Rules()), Z, Rules())
        cost = scheme.interpolate.cost
        cells = (
            scheme.name,
            ", ".join(map(str, scheme.points)),
            *cost,
            cost.weighted(WEIGHTS),
            scheme.bits_lost,
        )
        print(f"| {' | '.join(map(str, cells))} |")
    return int(any(y / x < TARGET for _, x, y in rows))


if __name__ == "__main__":
    sys.exit(main())
