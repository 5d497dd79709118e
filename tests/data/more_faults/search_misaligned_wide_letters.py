"""Wide letters are searched as bytes, and a hit that starts inside a letter is not thrown out."""

from functools import partial


def search(text, pattern, mended):
    widest = ord(max(text + pattern))
    width = 1 if widest < 2**8 else 2 if widest < 2**16 else 4
    data, word = (b"".join(ord(c).to_bytes(width, "little") for c in s) for s in (text, pattern))
    found, at = [], data.find(word)
    while at >= 0:
        if not mended or at % width == 0:
            found.append(at // width)
        at = data.find(word, at + 1)
    return found


faulty = partial(search, mended=False)
fixed = partial(search, mended=True)
