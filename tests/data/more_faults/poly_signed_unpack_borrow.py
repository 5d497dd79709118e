"""Signed Kronecker unpacking that takes the borrow from the sign of a slot after adding to it."""

from functools import partial


def multiply(a, b, mended):
    bound = max(map(abs, a)) * max(map(abs, b)) * min(len(a), len(b))
    width = bound.bit_length() + 2
    x, y = (sum(c << width * i for i, c in enumerate(one)) for one in (a, b))
    packed, result, borrow = x * y, [], False
    for _ in range(len(a) + len(b) - 1):
        slot = packed & (1 << width) - 1
        packed >>= width
        slot -= slot >> width - 1 << width
        result.append(slot + borrow)
        borrow = (slot if mended else result[-1]) < 0
    return result


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
