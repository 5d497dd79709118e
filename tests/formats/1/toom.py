"""Toom 3x3 over Z

Generated (format 1); do not edit. To regenerate:
  mulproof toom 3x3 --points 0,1,-1,2,inf --format python

The points are 0, 1, -1, 2, inf. Coefficients are any integers. Each division is exact.

Each step notes what it holds and its range in units of S. For coefficients in [0, B], S is B in
an evaluation and B^2 in the interpolation. For coefficients in [-B, B], the size is at most the
length of that range.
"""


def evaluate_a(a: list[int]) -> list[int]:
    """The values of the first factor at the points."""
    a0, a1, a2 = a
    t0 = a2 + a0  # a0 + a2, in [0, 2]
    u1 = a1 + t0  # a0 + a1 + a2, in [0, 3]
    u2 = t0 - a1  # a0 - a1 + a2, in [-1, 2]
    t1 = a2 + u1  # a0 + a1 + 2 a2, in [0, 4]
    u3 = 2 * t1 - a0  # a0 + 2 a1 + 4 a2, in [0, 7]
    u0 = a0  # a0, in [0, 1]
    u4 = a2  # a2, in [0, 1]
    return [u0, u1, u2, u3, u4]


def evaluate_b(b: list[int]) -> list[int]:
    """The values of the second factor at the points."""
    b0, b1, b2 = b
    t0 = b2 + b0  # b0 + b2, in [0, 2]
    v1 = b1 + t0  # b0 + b1 + b2, in [0, 3]
    v2 = t0 - b1  # b0 - b1 + b2, in [-1, 2]
    t1 = b2 + v1  # b0 + b1 + 2 b2, in [0, 4]
    v3 = 2 * t1 - b0  # b0 + 2 b1 + 4 b2, in [0, 7]
    v0 = b0  # b0, in [0, 1]
    v4 = b2  # b2, in [0, 1]
    return [v0, v1, v2, v3, v4]


def interpolate(w: list[int]) -> list[int]:
    """The coefficients of the product, from its values at the points."""
    w0, w1, w2, w3, w4 = w
    c0 = w0  # c0, in [0, 1]
    c4 = w4  # c4, in [0, 1]
    w3 = (w3 - w2) // 3  # c1 + c2 + 3 c3 + 5 c4, in [0, 16]
    w2 = (w1 - w2) // 2  # c1 + c3, in [0, 4]
    w1 = w1 - c0  # c1 + c2 + c3 + c4, in [0, 8]
    w3 = w3 - w1  # 2 c3 + 4 c4, in [0, 8]
    w1 = w1 - w2  # c2 + c4, in [0, 4]
    c2 = w1 - c4  # c2, in [0, 3]
    c3 = (w3 - 4 * c4) // 2  # c3, in [0, 2]
    c1 = w2 - c3  # c1, in [0, 2]
    return [c0, c1, c2, c3, c4]


def multiply(a: list[int], b: list[int]) -> list[int]:
    """The product. Coefficients are listed lowest first."""
    values = zip(evaluate_a(a), evaluate_b(b), strict=True)
    return interpolate([u * v for u, v in values])
