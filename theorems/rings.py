"""`Residue` is the ring Z_m."""

from algorithms.rings import Residue, residues
from verify import Claim, Goal, agrees, expect, integers

m, x, y = integers("m x y")

arithmetic = Claim(
    "rings.residues",
    "Sums, differences and products of residues are those of the integers, reduced mod m.",
    math=r"[x] \circ [y] = (x \circ y) \bmod m",
    hypotheses="m ≥ 1",
    about=[Residue.__add__, Residue.__sub__, Residue.__mul__, residues],
)


def on_residues(x: int, y: int, m: int) -> list[int]:
    a, b = Residue(x, m), Residue(y, m)
    results = [*residues([x], m), a + b, a - b, a * b, a + y, a - y, a * y, y + a, y * a]
    return [int(result) for result in results] + [result.modulus for result in results]


def on_integers(x: int, y: int, m: int) -> list[int]:
    return [z % m for z in (x, *[x + y, x - y, x * y] * 2, x + y, x * y)] + [m] * 9


@arithmetic.proof("every modulus and all operands", all_sizes=True)
def by_the_definition() -> Goal:
    return agrees(on_residues, on_integers, x, y, m, given=m >= 1)


@arithmetic.test("every quotient, and every power up to the fourth, in Z_7")
def quotients_and_powers() -> None:
    for a in range(7):
        for b in range(1, 7):
            expect(Residue.__truediv__, (Residue(a * b % 7, 7), Residue(b, 7)), Residue(a, 7))
        for exponent in range(5):
            expect(Residue.__pow__, (Residue(a, 7), exponent), Residue(a**exponent % 7, 7))
