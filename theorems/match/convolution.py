"""Matching by convolution, and by trying every alignment."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

from algorithms import match
from algorithms.polynomials import convolution
from theorems.match.references import comparisons, first, near_misses, occurrences, words
from theorems.match.words import P, S, agree, cut, empty
from verify import (
    Claim,
    Goal,
    Plot,
    Proof,
    agrees,
    all_of,
    between,
    compare,
    costs,
    expect,
    holds,
    implies,
    integers,
    ite,
    library,
    prove,
    sequence,
    unfold,
)

m, s = integers("m s")

dot_product = Claim(
    "match.dot-product",
    "For ±1 vectors of length m, the dot product is m less twice the mismatches. So it is m just "
    "if they are equal.",
    math=r"p \cdot q = m - 2\,\#\{i : p_i \ne q_i\}",
)


@dot_product.proof("every length m", all_sizes=True)
def by_induction() -> Goal:
    p, q = (sequence(lambda i, word=word: ite(word[i] > 0, 1, -1)) for word in (P, S))  # type: ignore[misc]
    dot = library.total(m, lambda i: p[i] * q[s + i])
    differing = library.total(m, lambda i: ite(p[i] == q[s + i], 0, 1))
    equal = agree(p, q, s, 0, m)
    statement = (dot == m - 2 * differing) & (differing >= 0) & ((dot == m) == equal)
    facts = [
        cut(P=p, S=q, low=0, i=m - 1, high=m),
        *(empty(P=p, S=q, low=low, high=m) for low in (0, m)),
    ]
    proof = prove(
        implies(m >= 0, statement),
        unfold(dot),
        unfold(differing),
        *facts,
        induct=m,
        at=[{m: m - 1}],
    )
    return holds(proof, {m: 1})


by_convolution = Claim(
    "match.convolution",
    "Convolve the reversed pattern with the text. For ±1 codes, entry k + m − 1 is m just if the "
    "pattern occurs at k, and partial overlaps stay below m. Any alphabet takes one 0/1 "
    "convolution for each letter of the pattern.",
    math=r"(\mathrm{rev}(P) * S)_{k+m-1} = m \iff S_{k..k+m-1} = P",
    about=[match.two_letter_find_all, match.find_all, match.correlate, match.signs],
    rests_on=["poly.convolution"],
)


def in_two_letters(text: Sequence[int], pattern: Sequence[int]) -> list[int]:
    return match.two_letter_find_all(text, pattern, (0, 1), convolution)


def in_any_alphabet(text: Sequence[int], pattern: Sequence[int]) -> list[int]:
    return match.find_all(text, pattern, convolution)


def hits(text: list[int], pattern: list[int]) -> list[bool]:
    scores = match.correlate(match.signs(text, (0, 1)), match.signs(pattern, (0, 1)), convolution)
    return [score >= len(pattern) for score in scores]


def alignments(text: list[int], pattern: list[int]) -> list[bool]:
    m = len(pattern)
    return [k >= 0 and text[k : k + m] == pattern for k in range(1 - m, len(text))]


@by_convolution.proof(
    "texts and patterns of up to {size} letters, from two or from any alphabet, with the "
    "schoolbook convolution",
    size=(4, 3),
    deep=(7, 4),
)
def by_the_solver(size: tuple[int, int]) -> Iterator[Goal | Proof]:
    for n, m in itertools.product(range(1, size[0] + 1), range(1, size[1] + 1)):
        text, pattern = integers(f"s:{n}"), integers(f"p:{m}")
        binary = all_of(between(0, word, 1) for word in (text, pattern))
        yield agrees(hits, alignments, text, pattern, given=binary)
        yield agrees(in_two_letters, occurrences, text, pattern, given=binary)
        yield agrees(in_any_alphabet, occurrences, text, pattern)


@by_convolution.test("with the exact FFT product: near misses, and all short words of a and b")
def against_a_naive_scan() -> None:
    compare(match.find_all, occurrences, near_misses(), 10)
    for text, pattern in itertools.product(words(range(4)), words(range(1, 3))):
        expect(match.two_letter_find_all, (text, pattern), occurrences(text, pattern))
        expect(match.find, (text, pattern), first(text, pattern))
    for wrong in (("ab", ""), ("ac", "a"), ("a", "c"), ("a", "a", "aa"), ("a", "a", "abc")):
        expect(match.two_letter_find_all, wrong, ValueError)


naive = Claim(
    "cost.naive-match",
    "Trying every alignment takes at most m(n − m + 1) comparisons, as a^(m−1)b in a^n does.",
    math=r"C \le m(n-m+1)",
    about=[match.naive_find, match.naive_find_all, match.matched],
)


def is_within_the_bound(text: str, pattern: str) -> bool:
    m, n = len(pattern), len(text)
    return len(comparisons(match.naive_find_all, text, pattern)) <= m * max(0, n - m + 1)


@naive.test("all texts of up to 6 and patterns of up to 3 letters a and b; the worst case, m = n/2")
def counted() -> Plot:
    for text, pattern in itertools.product(words(range(7)), words(range(1, 4))):
        expect(is_within_the_bound, (text, pattern), True)
        expect(match.naive_find, (text, pattern), text.find(pattern))
        expect(match.naive_find_all, (text, pattern), occurrences(text, pattern))
    return costs.match_counts(
        lambda n: len(comparisons(match.naive_find, "a" * n, "a" * (n // 2 - 1) + "b")),
        lambda n: n // 2 * (n // 2 + 1),
        [2**e for e in range(1, 9)],
        "comparisons",
        "m(n − m + 1)",
    )


example = Claim(
    "example.match",
    "abba·aaba = 2. For P = abba and S = aababbabba the convolution is "
    "(1, 0, −3, 2, 0, −2, 4, −2, −2, 4, −1, −2, 1): P occurs at the offsets 3 and 6.",
    about=[match.two_letter_find_all],
)


def scores(text: str, pattern: str) -> list[int]:
    return match.correlate(match.signs(text), match.signs(pattern))


@example.test("the code, the dot product, the convolution and the offsets")
def in_ten_letters() -> None:
    expect(match.signs, ("abba",), [-1, 1, 1, -1])
    expect(lambda *given: scores(*given)[3], ("aaba", "abba"), 2)
    expect(scores, ("aababbabba", "abba"), [1, 0, -3, 2, 0, -2, 4, -2, -2, 4, -1, -2, 1])
    expect(match.two_letter_find_all, ("aababbabba", "abba"), [3, 6])


unreversed = Claim(
    "pitfall.match-unreversed",
    "Convolve the pattern as it stands. In truth it must be reversed.",
    corrects="match.convolution",
)


def find_all_unreversed(text: list[int], pattern: list[int]) -> list[int]:
    return match.two_letter_find_all(text, pattern, (0, 1), lambda p, s: convolution(p[::-1], s))


@unreversed.proof("texts and patterns of two letters")
def finds_the_mirror_image() -> Goal:
    text, pattern = integers("s:2"), integers("p:2")
    return agrees(
        find_all_unreversed, occurrences, text, pattern, given=between(0, text + pattern, 1)
    )


alphabet = Claim(
    "pitfall.match-alphabet",
    "The test for a score of m suits any code, such as −1, 0, 1. In truth it takes two letters, "
    "or one 0/1 convolution for each letter.",
    corrects="match.convolution",
)


def find_all_in_three_codes(text: list[Any], pattern: list[Any]) -> list[int]:
    m, scores = len(pattern), match.correlate(text, pattern, convolution)
    return [k for k in range(len(text) - m + 1) if scores[k + m - 1] == m]


@alphabet.proof("texts and patterns of one letter")
def zero_scores_nothing() -> Goal:
    text, pattern = integers("s:1"), integers("p:1")
    return agrees(
        find_all_in_three_codes, occurrences, text, pattern, given=between(-1, text + pattern, 1)
    )
