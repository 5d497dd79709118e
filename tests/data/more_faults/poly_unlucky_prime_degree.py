"""A product by three primes that stops at the shortest image, though a prime may kill the top."""

import math
from functools import partial

PRIMES = (998244353, 469762049, 167772161)
WHOLE = math.prod(PRIMES)
BASIS = [WHOLE // p * pow(WHOLE // p, -1, p) for p in PRIMES]


def image(a, b, p):
    x, y = (sum(c % p << 80 * i for i, c in enumerate(one)) for one in (a, b))
    data = (x * y).to_bytes(10 * (len(a) + len(b)), "little")
    result = [int.from_bytes(data[i : i + 10], "little") % p for i in range(0, len(data), 10)]
    while result and not result[-1]:
        result.pop()
    return result


def multiply(a, b, mended):
    images = [image(a, b, p) for p in PRIMES]
    result = []
    for i in range((max if mended else min)(map(len, images))):
        value = sum(one[i] * e for one, e in zip(images, BASIS, strict=True) if i < len(one))
        result.append((value + WHOLE // 2) % WHOLE - WHOLE // 2)
    return result or [0]


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
