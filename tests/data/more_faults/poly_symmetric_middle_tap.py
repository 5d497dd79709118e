"""A path for symmetric filters that pairs each tap with its mirror, the middle one too."""

from functools import partial


def multiply(a, b, mended):
    if len(b) > len(a):
        a, b = b, a
    n = len(b)
    result = [0] * (len(a) + n - 1)
    symmetric = n >= 8 and b == b[::-1]
    for j in range((n + 1) // 2 if symmetric else n):
        mirror = n - 1 - j
        paired = symmetric and not (mended and mirror == j)
        for i, x in enumerate(a):
            term = x * b[j]
            result[i + j] += term
            if paired:
                result[i + mirror] += term
    return result


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
