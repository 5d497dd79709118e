"""Toom 3x3 over Z

Generated (format 1); do not edit. To regenerate:
  mulproof toom 3x3 --points -2,-1,0,1,2 --matrices-only --format python

The points are -2, -1, 0, 1, 2. Coefficients are any integers. Each division is exact.
"""

POINTS = (-2, -1, 0, 1, 2)
EVALUATION_A = (
    (1, -2, 4),
    (1, -1, 1),
    (1, 0, 0),
    (1, 1, 1),
    (1, 2, 4),
)
EVALUATION_B = (
    (1, -2, 4),
    (1, -1, 1),
    (1, 0, 0),
    (1, 1, 1),
    (1, 2, 4),
)
# The interpolation matrix: each row of numerators has one denominator.
NUMERATORS = (
    (0, 0, 1, 0, 0),
    (1, -8, 0, 8, -1),
    (-1, 16, -30, 16, -1),
    (-1, 2, 0, -2, 1),
    (1, -4, 6, -4, 1),
)
DENOMINATORS = (1, 12, 24, 12, 24)


def _apply(matrix: tuple[tuple[int, ...], ...], column: list[int]) -> list[int]:
    return [sum(x * y for x, y in zip(row, column, strict=True)) for row in matrix]


def multiply(a: list[int], b: list[int]) -> list[int]:
    """The product. Coefficients are listed lowest first."""
    values = zip(_apply(EVALUATION_A, a), _apply(EVALUATION_B, b), strict=True)
    totals = _apply(NUMERATORS, [u * v for u, v in values])
    return [total // d for total, d in zip(totals, DENOMINATORS, strict=True)]
