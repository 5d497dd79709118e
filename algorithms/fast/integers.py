"""The product of two large integers, as a convolution of their digits."""

import numpy as np
from numpy.typing import NDArray

from algorithms.fast import bound, residues
from algorithms.fast.transform import Floats, convolve_limbs

_WORD = 32
_MASK = 2**_WORD - 1
_BLOCK = 1000 * _WORD  # Coefficients handled at a time.
_PASSES = 4  # Two bring every carry down to ±1, and two more nearly always finish.


def multiply(a: int, b: int, *, fallback: bool = True) -> int:
    """a·b in O(n log n) floating-point operations.

    The result is checked modulo a random prime. If that fails, Python's own product is returned;
    with `fallback` off, `InexactProduct` is raised.
    """
    width = bound.digit_width(a.bit_length(), b.bit_length())
    x = [balanced_digits(abs(a), width)]
    y = x if a == b else [balanced_digits(abs(b), width)]
    size = evaluate(convolve_limbs(x, y)[0], width)
    product = -size if (a < 0) != (b < 0) else size
    prime = residues.random_prime()
    if (a % prime) * (b % prime) % prime == product % prime:
        return product
    residues.report_failure(fallback)
    return a * b


def balanced_digits(number: int, width: int) -> NDArray[np.int32]:
    """Digits of size at most 2^(width - 1), lowest first, of a number that is not negative.

    This is Booth's recoding, which has no carries: read each field as signed, and add the bit
    below it.
    """
    count = bound.digit_count(number.bit_length(), width)
    groups = -(-count // 8)  # Eight digits fill `width` bytes.
    data = b"\0" + number.to_bytes(groups * width + 4, "little")
    digits = np.empty((groups, 8), np.int32)
    for k in range(8):
        offset, shift = divmod(8 + k * width - 1, 8)
        windows = np.ndarray(groups, "<i4", data, offset, (width,))
        np.left_shift(windows, 31 - width - shift, out=digits[:, k])
    digits >>= 31 - width
    digits += 1
    digits >>= 1
    return digits.reshape(-1)[:count]


def evaluate(coefficients: Floats, width: int) -> int:
    """Round the coefficients and evaluate them at 2^width, a block at a time."""
    words, pending, carry = [], [], 0
    for start in range(0, len(coefficients), _BLOCK):
        sums = _gather(np.rint(coefficients[start : start + _BLOCK]), width)
        sums[0] += carry
        carries = sums[:-1] >> _WORD
        for _ in range(_PASSES):
            sums[:-1] &= _MASK
            sums[1:] += carries
            carries = sums[:-1] >> _WORD
            if not carries.any():
                break
        words.append(sums[:-1].astype("<u4"))
        pending.append(carries.astype(np.int8))
        carry = int(sums[-1])
    data = b"".join([*(block.data for block in words), carry.to_bytes(8, "little", signed=True)])
    total = int.from_bytes(data, "little", signed=True)
    if any(carries.any() for carries in pending):  # Rare: a carry of ±1 has a long way to run.
        rest = np.concatenate(pending)
        up, down = ((rest == sign).astype("<u4").tobytes() for sign in (1, -1))
        total += (int.from_bytes(up, "little") - int.from_bytes(down, "little")) << _WORD
    return total


def _gather(coefficients: Floats, width: int) -> NDArray[np.int64]:
    """The same value in base 2^32, with signed words that have not been carried."""
    if excess := len(coefficients) % _WORD:
        coefficients = np.concatenate((coefficients, np.zeros(_WORD - excess)))
    # Every 32 coefficients fill `width` words, so each column has one shift and one place.
    columns = coefficients.reshape(-1, _WORD).T.astype(np.int64, order="C")
    places, shifts = np.divmod(np.arange(_WORD) * width, _WORD)
    high = columns >> (_WORD - shifts[:, None])
    columns <<= shifts[:, None]
    columns &= _MASK
    sums = np.zeros((width + 1, columns.shape[1]), np.int64)
    rows = list(sums)
    for place, lower, upper in zip(places.tolist(), columns, high, strict=True):
        rows[place] += lower
        rows[place + 1] += upper
    words = np.append(sums[:-1].T, 0)
    words[width::width] += sums[-1]
    return words
