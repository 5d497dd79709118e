"""A negacyclic product modulo 7681 by a transform of length 64, with a fault to find and fix."""

Q, N, ROOT = 7681, 64, 202


def transform(a: list[int], root: int) -> list[int]:
    if len(a) == 1:
        return a
    even, odd = transform(a[0::2], root * root % Q), transform(a[1::2], root * root % Q)
    low, high = [], []
    for k, (x, y) in enumerate(zip(even, odd, strict=True)):
        y = y * pow(root, k, Q) % Q
        low.append((x + y) % Q)
        high.append((x - y) % Q)
    return low + high


def multiply(a: list[int], b: list[int]) -> list[int]:
    u, v = (transform([c * pow(ROOT, i, Q) % Q for i, c in enumerate(x)], ROOT**2) for x in (a, b))
    back = transform([x * y % Q for x, y in zip(u, v, strict=True)], pow(ROOT, -2, Q))
    result = []
    for i, c in enumerate(back):
        c = c * pow(N * ROOT**i, -1, Q) % Q + Q
        result.append(c - Q if c > Q else c)
    return result
