"""Schönhage and Strassen's product modulo 2^N + 1, by a weighted transform."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from algorithms.fermat import FermatResidue, PowerOfTwo, fold
from algorithms.fft import cyclic_convolution
from algorithms.rings import R
from algorithms.sqrt_split import join_blocks, split_blocks

CUTOFF = 16384  # Bits. At this size the machine's product is still 100 times as fast.


def negacyclic_convolution(
    a: Sequence[R],
    b: Sequence[R],
    theta: Any,
    inverse_n: Any,
    multiply: Callable[[R, R], R] = operator.mul,
) -> list[R]:
    """The product mod x^n + 1, where n is a power of 2 and theta^n = -1."""
    n = len(a)
    a_weighted = [theta**i * a[i] for i in range(n)]
    b_weighted = [theta**i * b[i] for i in range(n)]
    weighted = cyclic_convolution(a_weighted, b_weighted, theta**2, inverse_n, multiply)
    return [theta ** (2 * n - j) * weighted[j] for j in range(n)]


def piece_count(bits: int) -> int:
    """A power of two near √bits."""
    return 1 << bits.bit_length() // 2


def schonhage_strassen_shape(bits: int) -> tuple[int, int, int]:
    """K pieces of M bits that make up N = `bits`, and the N' of the inner ring."""
    pieces = min(piece_count(bits), bits & -bits)
    width = bits // pieces
    needed = 2 * width + pieces.bit_length() - 1
    unit = max(pieces, piece_count(needed))  # The next level's K must divide N' too.
    return pieces, width, -(-needed // unit) * unit


def signed_entry(residue: int, j: int, width: int, inner: int) -> int:
    """Entry j of the product mod x^K + 1 from its residue: the entry is below (j + 1) 4^M."""
    return residue - (1 << inner) - 1 if residue >= (j + 1) << 2 * width else residue


def schonhage_strassen(a: int, b: int, bits: int, cutoff: int = CUTOFF) -> int:
    """a * b mod 2^bits + 1, for bits >= 1 and 0 <= a, b <= 2^bits.

    Takes O(N log N log log N) bit operations, if a power of two near √N divides N = bits.
    """
    if a == 1 << bits:
        return fold(-b, bits)
    if b == 1 << bits:
        return fold(-a, bits)
    pieces, width, inner = schonhage_strassen_shape(bits)

    def entrywise(x: FermatResidue, y: FermatResidue) -> FermatResidue:
        if cutoff < inner < bits:
            return FermatResidue(schonhage_strassen(x.value, y.value, inner, cutoff), inner)
        return x * y

    a_pieces = [FermatResidue(piece, inner) for piece in split_blocks(a, pieces, width)]
    b_pieces = [FermatResidue(piece, inner) for piece in split_blocks(b, pieces, width)]
    theta, inverse = PowerOfTwo(inner // pieces), PowerOfTwo(1 - pieces.bit_length())
    residues = negacyclic_convolution(a_pieces, b_pieces, theta, inverse, entrywise)
    entries = [signed_entry(residues[j].value, j, width, inner) for j in range(pieces)]
    return fold(join_blocks(entries, width), bits)


def schonhage_strassen_multiply(a: int, b: int, cutoff: int = CUTOFF) -> int:
    """a * b for any integers: a modulus above the product loses nothing."""
    needed = max(1, a.bit_length() + b.bit_length())
    unit = piece_count(needed)
    size = schonhage_strassen(abs(a), abs(b), -(-needed // unit) * unit, cutoff)
    return size if (a < 0) == (b < 0) else -size
