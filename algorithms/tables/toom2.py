"""Toom 2x2 over Z

Generated (format 1); do not edit. To regenerate:
  mulproof toom 2x2 --points -1,0,1 --matrices-only --format python

The points are -1, 0, 1. Coefficients are any integers. Each division is exact.
"""

POINTS = (-1, 0, 1)
EVALUATION_A = (
    (1, -1),
    (1, 0),
    (1, 1),
)
EVALUATION_B = (
    (1, -1),
    (1, 0),
    (1, 1),
)
# The interpolation matrix: each row of numerators has one denominator.
NUMERATORS = (
    (0, 1, 0),
    (-1, 0, 1),
    (1, -2, 1),
)
DENOMINATORS = (1, 2, 2)


def _apply(matrix: tuple[tuple[int, ...], ...], column: list[int]) -> list[int]:
    return [sum(x * y for x, y in zip(row, column, strict=True)) for row in matrix]


def multiply(a: list[int], b: list[int]) -> list[int]:
    """The product. Coefficients are listed lowest first."""
    values = zip(_apply(EVALUATION_A, a), _apply(EVALUATION_B, b), strict=True)
    totals = _apply(NUMERATORS, [u * v for u, v in values])
    return [total // d for total, d in zip(totals, DENOMINATORS, strict=True)]
