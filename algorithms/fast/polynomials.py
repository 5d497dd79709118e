"""Convolution of long lists: of machine words, of integers of any size, and of floats."""

import math
import operator
from array import array
from collections.abc import Callable, Sequence
from functools import partial
from itertools import repeat
from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algorithms.fast import bound, cutoffs, integers, residues
from algorithms.fast.transform import Floats, convolve_limbs

Words = NDArray[np.int64]

_WORD_LIMIT = 2**62
_BLOCK = 12_000  # Words handled at a time, so that they stay in the cache.


def convolve_integers(
    a: Sequence[int], b: Sequence[int], modulus: int | None = None, *, fallback: bool = True
) -> list[int]:
    """The exact convolution of two lists, neither empty. `fallback` is as for `multiply`."""
    m, n = sorted((len(a), len(b)))
    x, y = _as_words(a, modulus), _as_words(b, modulus)
    if x is not None and y is not None:
        fits = _largest(x) * _largest(y) * m < _WORD_LIMIT
        if fits and (m <= cutoffs.DIRECT_LENGTH or m * n <= cutoffs.DIRECT_PRODUCTS):
            words = np.convolve(x, y)
            return (words if modulus is None else words % modulus).tolist()
        joinable = fits if modulus is None else modulus <= _WORD_LIMIT >> bound.WIDEST
        if joinable and m + n > cutoffs.SUBSTITUTION_LENGTH:
            try:
                return cast(list[int], _by_limbs(x, y, modulus).tolist())
            except residues.InexactProduct:
                residues.report_failure(fallback)
                return by_substitution(a, b, modulus, operator.mul)
    method = by_rows if m <= cutoffs.ROWS_LENGTH else by_substitution
    return method(a, b, modulus, partial(_multiply, fallback=fallback))


def convolve_floats(a: ArrayLike, b: ArrayLike) -> Floats:
    """Each entry is within ‖a‖·‖b‖·sδ/(1 - sδ) of the truth; `bound` defines s and δ."""
    x, y = np.asarray(a, np.float64), np.asarray(b, np.float64)
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        raise ValueError("cannot convolve an infinity or a NaN")
    # Scaling by powers of two is exact, and keeps the spectra from overflow and underflow.
    i, j = (math.frexp(np.abs(entries).max())[1] for entries in (x, y))
    x, y = np.ldexp(x, -i), np.ldexp(y, -j)
    direct = min(len(x), len(y)) <= cutoffs.DIRECT_LENGTH
    entries: Floats = np.convolve(x, y) if direct else convolve_limbs([x], [y])[0]
    with np.errstate(over="ignore"):
        np.ldexp(entries, i + j, out=entries)
    if not np.isfinite(entries).all():
        raise OverflowError("the convolution is too large for floats")
    return entries


def _as_words(coefficients: Sequence[int], modulus: int | None) -> Words | None:
    """Machine words, centred about 0 if there is a modulus; None if they do not fit."""
    if modulus is not None and modulus >= _WORD_LIMIT:
        return None
    try:
        words = np.frombuffer(array("q", coefficients), np.int64)
    except OverflowError:
        return None if modulus is None else _as_words([c % modulus for c in coefficients], modulus)
    if modulus is None:
        return words if _largest(words) < _WORD_LIMIT else None
    for start in range(0, len(words), _BLOCK):
        block = residues.reduce(words[start : start + _BLOCK], modulus)
        words[start : start + _BLOCK] = block - (block > modulus // 2) * modulus
    return words


def _largest(words: Words) -> int:
    return max(int(words.max()), -int(words.min()))


def _by_limbs(a: Words, b: Words, modulus: int | None) -> Words:
    """Cut each coefficient into limbs, transform each limb once, and put the products together."""
    a_bits, b_bits = _largest(a).bit_length(), _largest(b).bit_length()
    width = bound.limb_width(a_bits, b_bits, len(a), len(b))
    x = _limbs(a, bound.digit_count(a_bits, width), width)
    y = x if np.array_equal(a, b) else _limbs(b, bound.digit_count(b_bits, width), width)
    sums = convolve_limbs(x, y)
    del x, y
    prime, point = residues.random_prime(), residues.random_point()
    product, check = np.empty((2, len(sums[0])), np.int64)
    for start in range(0, len(product), _BLOCK):
        block = slice(start, start + _BLOCK)
        limbs = [np.rint(entries[block]).astype(np.int64) for entries in sums]
        product[block], check[block] = (_join(limbs, width, m) for m in (modulus, prime))
    u, v, w = (residues.evaluate(words, point, prime) for words in (a, b, check))
    if u * v % prime != w:
        raise residues.InexactProduct
    return product


def _limbs(words: Words, count: int, width: int) -> list[NDArray[np.int32]]:
    """Balanced digits of every word, lowest first: none is larger than 2^(width - 1)."""
    limbs = np.empty((count, len(words)), np.int32)
    for start in range(0, len(words), _BLOCK):
        block = slice(start, start + _BLOCK)
        rest = words[block]
        for limb in limbs[:-1]:
            higher = (rest + (1 << width - 1)) >> width
            limb[block], rest = rest - (higher << width), higher
        limbs[-1, block] = rest
    return list(limbs)


def _join(limbs: list[Words], width: int, modulus: int | None) -> Words:
    """Horner's rule at 2^width. With no modulus, it may wrap on the way to a total that fits."""
    total = np.zeros_like(limbs[0])
    for limb in reversed(limbs):
        total <<= width
        total += limb
        if modulus is not None:
            total = residues.reduce(total, modulus)
    return total


def by_rows(
    a: Sequence[int], b: Sequence[int], modulus: int | None, multiply: Callable[[int, int], int]
) -> list[int]:
    """Add up a multiple of the longer list for each entry of the shorter."""
    short, long = sorted((a, b), key=len)
    product = [0] * (len(a) + len(b) - 1)
    for i, c in enumerate(short):
        times = multiply if c.bit_length() >= cutoffs.SHORTEST_TRANSFORM else operator.mul
        row = slice(i, i + len(long))
        product[row] = map(operator.add, product[row], map(times, repeat(c), long))
    return product if modulus is None else [c % modulus for c in product]


def by_substitution(
    a: Sequence[int], b: Sequence[int], modulus: int | None, multiply: Callable[[int, int], int]
) -> list[int]:
    """Kronecker's substitution: evaluate at a power of two so large that no coefficients meet."""
    if modulus is not None:
        a, b = [c % modulus for c in a], [c % modulus for c in b]
    a_bits, b_bits = (max(max(c), -min(c)).bit_length() for c in (a, b))
    size = (a_bits + b_bits + min(len(a), len(b)).bit_length()) // 8 + 1
    half = 1 << 8 * size - 1

    def bias(count: int) -> int:
        """What makes every field positive, so that none borrows from the next."""
        return int.from_bytes(half.to_bytes(size, "little") * count, "little")

    def pack(coefficients: Sequence[int]) -> int:
        fields = b"".join([(c + half).to_bytes(size, "little") for c in coefficients])
        return int.from_bytes(fields, "little") - bias(len(coefficients))

    length = len(a) + len(b) - 1
    data = (multiply(pack(a), pack(b)) + bias(length)).to_bytes(length * size, "little")
    fields = np.frombuffer(data, f"V{size}").tolist()
    product = [int.from_bytes(field, "little") - half for field in fields]
    return product if modulus is None else [c % modulus for c in product]


def _multiply(a: int, b: int, fallback: bool) -> int:
    if cutoffs.transform_pays(a, b):
        return integers.multiply(a, b, fallback=fallback)
    return a * b
