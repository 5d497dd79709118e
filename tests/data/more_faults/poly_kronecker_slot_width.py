"""Kronecker substitution whose slots, in whole bytes, allow floor(lg n) bits for the sum."""

from functools import partial


def multiply(a, b, mended):
    terms = min(len(a), len(b))
    bits = max(a).bit_length() + max(b).bit_length() + terms.bit_length() - (not mended)
    size = max(4, -(-bits // 8))
    x, y = (int.from_bytes(b"".join(c.to_bytes(size) for c in p)) for p in (a, b))
    packed = (x * y).to_bytes(size * (len(a) + len(b)))
    return [int.from_bytes(packed[i : i + size]) % 786433 for i in range(size, len(packed), size)]


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
