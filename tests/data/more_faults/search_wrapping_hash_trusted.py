"""Rabin-Karp that takes equal hashes modulo 2^64 for a match, without comparing letters."""

from functools import partial

BASE, WORD = 131, 2**64


def search(text, pattern, mended):
    m = len(pattern)
    wanted = window = 0
    for c in pattern:
        wanted = (wanted * BASE + ord(c)) % WORD
    found, leaving = [], pow(BASE, m, WORD)
    for i, c in enumerate(text):
        window = (window * BASE + ord(c) - (ord(text[i - m]) * leaving if i >= m else 0)) % WORD
        at = i + 1 - m
        if at >= 0 and window == wanted and (not mended or text.startswith(pattern, at)):
            found.append(at)
    return found


faulty = partial(search, mended=False)
fixed = partial(search, mended=True)
