"""Knuth-Morris-Pratt with its table in bytes, so that a border of 256 or more wraps."""

from functools import partial


def search(text, pattern, mended):
    border, k = [0] * len(pattern), 0
    for i in range(1, len(pattern)):
        while k and pattern[i] != pattern[k]:
            k = border[k - 1]
        k += pattern[i] == pattern[k]
        border[i] = k if mended else k % 256
    found, k = [], 0
    for i, c in enumerate(text):
        while k and c != pattern[k]:
            k = border[k - 1]
        k += c == pattern[k]
        if k == len(pattern):
            found.append(i + 1 - k)
            k = border[k - 1]
    return found


faulty = partial(search, mended=False)
fixed = partial(search, mended=True)
