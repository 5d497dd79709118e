"""Toom 4x4 over Z

Generated (format 1); do not edit. To regenerate:
  mulproof toom 4x4 --points -3,-2,-1,0,1,2,3 --matrices-only --format python

The points are -3, -2, -1, 0, 1, 2, 3. Coefficients are any integers. Each division is exact.
"""

POINTS = (-3, -2, -1, 0, 1, 2, 3)
EVALUATION_A = (
    (1, -3, 9, -27),
    (1, -2, 4, -8),
    (1, -1, 1, -1),
    (1, 0, 0, 0),
    (1, 1, 1, 1),
    (1, 2, 4, 8),
    (1, 3, 9, 27),
)
EVALUATION_B = (
    (1, -3, 9, -27),
    (1, -2, 4, -8),
    (1, -1, 1, -1),
    (1, 0, 0, 0),
    (1, 1, 1, 1),
    (1, 2, 4, 8),
    (1, 3, 9, 27),
)
# The interpolation matrix: each row of numerators has one denominator.
NUMERATORS = (
    (0, 0, 0, 1, 0, 0, 0),
    (-1, 9, -45, 0, 45, -9, 1),
    (2, -27, 270, -490, 270, -27, 2),
    (1, -8, 13, 0, -13, 8, -1),
    (-1, 12, -39, 56, -39, 12, -1),
    (-1, 4, -5, 0, 5, -4, 1),
    (1, -6, 15, -20, 15, -6, 1),
)
DENOMINATORS = (1, 60, 360, 48, 144, 240, 720)


def _apply(matrix: tuple[tuple[int, ...], ...], column: list[int]) -> list[int]:
    return [sum(x * y for x, y in zip(row, column, strict=True)) for row in matrix]


def multiply(a: list[int], b: list[int]) -> list[int]:
    """The product. Coefficients are listed lowest first."""
    values = zip(_apply(EVALUATION_A, a), _apply(EVALUATION_B, b), strict=True)
    totals = _apply(NUMERATORS, [u * v for u, v in values])
    return [total // d for total, d in zip(totals, DENOMINATORS, strict=True)]
