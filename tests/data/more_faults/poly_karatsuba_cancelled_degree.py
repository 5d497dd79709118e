"""Karatsuba that subtracts only as far as the middle product reaches, though its top may cancel."""

from functools import partial
from itertools import zip_longest

Q = 2**61 - 1


def add(a, b):
    total = [(x + y) % Q for x, y in zip_longest(a, b, fillvalue=0)]
    while len(total) > 1 and not total[-1]:
        total.pop()
    return total


def multiply(a, b, mended):
    product = [0] * (len(a) + len(b) - 1)
    half = (max(len(a), len(b)) + 1) // 2
    if min(len(a), len(b)) <= max(24, half) or not all((*a, *b)):
        for i, x in enumerate(a):
            for k, y in enumerate(b, i):
                product[k] += x * y
        return [c % Q for c in product]
    low, high = multiply(a[:half], b[:half], mended), multiply(a[half:], b[half:], mended)
    middle = multiply(add(a[:half], a[half:]), add(b[:half], b[half:]), mended)
    middle += [0] * (len(low) - len(middle) if mended else 0)
    outer = [x + y for x, y in zip_longest(low, high, fillvalue=0)]
    middle = [m - o for m, o in zip(middle, outer, strict=False)]
    for start, part in ((0, low), (half, middle), (2 * half, high)):
        for k, c in enumerate(part, start):
            product[k] += c
    return [c % Q for c in product]


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
