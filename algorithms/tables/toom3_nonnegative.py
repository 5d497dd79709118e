"""Toom 3x3 over Z

Generated (format 1); do not edit. To regenerate:
  mulproof toom 3x3 --points 0,1,2,3,4 --matrices-only --format python

The points are 0, 1, 2, 3, 4. Coefficients are any integers. Each division is exact.
"""

POINTS = (0, 1, 2, 3, 4)
EVALUATION_A = (
    (1, 0, 0),
    (1, 1, 1),
    (1, 2, 4),
    (1, 3, 9),
    (1, 4, 16),
)
EVALUATION_B = (
    (1, 0, 0),
    (1, 1, 1),
    (1, 2, 4),
    (1, 3, 9),
    (1, 4, 16),
)
# The interpolation matrix: each row of numerators has one denominator.
NUMERATORS = (
    (1, 0, 0, 0, 0),
    (-25, 48, -36, 16, -3),
    (35, -104, 114, -56, 11),
    (-5, 18, -24, 14, -3),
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
