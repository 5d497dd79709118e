"""Boyer-Moore matching, with the strong good-suffix rule and Galil's rule.

Texts and patterns are sequences of hashable letters; n and m are their lengths. Positions count
from 0. As in the books, j counts from 1: the pattern's j-th letter is pattern[j - 1].
"""

from collections.abc import Hashable, Sequence


def bad_letter_table(pattern: Sequence[Hashable]) -> dict[Hashable, int]:
    """d1: how far each letter's last occurrence is from the end. An absent letter counts m.

    Constraints: none.
    Cost: O(m).
    """
    m = len(pattern)
    d1 = {}
    for j in range(1, m + 1):
        d1[pattern[j - 1]] = m - j
    return d1


def suffix_lengths(pattern: Sequence[Hashable]) -> list[int]:
    """Entry d, for 1 <= d <= m: the length of the common suffix of pattern and pattern[:m - d].

    Constraints: none.
    Cost: at most 2m comparisons.
    """
    m = len(pattern)
    lengths = [m] * (m + 1)
    best = reach = 0  # Of the shifts so far, `best` matches furthest: to `reach` from the end.
    for d in range(1, m + 1):
        k = min(lengths[d - best], reach - d) if d < reach else 0
        while d + k < m and pattern[m - 1 - k] == pattern[m - 1 - k - d]:
            k += 1
        lengths[d] = k
        if d + k > reach:
            best, reach = d, d + k
    return lengths


def good_suffix_table(pattern: Sequence[Hashable]) -> list[int]:
    """d2[j]: the least shift that keeps the letters after the j-th and changes the j-th.

    The pattern may overhang on the left. So d2[0] is its least period.

    Constraints: m >= 1.
    Cost: O(m).
    """
    m = len(pattern)
    if m == 0:
        raise ValueError("the pattern is empty")
    lengths = suffix_lengths(pattern)
    d2 = [m] * (m + 1)
    period = m  # The least period among the shifts so far.
    for d in range(m, 0, -1):  # Smaller shifts come later, and overwrite.
        j = m - lengths[d]  # The j-th letter is the last that a shift by d does not keep.
        if j == d:
            period = d
        d2[d] = period
        d2[j] = d
    d2[0] = period
    return d2


def scan(
    text: Sequence[Hashable],
    pattern: Sequence[Hashable],
    d1: dict[Hashable, int],
    d2: list[int],
    start: int,
    known: int,
) -> int:
    """The first occurrence from `start` on, or -1.

    Constraints: the tables are the pattern's; its first `known` < m letters match at `start`.
    Cost: O(n) comparisons, and n // m if the text has none of the pattern's letters.
    """
    m, n = len(pattern), len(text)
    s, j = start, m  # The letters after the j-th match at position s.
    while j > known and s + m <= n:
        if pattern[j - 1] == text[s + j - 1]:
            j -= 1
        else:
            s += d1.get(text[s + m - 1], m) if j == m else d2[j]
            j, known = m, 0
    return s if j == known else -1


def find(text: Sequence[Hashable], pattern: Sequence[Hashable]) -> int:
    """The position of the first occurrence, or -1.

    Constraints: m >= 1.
    Cost: O(n + m).
    """
    return scan(text, pattern, bad_letter_table(pattern), good_suffix_table(pattern), 0, 0)


def find_all(text: Sequence[Hashable], pattern: Sequence[Hashable]) -> list[int]:
    """The positions of all occurrences, overlapping ones too, in order.

    Constraints: m >= 1.
    Cost: O(n + m).
    """
    m, d1, d2 = len(pattern), bad_letter_table(pattern), good_suffix_table(pattern)
    found = []
    position = scan(text, pattern, d1, d2, 0, 0)
    while position >= 0:
        found.append(position)
        # Galil's rule: one period further on, all but the last d2[0] letters match already.
        position = scan(text, pattern, d1, d2, position + d2[0], m - d2[0])
    return found
