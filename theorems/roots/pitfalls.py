"""Conditions on a root that look sufficient and are not, and a slip in the proof."""

from typing import Any

from algorithms.fft import fft
from algorithms.roots import power_sum
from verify import (
    Claim,
    Goal,
    Proof,
    agrees,
    all_of,
    between,
    elements,
    ensures,
    exhaust,
    implies,
    integers,
    prove,
)

w, x, y = integers("w x y")

principal_sign = Claim(
    "pitfall.principal-sign",
    "For n = 2^k, p = 2^u·odd, s = 2^(k−u−1) and r = j mod s, ω^(jp) is (−1)^j·ω^(rp). In truth "
    "the sign is (−1)^((j−r)/s).",
    math=r"\omega^{jp} = (-1)^j \omega^{rp}",
    corrects="roots.principal",
)


def signed_by_j(w: Any, j: int) -> Any:
    return (-1) ** j * w ** (j % 2)


def plain_power(w: Any, j: int) -> Any:
    return w**j


@principal_sign.proof("n = 4, p = 1 and j = 2, in every commutative ring")
def at_the_second_power() -> Goal:
    (root,) = elements("w")
    return agrees(signed_by_j, plain_power, root, 2, given=root**2 == -1)


power_of_two = Claim(
    "pitfall.power-of-two",
    "ω^(n/2) = −1 makes ω principal for any even n. In truth n must be a power of 2.",
    math=r"\omega^3 = -1 \implies \sum_{j<6} \omega^{2j} = 0",
    corrects="roots.principal",
)


def is_zero(total: int, *arguments: int) -> bool:
    return total == 0


@power_of_two.proof("n = 6 and p = 2, over the integers")
def at_length_six() -> Goal:
    return ensures(power_sum, is_zero, w, 6, 2, given=w**3 == -1)


summation_order = Claim(
    "pitfall.summation-order",
    "A root of order n is enough for the summation lemma. In truth it must be principal, or lie "
    "in an integral domain.",
    math=r"\omega^2 = 1 \ne \omega \implies 1 + \omega = 0",
    corrects="roots.summation",
)


@summation_order.proof("n = 2, in Z_8")
def in_z8() -> Proof:
    return exhaust(implies(between(2, w, 7) & (w * w % 8 == 1), (1 + w) % 8 == 0))


length_not_unit = Claim(
    "pitfall.length-not-unit",
    "A principal root alone makes the transform invertible, and gives ω^(n/2) = −1. In truth n "
    "must be a unit too.",
    corrects="fft.inversion",
)


def transform_in_z4(a: list[int]) -> list[int]:
    return [entry % 4 for entry in fft(a, 3)]


def is_not_zero(values: list[int], a: list[int]) -> bool:
    return values[0] + values[1] > 0


@length_not_unit.proof("no nonzero pair in Z_4 transforms to zero, with the principal root 3")
def two_vectors_meet() -> Goal:
    return ensures(transform_in_z4, is_not_zero, [x, y], given=between(0, [x, y], 3) & (x + y > 0))


@length_not_unit.proof("every principal 4th root in Z_4 has the square −1")
def the_square_is_one() -> Proof:
    sums = (sum(w ** (j * p) for j in range(4)) % 4 == 0 for p in (1, 2, 3))
    principal = between(2, w, 3) & (w**4 % 4 == 1) & all_of(sums)
    return exhaust(implies(principal, w**2 % 4 == 3))


real_points = Claim(
    "pitfall.real-points",
    "Real points can be paired as ± at every level. In truth no two nonzero real squares are such "
    "a pair: from n = 4 up, use C or Z_m.",
    math=r"x^2 = -y^2 \text{ for the points } \pm x, \pm y",
    corrects="roots.halving",
)


@real_points.proof("the points ±x and ±y, for integers 0 < x < y")
def squares_are_positive() -> Proof:
    return prove(implies((x >= 1) & (x < y), x * x == -y * y))
