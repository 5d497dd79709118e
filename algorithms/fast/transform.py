"""Real convolution in floating point, arranged for the cache.

A real polynomial of degree below 2n is determined by its residue modulo x^n - i, which packs it
into n complex numbers. Weighting entry j by ζ^j, where ζ^n = i, makes that product cyclic. The
cyclic transform is taken in four steps on a matrix (columns, twiddles, rows, with no transpose),
so that NumPy runs many short transforms at once, and a few rows at a time go from the twiddles
through the entrywise product and back while they are in the cache.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Complexes = NDArray[np.complex128]
Floats = NDArray[np.float64]

BLOCK = 8192  # Complex entries handled at a time.


class _Roots(NamedTuple):
    weights: Complexes  # For each row.
    within: Complexes  # The twiddles of the first block of rows.
    between: Complexes  # For each block, its twiddles divided by the first block's.


def convolve_limbs(a: Sequence[NDArray[Any]], b: Sequence[NDArray[Any]]) -> list[Floats]:
    """Entry k is the sum of the convolutions of a[i] and b[j] over i + j = k, not yet rounded."""
    length = len(a[0]) + len(b[0]) - 1
    rows, columns = shape(length)
    roots = _roots(rows, columns)
    left = [_transform_columns(limb, roots) for limb in a]
    right = [] if b is a else [_transform_columns(limb, roots) for limb in b]
    products = [*left, *(right or map(np.empty_like, left))][: len(a) + len(b) - 1]
    height = len(roots.within)
    for top, ratio in zip(range(0, rows, height), roots.between, strict=True):
        block = slice(top, top + height)
        twiddles = roots.within[: rows - top] * ratio
        x = [np.fft.fft(matrix[block] * twiddles) for matrix in left]
        y = [np.fft.fft(matrix[block] * twiddles) for matrix in right] or x
        np.conjugate(twiddles, out=twiddles)
        for k, product in enumerate(products):
            first, *others = (x[i] * y[k - i] for i in range(len(x)) if 0 <= k - i < len(y))
            spectrum = sum(others, first)
            np.fft.ifft(spectrum, norm="forward", out=spectrum)
            np.multiply(spectrum, twiddles, out=product[block])
    # Each product is unpacked into the memory of the one before it: fresh pages are slow.
    spare = right[-1] if right else np.empty_like(left[0])
    return [
        _invert_columns(product, roots, free)[:length]
        for product, free in zip(products, [spare, *products], strict=False)
    ]


def shape(length: int) -> tuple[int, int]:
    """The rows and columns of a complex matrix that holds `length` real entries."""
    half = (length + 1) // 2
    # Walking down a column thrashes the cache if the rows are a large power of two apart.
    columns = next((size for size in (15_000, 3000, 1000, 200, 40) if half >= size**2 // 16), 8)
    least = -(-half // columns)
    odd_parts = (1, 3, 5, 9, 15, 25, 27, 45, 75, 81)  # NumPy is quickest with factors up to 5.
    return min(odd << (-(-least // odd) - 1).bit_length() for odd in odd_parts), columns


def _transform_columns(entries: NDArray[Any], roots: _Roots) -> Complexes:
    matrix = np.zeros((len(roots.weights), roots.within.shape[1]), np.complex128)
    flat, n = matrix.reshape(-1), matrix.size
    flat.real[: len(entries)] = entries[:n]
    flat.imag[: len(entries[n:])] = entries[n:]
    matrix *= roots.weights
    return np.fft.fft(matrix, axis=0, out=matrix)


def _invert_columns(matrix: Complexes, roots: _Roots, free: Complexes) -> Floats:
    np.fft.ifft(matrix, axis=0, norm="forward", out=matrix)
    matrix *= roots.weights.conj() / matrix.size
    entries = free.view(np.float64).reshape(2, *matrix.shape)
    entries[0], entries[1] = matrix.real, matrix.imag
    return entries.reshape(-1)


@lru_cache(maxsize=8)
def _roots(rows: int, columns: int) -> _Roots:
    """Row r is weighted by ζ^(r·columns). Twiddle (k, c) is ζ^(c - 4kc), with the weight ζ^c."""
    n, height = rows * columns, min(rows, 2 * (BLOCK // (2 * columns) + 1))
    k, c = np.arange(rows)[:, None], np.arange(columns)
    return _Roots(
        roots_of_unity(k * columns, n),
        roots_of_unity(c - 4 * k[:height] * c, n),
        roots_of_unity(-4 * k[::height] * c, n),
    )


def roots_of_unity(exponents: NDArray[np.int64], n: int) -> Complexes:
    """Powers of ζ = e^(2πi/4n). Quarter turns are exact, so only angles up to π/4 are rounded."""
    quarters = (exponents + n // 2) // n
    angles = (exponents - quarters * n) * (np.pi / (2 * n))
    powers: Complexes = np.exp(1j * angles) * np.array([1, 1j, -1, -1j])[quarters % 4]
    return powers
