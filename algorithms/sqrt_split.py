"""The integer product by √n split: about √n blocks of about √n bits, multiplied by transforms."""

from collections.abc import Callable, Sequence

from algorithms import fermat
from algorithms.fermat import FermatResidue, PowerOfTwo
from algorithms.fft import cyclic_convolution

CUTOFF = 16384  # Bits. At this size the machine's product is still 100 times as fast.
# Padded to a power of two, the sub-operands of 16 and of 32 bits are no shorter.
LEAST_CUTOFF = 32


def split_blocks(x: int, count: int, width: int) -> list[int]:
    """The `count` digits of 0 <= x < 2^(count * width) in base 2^width, lowest first."""
    if count == 1:
        return [x]
    half = count // 2
    low, high = x & ((1 << half * width) - 1), x >> half * width
    return split_blocks(low, half, width) + split_blocks(high, count - half, width)


def join_blocks(blocks: Sequence[int], width: int) -> int:
    """The value at 2^width of a nonempty polynomial. Halving keeps it to O(n log n) bit steps."""
    if len(blocks) == 1:
        return blocks[0]
    half = len(blocks) // 2
    return join_blocks(blocks[:half], width) + (join_blocks(blocks[half:], width) << half * width)


def sqrt_split_shape(n: int) -> tuple[int, int, int]:
    """For n bits, a power of 2: k blocks of `width` bits, and the root 2^e mod 2^(ek) + 1."""
    width = 1 << n.bit_length() // 2
    k = n // width
    return k, width, 3 if width == k else 5


def sqrt_split_step(a: int, b: int, n: int, product: Callable[[int, int], int]) -> int:
    """a * b for 0 <= a, b < 2^n, from 2k calls of `product` on 3k or 5k bits."""
    k, width, e = sqrt_split_shape(n)
    u = e * k
    a_blocks = [FermatResidue(block, u) for block in split_blocks(a, k, width) + [0] * k]
    b_blocks = [FermatResidue(block, u) for block in split_blocks(b, k, width) + [0] * k]

    def entrywise(x: FermatResidue, y: FermatResidue) -> FermatResidue:
        return FermatResidue(fermat.multiply(x.value, y.value, u, product), u)

    inverse_2k = PowerOfTwo(-k.bit_length())
    coefficients = cyclic_convolution(a_blocks, b_blocks, PowerOfTwo(e), inverse_2k, entrywise)
    return join_blocks([c.value for c in coefficients], width)


def sqrt_split_multiply(a: int, b: int, cutoff: int = CUTOFF) -> int:
    """a * b for any integers. Operands of at most `cutoff` bits, 32 or more, multiply directly.

    Takes O(n log^3 n) bit operations.
    """
    if cutoff < LEAST_CUTOFF:
        raise ValueError(f"a cut-off below {LEAST_CUTOFF} bits would never be reached")
    bits = max(a.bit_length(), b.bit_length())
    if bits <= cutoff:
        return a * b
    n = 1 << (bits - 1).bit_length()
    size = sqrt_split_step(abs(a), abs(b), n, lambda x, y: sqrt_split_multiply(x, y, cutoff))
    return size if (a < 0) == (b < 0) else -size
