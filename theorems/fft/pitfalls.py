"""Transforms with one mistake each."""

from typing import Any

from algorithms.fft import fft, fft_2n, inverse_fft
from theorems.fft.references import definition, root
from verify import Claim, Goal, agrees, elements

u, w = elements("u w")


def joined(even: list[Any], odd: list[Any], w: Any) -> list[Any]:
    """The butterflies of one level."""
    twisted = [w**k * entry for k, entry in enumerate(odd)]
    pairs = list(zip(even, twisted, strict=True))
    return [e + t for e, t in pairs] + [e - t for e, t in pairs]


def inverts(variant: Any, n: int) -> Goal:
    return agrees(variant, inverse_fft, elements(f"y:{n}"), w, u, given=root(w, n) & (n * u == 1))


forward_subcalls = Claim(
    "pitfall.inverse-forward-subcalls",
    "To invert, conjugate the top twiddles and call the forward FFT below. That works for n ≤ 4; "
    "in truth every level needs 1/ω.",
    corrects="fft.inversion",
)


def inverse_with_forward_subcalls(y: list[Any], w: Any, inverse_n: Any) -> list[Any]:
    halves = fft(y[0::2], w**2), fft(y[1::2], w**2)
    return [inverse_n * entry for entry in joined(*halves, w ** (len(y) - 1))]


@forward_subcalls.proof("n = 8, in every commutative ring")
def at_length_eight() -> Goal:
    return inverts(inverse_with_forward_subcalls, 8)


scale_each_level = Claim(
    "pitfall.inverse-scale-each-level",
    "To invert, divide by the current length at each level. In truth: by n once, or by 2 a level.",
    corrects="fft.inversion",
)


def inverse_scaled_at_each_level(y: list[Any], w: Any, inverse_n: Any) -> list[Any]:
    if len(y) == 1:
        return y
    even = inverse_scaled_at_each_level(y[0::2], w**2, 2 * inverse_n)
    odd = inverse_scaled_at_each_level(y[1::2], w**2, 2 * inverse_n)
    return [inverse_n * entry for entry in joined(even, odd, w ** (len(y) - 1))]


@scale_each_level.proof("n = 4, in every commutative ring")
def at_length_four() -> Goal:
    return inverts(inverse_scaled_at_each_level, 4)


unscaled = Claim(
    "pitfall.inverse-unscaled",
    "The transform with 1/ω is the inverse. In truth it is n times the inverse.",
    corrects="fft.inversion",
)


def inverse_unscaled(y: list[Any], w: Any, inverse_n: Any) -> list[Any]:
    return fft(y, w ** (len(y) - 1))


@unscaled.proof("n = 2, in every commutative ring")
def at_length_two() -> Goal:
    return inverts(inverse_unscaled, 2)


twiddle_order = Claim(
    "pitfall.twiddle-order",
    "The 2n-point FFT of n coefficients takes n-th roots as twiddles. In truth: 2n-th roots.",
    corrects="fft.correct",
)


def fft_2n_with_nth_roots(a: list[Any], w: Any) -> list[Any]:
    return joined(fft_2n(a[0::2], w**2), fft_2n(a[1::2], w**2), w**2)


@twiddle_order.proof("2 coefficients at 4 points, in every commutative ring")
def at_four_points() -> Goal:
    return agrees(fft_2n_with_nth_roots, fft_2n, elements("a:2"), w, given=root(w, 4))


butterfly_index = Claim(
    "pitfall.butterfly-index",
    "The minus branch of butterfly k gives A(ω^(k+n)). In truth it gives A(ω^(k+n/2)).",
    math=r"E_k - \omega^k O_k = A(\omega^{k+n})",
    corrects="fft.correct",
)


def minus_branches(a: list[Any], w: Any) -> list[Any]:
    return fft(a, w)[len(a) // 2 :]


def values_a_turn_later(a: list[Any], w: Any) -> list[Any]:
    return [definition(a, w)[(k + len(a)) % len(a)] for k in range(len(a) // 2)]


@butterfly_index.proof("n = 2, in every commutative ring")
def in_one_butterfly() -> Goal:
    return agrees(minus_branches, values_a_turn_later, elements("a:2"), w, given=root(w, 2))
