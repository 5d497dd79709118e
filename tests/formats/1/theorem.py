"""A theorem of your own. Check it with: mulproof report --theorems examples/theorem.py"""

from verify import Claim, Goal, agrees, elements


def three_products(a: int, b: int, c: int, d: int) -> tuple[int, int]:
    shared = c * (a + b)
    return shared - b * (c + d), shared + a * (d - c)


def four_products(a: int, b: int, c: int, d: int) -> tuple[int, int]:
    return a * c - b * d, a * d + b * c


gauss = Claim("gauss.complex", "(a + bi)(c + di) takes three products.", about=[three_products])


@gauss.proof("all a, b, c and d, in every commutative ring", all_sizes=True)
def by_expansion() -> Goal:
    return agrees(three_products, four_products, *elements("a b c d"))
