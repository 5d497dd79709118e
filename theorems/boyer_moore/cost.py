"""How many letters Boyer-Moore compares, and the variants that are slower or wrong."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from algorithms.boyer_moore import bad_letter_table, find, find_all, good_suffix_table, scan
from theorems.match.references import (
    EXAMPLE,
    comparisons,
    first,
    mismatches,
    on_every_word,
    spelt,
    words,
)
from verify import Claim, Goal, Plot, agrees, costs, expect, integers

Word = Sequence[Any]


def count(search: Callable[..., Any], text: str, pattern: str) -> int:
    return len(comparisons(search, text, pattern))


def weak_table(pattern: Word) -> list[int]:
    """The least shift that keeps the letters after the j-th, whatever it puts at the j-th."""
    m = len(pattern)

    def keeps(d: int, j: int) -> bool:
        return all(pattern[i - d] == pattern[i] for i in range(max(j, d), m))

    return [next(d for d in range(1, m + 1) if keeps(d, j)) for j in range(m + 1)]


def hard_case(k: int) -> tuple[str, str]:
    return ("a" * (2 * k + 2) + "ba" * k) * 20, "ca" + "ba" * k


linear = Claim(
    "boyer-moore.linear",
    "With the strong rule the first occurrence costs O(n) comparisons, and with Galil's rule so do "
    "all. This is cited: the counts only support it.",
    math=r"C \le 3n",
    about=[find, find_all],
)


def is_linear(text: str, pattern: str) -> bool:
    return count(find_all, text, pattern) <= 3 * len(text)


@linear.test("all texts of 7 and patterns of up to 4 letters a and b; a^10 in a^100; hard cases")
def counted() -> Plot:
    for text, pattern in itertools.product(words(range(7, 8)), words(range(1, 5))):
        expect(is_linear, (text, pattern), True)
    expect(count, (find_all, "a" * 100, "a" * 10), 100)
    expect(count, (find, *hard_case(4)), 240)
    expect(count, (find, *hard_case(64)), 2640)
    return costs.match_counts(
        lambda n: count(find, *hard_case((n // 20 - 2) // 4)),
        lambda n: 3 * n,
        [20 * (4 * 2**e + 2) for e in range(7)],
        "comparisons",
        "3n",
        at_most=True,
    )


def table_comparisons(pattern: str) -> int:
    log: list[Any] = []
    good_suffix_table(spelt(pattern, log))
    return len(log)


@linear.test("the good-suffix table takes at most 2m comparisons, for up to 9 letters a and b")
def tables_are_linear() -> None:
    for pattern in words(range(1, 10)):
        expect(table_comparisons, (pattern,), 2 * len(pattern), int.__le__)


best_case = Claim(
    "boyer-moore.best-case",
    "If the text has none of the pattern's letters, the search makes ⌊n/m⌋ comparisons.",
    math=r"C = \lfloor n/m \rfloor",
    about=[scan],
)


@best_case.test("n up to 40 and m up to 8; and m = 8 up to n = 4096")
def foreign_letters() -> Plot:
    for n, m in itertools.product(range(41), range(1, 9)):
        expect(count, (find, "xyz"[n % 3] * n, "abaabbab"[:m]), n // m)
    sizes = [2**e for e in range(3, 13)]
    return costs.match_counts(
        lambda n: count(find, "x" * n, "abaabbab"), lambda n: n // 8, sizes, "comparisons", "⌊n/8⌋"
    )


example = Claim(
    "example.boyer-moore",
    "For P = abcabcacab, d1 of a, b, c is 1, 0, 2 and d2 is (8, 8, 8, 8, 8, 8, 5, 8, 10). In "
    "babcbabcabcaabcabcabcacabc it is found at 16, after five shifts and 21 comparisons.",
    about=[find],
)


def shifts(text: str, pattern: str) -> list[tuple[int, int, int]]:
    failed = mismatches(find, text, pattern)
    starts = [start for start, _ in failed[1:]] + [find(text, pattern) + 1]
    return [(start, j, after - start) for (start, j), after in zip(failed, starts, strict=True)]


@example.test("both tables, the weak one, each shift, the count and the position")
def in_26_letters() -> None:
    expect(bad_letter_table, EXAMPLE[1:], {"a": 1, "b": 0, "c": 2})
    expect(lambda p: good_suffix_table(p)[1:10], EXAMPLE[1:], [8, 8, 8, 8, 8, 8, 5, 8, 10])
    expect(lambda p: weak_table(p)[1:10], EXAMPLE[1:], [8, 8, 8, 8, 8, 8, 5, 5, 5])
    expect(shifts, EXAMPLE, [(1, 7, 5), (6, 10, 2), (8, 7, 5), (13, 10, 1), (14, 10, 2)])
    expect(count, (find, *EXAMPLE), 21)
    expect(find, EXAMPLE, 16 - 1)


d2_zero = Claim(
    "pitfall.d2-zero",
    "d2 aligns the rightmost occurrence of the matched suffix. In truth that is the suffix itself, "
    "so the shift is 0 and the search never ends: d must be at least 1.",
    corrects="boyer-moore.correct",
)


def reoccurrence(pattern: Word, j: int, least: int) -> int:
    """The least shift, from `least` up, that puts a whole copy under the letters after the j-th."""
    m = len(pattern)
    for d in range(least, j + 1):
        if pattern[j - d : m - d] == pattern[j:]:
            return d
    return m


def moves_on(pattern: Word) -> bool:
    return reoccurrence(pattern, 1, 0) >= 1


@d2_zero.proof("the shift after one matched letter, for every pattern of two letters")
def never_moves() -> Goal:
    return agrees(moves_on, lambda pattern: True, integers("p:2"), fork=True)


d2_overhang = Claim(
    "pitfall.d2-overhang",
    "Only whole copies of the suffix count; else shift by m. In truth the pattern may overhang.",
    corrects="boyer-moore.correct",
)


def find_without_overhang(text: Word, pattern: Word) -> int:
    d2 = [reoccurrence(pattern, j, 1) for j in range(len(pattern) + 1)]
    return scan(text, pattern, bad_letter_table(pattern), d2, 0, 0)


@d2_overhang.proof("texts of up to 5 letters and patterns of up to 3")
def misses_a_border() -> Iterator[Goal]:
    return on_every_word(find_without_overhang, first, (5, 3))


d1_inner = Claim(
    "pitfall.d1-inner",
    "Shift by d1 at any mismatch. In truth that is safe only at j = m; elsewhere take "
    "max(1, d1 − (m − j)).",
    corrects="boyer-moore.correct",
)


def find_by_d1_alone(text: Word, pattern: Word) -> int:
    d1, m, s = bad_letter_table(pattern), len(pattern), 0
    while s + m <= len(text):
        j = m
        while j > 0 and pattern[j - 1] == text[s + j - 1]:
            j -= 1
        if j == 0:
            return s
        s += max(1, d1.get(text[s + j - 1], m))
    return -1


@d1_inner.proof("texts of up to 3 letters and patterns of up to 2")
def shifts_too_far() -> Iterator[Goal]:
    return on_every_word(find_by_d1_alone, first, (3, 2))


weak_rule = Claim(
    "pitfall.weak-good-suffix",
    "The weak rule is linear too. In truth ca(ba)^k in 20 copies of a^(2k+2)(ba)^k takes "
    "20(k+1)(k+2) comparisons, which is Θ(nm).",
    math=r"\frac{20(k+1)(k+2)}{20(4k+2)} \to \infty",
    corrects="boyer-moore.linear",
)


def weak_comparisons(k: int) -> int:
    def search(text: Word, pattern: Word) -> int:
        return scan(text, pattern, bad_letter_table(pattern), weak_table(pattern), 0, 0)

    return count(search, *hard_case(k))


@weak_rule.test("the closed form, at k = 1 to 8, 16 and 64; its limit; and 3n at k = 64")
def grows_as_a_square() -> None:
    costs.outgrows("20*(k+1)*(k+2)", "3*20*(4*k+2)", weak_comparisons, [*range(1, 9), 16, 64])


all_occurrences = Claim(
    "pitfall.all-occurrences",
    "Plain Boyer-Moore lists all occurrences in O(n). In truth a^m in a^n takes m(n − m + 1) "
    "comparisons, unless Galil's rule is used.",
    math=r"n = 10m: \quad \frac{m(n-m+1)}{n} \to \infty",
    corrects="boyer-moore.linear",
)


def comparisons_without_galil(m: int) -> int:
    def search(text: Word, pattern: Word) -> None:
        d1, d2 = bad_letter_table(pattern), good_suffix_table(pattern)
        start = 0
        while (found := scan(text, pattern, d1, d2, start, 0)) >= 0:
            start = found + d2[0]

    return count(search, "a" * 10 * m, "a" * m)


@all_occurrences.test("the closed form for n = 10m, at m = 1 to 10; its limit; and 3n at m = 10")
def rereads_each_match() -> None:
    costs.outgrows("k*(9*k+1)", "3*10*k", comparisons_without_galil, range(1, 11))
