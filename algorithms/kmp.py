"""Knuth-Morris-Pratt matching, with the strong table.

Texts and patterns are sequences of letters that `==` compares; n and m are their lengths.
Positions count from 0, so `table[j]` is NEXT(j + 1) - 1 in books that count from 1.
"""

from collections.abc import Sequence


def next_table(pattern: Sequence[object]) -> list[int]:
    """Entry j: the longest border of pattern[:j] that pattern[j] does not follow, or -1.

    A border is a proper prefix that is also a suffix. Entry m is the pattern's longest border.

    Constraints: m >= 1.
    Cost: at most 3m comparisons.
    """
    m = len(pattern)
    if m == 0:
        raise ValueError("the pattern is empty")
    table = [-1] * (m + 1)
    t = -1  # The longest border of pattern[:j - 1].
    for j in range(1, m + 1):
        while t >= 0 and pattern[t] != pattern[j - 1]:
            t = table[t]
        t += 1
        table[j] = table[t] if j < m and pattern[t] == pattern[j] else t
    return table


def scan(
    text: Sequence[object], pattern: Sequence[object], table: list[int], start: int, known: int
) -> int:
    """The first occurrence from `start` on, or -1.

    Constraints: `table` is the pattern's; its first `known` < m letters match at `start`.
    Cost: at most 2n comparisons; the text is never read backwards.
    """
    m, n = len(pattern), len(text)
    j, k = known, start + known  # pattern[:j] matches the j letters before text[k].
    while j < m and k < n:
        if j < 0 or pattern[j] == text[k]:
            j, k = j + 1, k + 1
        else:
            j = table[j]
    return k - m if j == m else -1


def find(text: Sequence[object], pattern: Sequence[object]) -> int:
    """The position of the first occurrence, or -1.

    Constraints: m >= 1.
    Cost: at most 2n + 3m comparisons.
    """
    return scan(text, pattern, next_table(pattern), 0, 0)


def find_all(text: Sequence[object], pattern: Sequence[object]) -> list[int]:
    """The positions of all occurrences, overlapping ones too, in order.

    Constraints: m >= 1.
    Cost: at most 2n + 3m comparisons.
    """
    m, table = len(pattern), next_table(pattern)
    found = []
    position = scan(text, pattern, table, 0, 0)
    while position >= 0:
        found.append(position)
        position = scan(text, pattern, table, position + m - table[m], table[m])
    return found
