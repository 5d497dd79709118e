"""The fast Fourier transform, over any ring with the root that it needs: Z_m, C, or symbols.

Throughout, the length n is a power of 2 and w^(n/2) = -1. The root may be any value that has
powers and multiplies ring elements, so that a twiddle can be a shift.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from algorithms.rings import R


def fft(a: Sequence[R], w: Any) -> list[R]:
    """The values of a polynomial at w^0, .., w^(n-1), by Cooley and Tukey's recursion.

    Takes (n/2) lg n twiddle products and n lg n sums.
    """
    n = len(a)
    if n == 1:
        return [a[0]]
    if n == 0 or n % 2 == 1:
        raise ValueError("the length must be a power of 2")
    even = fft(a[0::2], w**2)
    odd = fft(a[1::2], w**2)
    twisted = [w**k * odd[k] for k in range(n // 2)]
    plus = [even[k] + twisted[k] for k in range(n // 2)]
    minus = [even[k] - twisted[k] for k in range(n // 2)]
    return plus + minus


def fft_2n(a: Sequence[R], w: Any) -> list[R]:
    """The values of n coefficients at all 2n powers of w, where w^n = -1."""
    n = len(a)
    if n == 1:
        return [a[0], a[0]]
    if n == 0 or n % 2 == 1:
        raise ValueError("the length must be a power of 2")
    even = fft_2n(a[0::2], w**2)
    odd = fft_2n(a[1::2], w**2)
    twisted = [w**k * odd[k] for k in range(n)]
    return [even[k] + twisted[k] for k in range(n)] + [even[k] - twisted[k] for k in range(n)]


def bit_reversed(a: Sequence[R]) -> list[R]:
    """Entry i moves to the index that has its lg n bits reversed."""
    order = [0]
    while len(order) < len(a):
        order = [2 * i for i in order] + [2 * i + 1 for i in order]
    if len(order) != len(a):
        raise ValueError("the length must be a power of 2")
    return [a[i] for i in order]


def butterflies(y: list[R], length: int, z: Any) -> None:
    """One layer, in place: join the two halves of each block, with z a root of order `length`."""
    half = length // 2
    for j in range(half):
        twiddle = z**j
        for i in range(j, len(y), length):
            u, v = y[i], twiddle * y[i + half]
            y[i], y[i + half] = u + v, u - v


def iterative_fft(a: Sequence[R], w: Any) -> list[R]:
    """The same values as `fft`, at the same cost, from the bottom up."""
    y = bit_reversed(a)
    length = 2
    while length <= len(y):
        butterflies(y, length, w ** (len(y) // length))
        length *= 2
    return y


def inverse_fft(y: Sequence[R], w: Any, inverse_n: Any) -> list[R]:
    """The coefficients from the values, given 1/n: a transform with 1/w = w^(n-1), scaled once."""
    return [inverse_n * entry for entry in fft(y, w ** (len(y) - 1))]


def iterative_inverse_fft(y: Sequence[R], w: Any, inverse_n: Any) -> list[R]:
    """The same coefficients as `inverse_fft`, from the bottom up."""
    return [inverse_n * entry for entry in iterative_fft(y, w ** (len(y) - 1))]


def cyclic_convolution(
    a: Sequence[R],
    b: Sequence[R],
    w: Any,
    inverse_n: Any,
    multiply: Callable[[R, R], R] = operator.mul,
) -> list[R]:
    """The product mod x^n - 1 of two polynomials of n coefficients.

    Takes three transforms and n calls of `multiply`.
    """
    a_values, b_values = fft(a, w), fft(b, w)
    products = [multiply(a_values[k], b_values[k]) for k in range(len(a))]
    return inverse_fft(products, w, inverse_n)


def transform_length(a_length: int, b_length: int) -> int:
    """The least power of two, 2 or more, that is above the degree of the product."""
    return max(2, 1 << (a_length + b_length - 2).bit_length())


def fft_product(a: Sequence[R], b: Sequence[R], w: Any, inverse_n: Any) -> list[R]:
    """The product of two nonempty polynomials, with n = transform_length(len(a), len(b)).

    Takes Θ(n log n) ring operations.
    """
    n, zero = transform_length(len(a), len(b)), a[0] * 0
    a_padded = list(a) + [zero] * (n - len(a))
    b_padded = list(b) + [zero] * (n - len(b))
    return cyclic_convolution(a_padded, b_padded, w, inverse_n)[: len(a) + len(b) - 1]
