"""Two-way matching that keeps its memory of a matched prefix across a skip over a foreign letter."""

from functools import partial


def critical_position(pattern):
    codes = [ord(c) for c in pattern]
    orders = (codes, [-c for c in codes])
    return max(max(range(len(codes)), key=lambda i, w=word: w[i:]) for word in orders)


def find_all(text, pattern, mended):
    m, cut, letters = len(pattern), critical_position(pattern), set(pattern)
    period = next(p for p in range(1, m + 1) if pattern.startswith(pattern[p:]))
    found, at, memory = [], 0, 0
    while at + m <= len(text):
        if text[at + m - 1] not in letters:
            at, memory = at + m, 0 if mended else memory
            continue
        i = next((i for i in range(max(cut, memory), m) if pattern[i] != text[at + i]), m)
        if i < m:
            at, memory = at + i - cut + 1, 0
            continue
        if pattern[memory:cut] == text[at + memory : at + cut]:
            found.append(at)
        at, memory = at + period, m - period
    return found


faulty = partial(find_all, mended=False)
fixed = partial(find_all, mended=True)
