"""Time every algorithm and its peers over growing sizes, and check the speed targets.

    python benchmarks/speed.py --plot speed.png

Times are the least CPU time of several calls, from Python objects to Python objects, so each
peer's conversions are included. Every result is compared with a peer's. Exits 1 on a miss.
"""

import argparse
import math
import platform
import random
import re
import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import flint
import gmpy2
import numpy as np
import scipy.signal
import sympy

import algorithms
from verify.running import digits, methods

Q = 998244353
FITTED = 6  # An exponent is fitted to this many of the largest sizes.

Function = Callable[..., Any]
Series = dict[int, float]  # Seconds, by size.


@dataclass(frozen=True)
class Race:
    title: str
    unit: str
    exponents: range  # The sizes are these powers of two.
    operands: Callable[[int], tuple[Any, ...]]
    ours: dict[str, Function]
    peers: dict[str, Function]  # The first is the reference.
    same: Callable[[Any, Any], bool] = lambda x, y: x == y


def integers(bits: int) -> tuple[int, int]:
    return random.getrandbits(bits) | 1 << bits - 1, random.getrandbits(bits) | 1 << bits - 1


def residues(n: int) -> tuple[list[int], list[int]]:
    return random.choices(range(Q), k=n), random.choices(range(Q), k=n)


def signals(n: int) -> tuple[list[float], list[float]]:
    return [random.random() for _ in range(n)], [random.random() for _ in range(n)]


def genome(n: int) -> tuple[str, str]:
    text = "".join(random.choices("acgt", k=n))
    return text, text[n // 2 : n // 2 + 16]


def by_gmpy2(a: int, b: int) -> int:
    return int(gmpy2.mpz(a) * gmpy2.mpz(b))


def by_python(a: int, b: int) -> int:
    return a * b


def by_flint(a: list[int], b: list[int]) -> list[int]:
    return list(map(int, (flint.nmod_poly(a, Q) * flint.nmod_poly(b, Q)).coeffs()))


def reduced(method: Function, a: list[int], b: list[int]) -> list[int]:
    return [c % Q for c in method(a, b)]


def shipped(table: dict[str, methods.Method]) -> dict[str, Function]:
    return {name: method.run for name, method in table.items() if name != "toom"}  # An alias.


convolve = partial(algorithms.convolve, modulus=Q)

MULTIPLY = Race(
    "multiply",
    "bits",
    range(10, 25),
    integers,
    shipped(methods.MULTIPLY),
    {
        "gmpy2": by_gmpy2,
        "python-flint": lambda a, b: int(flint.fmpz(a) * flint.fmpz(b)),
        "Python *": by_python,
    },
)
RACES = [
    MULTIPLY,
    Race(
        f"convolve mod {Q}",
        "terms",
        range(3, 21),
        residues,
        {name: partial(reduced, run) for name, run in shipped(methods.CONVOLVE).items()}
        | {"auto": convolve},
        {"python-flint": by_flint, "SymPy": partial(sympy.convolution, prime=Q)},
    ),
    Race(
        "convolve floats",
        "terms",
        range(3, 21),
        signals,
        {"auto": algorithms.convolve, "fft": methods.by_transform},
        {"SciPy": lambda a, b: scipy.signal.fftconvolve(a, b).tolist()},
        np.allclose,
    ),
    Race(
        "search for 16 letters",
        "letters",
        range(8, 23),
        genome,
        shipped(methods.SEARCH),
        {"re": lambda text, word: [found.start() for found in re.finditer(f"(?={word})", text)]},
    ),
    Race(
        "read decimal",
        "digits",
        range(10, 23),
        lambda n: ("".join(random.choices("123456789", k=n)),),
        {"auto": digits.from_text},
        {"gmpy2": lambda text: int(gmpy2.mpz(text)), "Python int": int},
    ),
    Race(
        "print decimal",
        "digits",
        range(10, 23),
        lambda n: integers(int(n * math.log2(10)))[:1],
        {"auto": digits.to_decimal},
        {"gmpy2": lambda number: str(gmpy2.mpz(number)), "Python str": str},
    ),
]


def seconds(function: Function, operands: tuple[Any, ...], calls: int = 1) -> float:
    start = time.process_time()
    for _ in range(calls):
        function(*operands)
    return (time.process_time() - start) / calls


def best(jobs: list[tuple[Function, tuple[Any, ...]]], rounds: int) -> list[float]:
    """The jobs take turns, so that a busy machine slows them alike."""
    calls = [math.ceil(0.002 / max(seconds(*job), 1e-6)) for job in jobs]
    times = [[seconds(*job, n) for job, n in zip(jobs, calls, strict=True)] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def sweep(race: Race, patience: float) -> dict[str, Series]:
    """Each entrant drops out once a call takes longer than `patience`."""
    entrants = race.peers | race.ours
    series: dict[str, Series] = {name: {} for name in race.ours | race.peers}
    reference = next(iter(race.peers.values()))
    for size in (2**k for k in race.exponents if entrants):
        operands = race.operands(size)
        truth = reference(*operands)
        for name, function in list(entrants.items()):
            start = time.process_time()
            answer = function(*operands)
            once = time.process_time() - start
            if not race.same(answer, truth):
                sys.exit(f"{race.title}: {name} is wrong at {size} {race.unit}")
            if once > patience:
                series[name][size] = once
                del entrants[name]
            else:
                series[name][size] = best([(function, operands)], 3 if once < 0.02 else 1)[0]
    return series


def run(race: Race, patience: float, sweeps: int) -> dict[str, Series]:
    """The least times of whole sweeps, since a slow spell of the machine would bend one curve."""
    runs = [sweep(race, patience) for _ in range(sweeps)]
    return {
        name: {
            size: min(each[name][size] for each in runs)
            for size in times
            if all(size in each[name] for each in runs)
        }
        for name, times in runs[0].items()
    }


def exponent(series: Series, count: int = FITTED) -> float:
    sizes = sorted(series)[-count:]
    logs = [math.log(series[size]) for size in sizes]
    return statistics.linear_regression([math.log(size) for size in sizes], logs).slope


def crossover(series: Series, other: Series) -> float | None:
    """The size from which `series` stays ahead, if it starts behind."""
    leads = [(n, math.log(other[n] / series[n])) for n in series if n in other]
    behind = [k for k, (_, lead) in enumerate(leads) if lead < 0]
    if not behind or behind[-1] == len(leads) - 1:
        return None
    (n, before), (_, after) = leads[behind[-1] : behind[-1] + 2]
    return float(n * 2 ** (before / (before - after)))


def crossovers(race: Race, series: dict[str, Series]) -> Iterator[tuple[str, str, float]]:
    # Below its cut-off, `multiply` is Python's own product, and only noise would cross it.
    pairs = [("auto", peer) for peer in race.peers if peer != "Python *"]
    pairs += [(name, "schoolbook") for name in ("karatsuba", "fft")]
    pairs += [(name, "karatsuba") for name in ("toom3", "fft", "schonhage-strassen")]
    pairs += [(name, "Python *") for name in ("sqrt-split", "schonhage-strassen", "float-fft")]
    for name, other in pairs:
        if size := crossover(series.get(name, {}), series.get(other, {})):
            yield name, other, size


def show(race: Race, series: dict[str, Series]) -> None:
    columns = race.exponents[::-3][:5][::-1]
    print(f"\n{race.title}: milliseconds, by {race.unit}")
    print(f"  {'':19}{''.join(f'2^{k}'.rjust(10) for k in columns)} exponent")
    for name, times in series.items():
        cells = [f"{times[2**k] * 1e3:10.3f}" if 2**k in times else " " * 10 for k in columns]
        print(f"  {name:19}{''.join(cells)} {exponent(times):8.2f}")
    for name, other, size in crossovers(race, series):
        print(f"  {name} overtakes {other} at about {float(f'{size:.2g}'):,.0f} {race.unit}")


def peak_bytes(function: Function, operands: tuple[Any, ...]) -> int:
    tracemalloc.start()
    function(*operands)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def targets() -> Iterator[tuple[bool, str]]:
    pair = integers(2**22)
    ours, python, gmp = best([(f, pair) for f in (algorithms.multiply, by_python, by_gmpy2)], 3)
    yield python >= 10 * ours, f"multiply at 2^22 bits: {python / ours:.1f} times Python (min 10)"
    yield gmp >= ours / 4, f"multiply at 2^22 bits: {gmp / ours:.2f} of gmpy2's speed (min 0.25)"

    shapes = [(round(2 ** (k / 4)),) * 2 for k in range(48, 73)]
    shapes += [(m, n) for m in (2**12, 5000, 6000, 2**13, 2**14) for n in (2**17, 2**20)]
    ratios = {}
    for m, n in shapes:
        pair = integers(m)[0], integers(n)[0]
        ours, python = best([(algorithms.multiply, pair), (by_python, pair)], 9)
        ratios[f"{m} by {n}"] = ours / python
    where = max(ratios, key=ratios.__getitem__)
    text = f"multiply from 2^12 bits: {ratios[where]:.2f} of Python's time at worst (max 1.2)"
    yield ratios[where] <= 1.2, f"{text}, at {where} bits"

    lists = residues(2**19)
    ours, peer = best([(convolve, lists), (by_flint, lists)], 3)
    yield peer > ours, f"convolve at 2^19 terms: {peer / ours:.1f} times python-flint (min 1)"

    for name, function, small, large in (
        ("multiply", algorithms.multiply, integers(2**22), integers(10 * 2**22)),
        ("convolve", convolve, lists, residues(10 * 2**19)),
    ):
        short, long = best([(function, small), (function, large)], 3)
        memory = peak_bytes(function, large) / peak_bytes(function, small)
        for what, growth in (("time", long / short), ("peak memory", memory)):
            yield growth <= 15, f"{name} at ten times the size: {growth:.1f}-fold {what} (max 15)"

    # Sizes between the powers of two smooth the steps at which a level of recursion is added.
    sizes = [round(2 ** (k / 3)) for k in range(42, 61)]
    for name, theory in (("karatsuba", math.log2(3)), ("toom3", math.log(5, 3))):
        times = best([(MULTIPLY.ours[name], integers(size)) for size in sizes], 2)
        slope = exponent(dict(zip(sizes, times, strict=True)), len(sizes))
        text = f"{name} from 2^14 to 2^20 bits: exponent {slope:.3f} ({theory:.3f} +- 0.1)"
        yield abs(slope - theory) <= 0.1, text


def plot(results: list[tuple[Race, dict[str, Series]]], path: str) -> None:
    from matplotlib import colormaps
    from matplotlib.figure import Figure

    figure = Figure(figsize=(18, 12), layout="constrained")
    for axes, (race, series) in zip(figure.subplots(2, 3).flat, results, strict=True):
        colours = iter([*colormaps["tab10"].colors, *colormaps["tab20b"].colors[::4]])
        for name, times in series.items():
            axes.plot(
                *zip(*times.items(), strict=True),
                "--" if name in race.peers else ".-",
                color="black" if name == "auto" else next(colours),
                linewidth=2.4 if name == "auto" else 1.3,
                label=f"{name}: $n^{{{exponent(times):.2f}}}$",
            )
        for number, (name, _, size) in enumerate(crossovers(race, series)):
            sizes, times = np.log(list(series[name].items())).T
            height = np.exp(np.interp(math.log(size), sizes, times))
            label = None if number else "crossover"
            axes.plot(size, height, "o", color="red", fillstyle="none", markersize=10, label=label)
        axes.set_xscale("log", base=2)
        axes.set(yscale="log", title=race.title, xlabel=race.unit, ylabel="seconds")
        axes.grid(alpha=0.25)
        axes.legend(fontsize=9, loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=3)
    figure.savefig(path, dpi=100)


def main() -> int:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("--plot", default="speed.png", metavar="FILE", help="default: speed.png")
    parser.add_argument(
        "--patience", type=float, default=0.5, help="seconds after which a method drops out"
    )
    parser.add_argument("--sweeps", type=int, default=4, help="how often each curve is measured")
    parser.add_argument("--only", choices=["curves", "targets"])
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    random.seed(0)
    algorithms.convolve([1.0], [1.0])  # Loads the fast path, which no timing should include.
    peers = (f"{peer.__name__} {peer.__version__}" for peer in (np, gmpy2, flint, sympy, scipy))
    print(f"Python {platform.python_version()} on {platform.machine()}; {', '.join(peers)}")
    if options.only != "targets":
        results = []
        for race in RACES:
            results.append((race, run(race, options.patience, options.sweeps)))
            show(*results[-1])
        plot(results, options.plot)
        print(f"\nThe plot is in {options.plot}.\n")
    missed = False
    for met, text in targets() if options.only != "curves" else ():
        print(f"{'pass' if met else 'MISS'}  {text}", flush=True)
        missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
