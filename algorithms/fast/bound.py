"""How wrong a floating-point convolution can be, and hence how wide its digits may be.

Let ε = 2^-53. A *step* is a level of butterflies or a multiplication by roots of unity. It is
assumed to have a relative error of at most δ = 6ε: ε for a sum, √5·ε for a complex product, and the
rest for the error in the root. After s steps in all, each entry of the convolution of a, b is off
by at most ‖a‖·‖b‖·((1 + δ)^s - 1), in Euclidean norms (Percival, Math. Comp. 72, 2003). That is
at most ‖a‖·‖b‖·sδ/(1 - sδ), the form used here. All of this is integer arithmetic.
"""

from math import isqrt

UNIT = 2**53  # 1/ε
STEP_ERROR = 6  # δ/ε
WIDEST = 24  # A digit and the bit below it must lie within four bytes.


def steps(length: int, products: int = 1) -> int:
    """The steps of a convolution with `length` entries, in which `products` spectra are summed."""
    # The matrix has at most max(length, 8) entries. Its columns and rows together round up to one
    # more level than that takes. A weight and a twiddle, itself a product of two roots, add three.
    levels = max(length, 8).bit_length() + 4
    return 3 * levels + products + 1


def rounds_exactly(norms: int, steps: int) -> bool:
    """Is the error below 1/2, if ‖a‖·‖b‖ (summed over the products) is at most `norms`?"""
    return 2 * norms * steps * STEP_ERROR < UNIT - steps * STEP_ERROR


def is_safe(width: int, m: int, n: int, products: int = 1) -> bool:
    """May m digits be convolved with n digits, if each is as large as 2^(width - 1)?"""
    norms = products * (isqrt(m * n) + 1) * 4 ** (width - 1)
    return rounds_exactly(norms, steps(m + n - 1, products))


def digit_count(bits: int, width: int) -> int:
    """How many balanced digits a number takes, if its size is below 2^bits."""
    return bits // width + 1


def digit_width(a_bits: int, b_bits: int) -> int:
    """The widest digits with which two integers of these lengths multiply exactly."""
    return next(
        width
        for width in range(WIDEST, 0, -1)
        if is_safe(width, digit_count(a_bits, width), digit_count(b_bits, width))
    )


def limb_width(a_bits: int, b_bits: int, m: int, n: int) -> int:
    """The same for m and n coefficients of these sizes, each cut into limbs.

    Of the widths that need the fewest limbs, this is the narrowest.
    """

    def limbs(width: int) -> tuple[int, int]:
        return digit_count(a_bits, width), digit_count(b_bits, width)

    safe = [width for width in range(1, WIDEST + 1) if is_safe(width, m, n, min(limbs(width)))]
    return min(safe, key=lambda width: sum(limbs(width)))
