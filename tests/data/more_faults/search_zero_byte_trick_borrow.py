"""A word-wide test of first and last letters, whose borrow also flags the byte after a hit."""

from functools import partial

ONES = 0x0101010101010101
HIGH, LOW = 0x80 * ONES, 0x7F * ONES


def search(text, pattern, mended):
    data, word, m = text.encode("latin-1"), pattern.encode("latin-1"), len(pattern)
    starts, found = len(data) - m + 1, []
    if m < 8:
        return [i for i in range(starts) if data.startswith(word, i)]
    for base in range(0, starts, 8):
        first, last = (int.from_bytes(data[i : i + 8], "little") for i in (base, base + m - 1))
        x = first ^ word[0] * ONES | last ^ word[-1] * ONES
        flags = ~((x & LOW) + LOW | x) & HIGH if mended else (x - ONES) & ~x & HIGH
        for i in range(base, min(base + 8, starts)):
            if flags >> 8 * (i - base) & 0x80 and data.startswith(word[1:-1], i + 1):
                found.append(i)
    return found


faulty = partial(search, mended=False)
fixed = partial(search, mended=True)
