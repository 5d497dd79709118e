"""The code that this small project holds to its gate."""


def karatsuba(a: list[int], b: list[int]) -> list[int]:
    """The product of two polynomials of one length, a power of two."""
    n, h = len(a), len(a) // 2
    if n == 1:
        return [a[0] * b[0]]
    low, high = karatsuba(a[:h], b[:h]), karatsuba(a[h:], b[h:])
    whole = karatsuba(*([x[i] + x[h + i] for i in range(h)] for x in (a, b)))
    product = [*low, 0, *high]
    for i in range(n - 1):
        product[h + i] += whole[i] - low[i] - high[i]
    return product


def find_all(text: str, pattern: str) -> list[int]:
    return [k for k in range(len(text)) if text.startswith(pattern, k)]
