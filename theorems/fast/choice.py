"""The front door: what it takes, and which method it picks."""

import itertools
import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from hypothesis import strategies as st

import algorithms
from algorithms import polynomials as textbook
from algorithms.fast import cutoffs, integers, polynomials, transform
from theorems.match.references import occurrences, words
from verify import Claim, compare, expect, frames

inputs = Claim(
    "fast.inputs",
    "The front door is exact on integers of any type. One float makes the result floats, and what "
    "would lose its exactness, or is not finite, is refused. A plain list is not copied.",
    about=[algorithms.multiply, algorithms.convolve],
)


def identical(actual: Any, expected: Any) -> bool:
    """3 and 3.0 are equal, but do not print alike."""
    return repr(actual) == repr(expected)


def is_used_as_it_is(a: list[Any]) -> bool:
    return frames(algorithms.convolve, a, a)[0]["x"] is a


@inputs.test("NumPy's integers, truth values, floats, fractions, empty lists and bad moduli")
def types_and_refusals() -> None:
    word = np.int64(2**62)
    for a, b, product in ((word, 4, 2**64), (4, word, 2**64), (True, 5, 5), (1.5, 4, 6.0)):
        expect(algorithms.multiply, (a, b), product, identical)
    cases: list[tuple[tuple[Any, ...], Any]] = [
        (([word, True], [4]), [2**64, 4]),
        (([1, 0.5], [2]), [2.0, 1.0]),
        (([word, 0.5], [2]), [2.0**63, 1.0]),
        (([], [0.5]), []),
        (([0.5], []), []),
        (([5], [5], 1), [0]),
        (([1], [1], 0), ValueError),
        (([1.0], [1], 7), TypeError),
        (([Fraction(1, 3)], [1]), TypeError),
        ((["1"], [1]), TypeError),
        (([math.nan], [1]), ValueError),
        (([1], [math.inf]), ValueError),
        (([1e300], [1e300]), OverflowError),
    ]
    for arguments, expected in cases:
        expect(algorithms.convolve, arguments, expected, identical)
    for plain in ([1, 2], [0.5, 2.0]):
        expect(is_used_as_it_is, (plain,), True)


choice = Claim(
    "fast.choice",
    "Each input goes to the method that the measured cut-offs give it.",
    about=[algorithms.multiply, polynomials.convolve_integers, cutoffs.transform_pays],
)


def transformed_bits(a: int, b: int) -> list[tuple[int, int]]:
    runs = frames(algorithms.multiply, a, b, of=integers.multiply)
    return [(run["a"].bit_length(), run["b"].bit_length()) for run in runs]


@choice.test("products on each side of the cut-off; trailing zeros; sparse factors")
def of_products() -> None:
    """Python's own product is kept for equal lengths up to about 36,000 bits."""
    least = cutoffs.SHORTEST_TRANSFORM
    sides = {
        True: [(37_000, 37_000), (least, 400_000), (400_000, least), (10_000, 110_000)],
        False: [(35_000, 35_000), (least, 300_000), (400_000, least - 1), (10_000, 90_000)],
    }
    for pays, lengths in sides.items():
        for m, n in lengths:
            expect(transformed_bits, (2**m - 1, 2**n - 1), [(m, n)] * pays)
    dense, sparse = 2**50_000 - 1, 2**49_999 + 1
    for a, b in ((dense << 16, dense), (dense, -dense << 99), (sparse + 2**20, dense)):
        expect(transformed_bits, (a, b), [(50_000, 50_000)])
        expect(transformed_bits, (b, a), [(50_000, 50_000)])
        expect(algorithms.multiply, (a, b), a * b)
    expect(transformed_bits, (dense, sparse), [])


METHODS: dict[str, Callable[..., Any]] = {
    "schoolbook": textbook.convolution,
    "rows": polynomials.by_rows,
    "substitution": polynomials.by_substitution,
    "transform": transform.convolve_limbs,
}


def method(m: int, n: int, bits: int | None, modulus: int | None) -> str:
    """The first of them that runs. If `bits` is None, the coefficients are floats."""
    a, b = ([0.5] * k if bits is None else [*[2**bits - 1] * (k - 1), 1] for k in (m, n))
    used = (name for name, f in METHODS.items() if frames(algorithms.convolve, a, b, modulus, of=f))
    return next(used, "direct")


def transforms_in_a_row(bits: int) -> int:
    return len(frames(algorithms.convolve, [2**bits - 1], [2**400_000 - 1], of=integers.multiply))


@choice.test("convolutions on each side of each cut-off")
def of_convolutions() -> None:
    few, short, rows = cutoffs.SCHOOLBOOK_PRODUCTS, cutoffs.DIRECT_LENGTH, cutoffs.ROWS_LENGTH
    long, half = cutoffs.DIRECT_PRODUCTS // 500, cutoffs.SUBSTITUTION_LENGTH // 2
    cases = [
        ((4, few // 4, 9, None), "schoolbook"),
        ((4, few // 4 + 1, 9, None), "direct"),
        ((2, 2, cutoffs.SHORTEST_TRANSFORM - 1, None), "schoolbook"),
        ((2, 2, cutoffs.SHORTEST_TRANSFORM, None), "rows"),
        ((500, long, 9, None), "direct"),
        ((500, long + 1, 9, None), "transform"),
        ((short, 9000, 9, None), "direct"),
        ((short + 1, 9000, 9, None), "transform"),
        ((short, 99, None, None), "direct"),
        ((short + 1, 99, None, None), "transform"),
        ((rows, 99, 70, None), "rows"),
        ((rows + 1, 99, 70, None), "substitution"),
        ((half, half, 37, 2**38), "substitution"),
        ((half, half + 1, 37, 2**38), "transform"),
        ((half, half + 1, 37, 2**38 + 1), "substitution"),
    ]
    for sizes, name in cases:
        expect(method, sizes, name)
    for bits in (cutoffs.SHORTEST_TRANSFORM - 1, cutoffs.SHORTEST_TRANSFORM):
        expect(transforms_in_a_row, (bits,), int(bits == cutoffs.SHORTEST_TRANSFORM))


find_all = Claim(
    "fast.find-all",
    "The front door's search lists every occurrence, overlapping ones too.",
    math=r"\{\, k : S[k \,..\, k+m) = P \,\}",
    about=[algorithms.find_all],
)


@find_all.test("periodic texts and patterns over two letters")
def periodic_words() -> None:
    """Against a comparison at every alignment."""
    powers = st.builds(operator.mul, st.text("ab", min_size=1, max_size=3), st.integers(1, 4))
    cases = st.tuples(st.lists(powers, max_size=4).map("".join), powers)
    compare(algorithms.find_all, occurrences, cases, examples=100)
    for text, pattern in ((list("abab"), "ab"), ("abab", list("ab"))):
        expect(algorithms.find_all, (text, pattern), [0, 2])
    expect(algorithms.find_all, ("ab", ""), ValueError)
    for text, pattern in itertools.product(words(range(8, 9)), ("aba", "aaa", "abaab")):
        expect(algorithms.find_all, (text, pattern), occurrences(text, pattern))


def searches(text: str, pattern: str) -> int:
    starts = []

    class Watched(str):
        def find(self, sub: str, start: Any = 0, end: Any = None, /) -> int:
            starts.append(start)
            return super().find(sub, start)

    algorithms.find_all(Watched(text), pattern)
    return len(starts)


@find_all.test("a run of overlapping matches takes three searches, however long it is")
def linear_on_periodic_texts() -> None:
    """Two find the period, and one finds nothing more."""
    for word in ("a", "ab", "aab"):
        expect(searches, ("cccccccccccc" + word * 500, word * 4), 3)
