"""Toom 5x5 over Z

Generated (format 1); do not edit. To regenerate:
  mulproof toom 5x5 --points -4,-3,-2,-1,0,1,2,3,4 --matrices-only --format python

The points are -4, -3, -2, -1, 0, 1, 2, 3, 4. Coefficients are any integers. Each division is
exact.
"""

POINTS = (-4, -3, -2, -1, 0, 1, 2, 3, 4)
EVALUATION_A = (
    (1, -4, 16, -64, 256),
    (1, -3, 9, -27, 81),
    (1, -2, 4, -8, 16),
    (1, -1, 1, -1, 1),
    (1, 0, 0, 0, 0),
    (1, 1, 1, 1, 1),
    (1, 2, 4, 8, 16),
    (1, 3, 9, 27, 81),
    (1, 4, 16, 64, 256),
)
EVALUATION_B = (
    (1, -4, 16, -64, 256),
    (1, -3, 9, -27, 81),
    (1, -2, 4, -8, 16),
    (1, -1, 1, -1, 1),
    (1, 0, 0, 0, 0),
    (1, 1, 1, 1, 1),
    (1, 2, 4, 8, 16),
    (1, 3, 9, 27, 81),
    (1, 4, 16, 64, 256),
)
# The interpolation matrix: each row of numerators has one denominator.
NUMERATORS = (
    (0, 0, 0, 0, 1, 0, 0, 0, 0),
    (3, -32, 168, -672, 0, 672, -168, 32, -3),
    (-9, 128, -1008, 8064, -14350, 8064, -1008, 128, -9),
    (-7, 72, -338, 488, 0, -488, 338, -72, 7),
    (7, -96, 676, -1952, 2730, -1952, 676, -96, 7),
    (1, -9, 26, -29, 0, 29, -26, 9, -1),
    (-1, 12, -52, 116, -150, 116, -52, 12, -1),
    (-1, 6, -14, 14, 0, -14, 14, -6, 1),
    (1, -8, 28, -56, 70, -56, 28, -8, 1),
)
DENOMINATORS = (1, 840, 10080, 1440, 5760, 720, 2880, 10080, 40320)


def _apply(matrix: tuple[tuple[int, ...], ...], column: list[int]) -> list[int]:
    return [sum(x * y for x, y in zip(row, column, strict=True)) for row in matrix]


def multiply(a: list[int], b: list[int]) -> list[int]:
    """The product. Coefficients are listed lowest first."""
    values = zip(_apply(EVALUATION_A, a), _apply(EVALUATION_B, b), strict=True)
    totals = _apply(NUMERATORS, [u * v for u, v in values])
    return [total // d for total, d in zip(totals, DENOMINATORS, strict=True)]
