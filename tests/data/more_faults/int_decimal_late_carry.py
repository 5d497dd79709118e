"""Base 10^9 with 64-bit columns that are carried after every 19 rows, where only 18 fit."""

from functools import partial

BASE = 10**9


def digits(x):
    found = []
    while x:
        x, digit = divmod(x, BASE)
        found.append(digit)
    return found


def multiply(a, b, mended):
    u, v = digits(a), digits(b)
    columns = [0] * (len(u) + len(v) + 1)
    for i, x in enumerate(u):
        for k, y in enumerate(v, i):
            columns[k] = (columns[k] + x * y) % 2**64
        if (i + 1) % (18 if mended else 19) == 0:
            carry = 0
            for k, column in enumerate(columns):
                carry, columns[k] = divmod(column + carry, BASE)
    return sum(column * BASE**k for k, column in enumerate(columns))


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
