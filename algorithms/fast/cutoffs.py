"""Where one method overtakes another. `benchmarks/speed.py` measures both sides of each."""

SHORTEST_TRANSFORM = 5000  # Bits. Below this the transform never pays, whatever the other factor.
SCHOOLBOOK_PRODUCTS = 64  # Up to here, plain Python beats any conversion.
# With a factor this short, or this few products in all, NumPy's direct sum beats the transform.
DIRECT_LENGTH = 48
DIRECT_PRODUCTS = 400_000
# For coefficients too wide for that sum: a factor this short is taken a row at a time,
ROWS_LENGTH = 4
# and up to this many coefficients in all are packed into two integers.
SUBSTITUTION_LENGTH = 400


def transform_pays(a: int, b: int) -> bool:
    """Does the transform beat Python's product? The two costs are in nanoseconds."""
    short, long = sorted((a.bit_length(), b.bit_length()))
    if short < SHORTEST_TRANSFORM or 0.027 * long * short**0.585 < 230_000 + 3.2 * (short + long):
        return False
    return min(a.bit_count(), b.bit_count()) > 2  # Python's Karatsuba skips halves that are zero.
