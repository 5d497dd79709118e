"""The Z algorithm on pattern, separator and text, which trusts the text to lack the separator."""

from functools import partial


def search(text, pattern, mended):
    joined, m = pattern + "#" + text, len(pattern)
    z, left, right = [0] * len(joined), 0, 0
    for i in range(1, len(joined)):
        k = min(right - i, z[i - left]) if i < right else 0
        while i + k < len(joined) and joined[k] == joined[i + k]:
            k += 1
        z[i] = k
        if i + k > right:
            left, right = i, i + k
    return [i for i, k in enumerate(z[m + 1 :]) if (k >= m if mended else k == m)]


faulty = partial(search, mended=False)
fixed = partial(search, mended=True)
