"""Matching by trying every alignment, and by convolution.

Texts and patterns are sequences of letters; n and m are their lengths. Positions count from 0.
"""

from collections.abc import Callable, Hashable, Sequence

from algorithms.exact_product import exact_product

Convolution = Callable[[list[int], list[int]], list[int]]


def _length(pattern: Sequence[object]) -> int:
    if len(pattern) == 0:
        raise ValueError("the pattern is empty")
    return len(pattern)


def matched(text: Sequence[object], pattern: Sequence[object], position: int) -> int:
    """How many of the pattern's leading letters match at a position.

    Constraints: 0 <= position <= n - m.
    Cost: at most m comparisons.
    """
    j = 0
    while j < len(pattern) and pattern[j] == text[position + j]:
        j += 1
    return j


def naive_find(text: Sequence[object], pattern: Sequence[object]) -> int:
    """The position of the first occurrence, or -1.

    Constraints: m >= 1.
    Cost: at most m(n - m + 1) comparisons.
    """
    m = _length(pattern)
    for k in range(len(text) - m + 1):
        if matched(text, pattern, k) == m:
            return k
    return -1


def naive_find_all(text: Sequence[object], pattern: Sequence[object]) -> list[int]:
    """The positions of all occurrences, overlapping ones too, in order.

    Constraints: m >= 1.
    Cost: at most m(n - m + 1) comparisons.
    """
    m = _length(pattern)
    return [k for k in range(len(text) - m + 1) if matched(text, pattern, k) == m]


def signs(word: Sequence[object], alphabet: Sequence[object] = "ab") -> list[int]:
    """The two-letter code: -1 for the alphabet's first letter and +1 for its second.

    Constraints: the alphabet is two different letters, and the word has no others.
    Cost: O(length).
    """
    if len(alphabet) != 2 or alphabet[0] == alphabet[1]:
        raise ValueError("the alphabet must have two letters")
    minus, plus = alphabet
    if any(letter != minus and letter != plus for letter in word):
        raise ValueError("a word has a letter that is not one of the alphabet's two letters")
    return [-1 if letter == minus else 1 for letter in word]


def correlate(
    text: list[int], pattern: list[int], convolve: Convolution = exact_product
) -> list[int]:
    """Entry k + m - 1 is the dot product of the pattern with the text at position k.

    Constraints: n, m >= 1.
    Cost: one convolution.
    """
    return convolve(pattern[::-1], text)


def two_letter_find_all(
    text: Sequence[object],
    pattern: Sequence[object],
    alphabet: Sequence[object] = "ab",
    convolve: Convolution = exact_product,
) -> list[int]:
    """The positions of all occurrences: where the dot product of the two codes is m.

    Constraints: m >= 1; the alphabet is two different letters, and the words have no others.
    Cost: one convolution, so O(n log n) ring operations by the FFT.
    """
    m, n = _length(pattern), len(text)
    text_code, pattern_code = signs(text, alphabet), signs(pattern, alphabet)
    if n < m:
        return []
    scores = correlate(text_code, pattern_code, convolve)
    return [k for k in range(n - m + 1) if scores[k + m - 1] == m]


def find_all(
    text: Sequence[Hashable], pattern: Sequence[Hashable], convolve: Convolution = exact_product
) -> list[int]:
    """The positions of all occurrences, over any alphabet: where m letters agree.

    Constraints: m >= 1.
    Cost: one convolution for each different letter of the pattern.
    """
    m, n = _length(pattern), len(text)
    if n < m:
        return []
    agreeing = [0] * (n - m + 1)
    for letter in dict.fromkeys(pattern):
        in_text = [int(other == letter) for other in text]
        in_pattern = [int(other == letter) for other in pattern]
        scores = correlate(in_text, in_pattern, convolve)
        agreeing = [count + scores[k + m - 1] for k, count in enumerate(agreeing)]
    return [k for k, count in enumerate(agreeing) if count == m]


def find(
    text: Sequence[Hashable], pattern: Sequence[Hashable], convolve: Convolution = exact_product
) -> int:
    """The position of the first occurrence, over any alphabet, or -1.

    Constraints: m >= 1.
    Cost: that of `find_all`.
    """
    found = find_all(text, pattern, convolve)
    return found[0] if found else -1
