"""What the transforms cost."""

from collections.abc import Iterator
from typing import Self

from algorithms.fft import cyclic_convolution, fft, inverse_fft, iterative_fft
from theorems.fft.references import powers_of_two
from verify import Claim, Plot, Proof, costs, expect

TWIDDLES = costs.Recurrence(calls=2, shrink=2, slope=1, base=0)
SUMS = costs.Recurrence(calls=2, shrink=2, slope=2, base=0)

cost = Claim(
    "fft.cost",
    "A transform takes (n/2)·lg n twiddle products and n·lg n sums. So do its inverse and, three "
    "times over, a product, but for Θ(n) more.",
    math=r"T(n) = 2T(n/2) + \tfrac{3}{2} n = \tfrac{3}{2} n \lg n",
    hypotheses="n is a power of 2; the powers of ω are at hand",
    about=[fft, iterative_fft],
)


class Root(costs.Counted):
    """A constant whose powers come from a table."""

    def __pow__(self, exponent: int) -> Self:
        return self


@cost.proof("the recurrences for products and for sums, at every power of two n", all_sizes=True)
def closed_forms() -> Iterator[Proof]:
    yield TWIDDLES.proof("k*2**k/2")
    yield SUMS.proof("k*2**k")


@cost.test("the code's counts against the recurrences, at n = 1, 2, 4, .., {size}", size=256)
def counts(size: int) -> Plot:
    w = Root(is_constant=True)
    for n in powers_of_two(size):
        a = costs.unknowns(n)
        once = costs.Operations(sums=SUMS(n), scalings=TWIDDLES(n))
        inverse = costs.Operations(sums=SUMS(n), scalings=TWIDDLES(n) + n)
        product = costs.Operations(sums=3 * SUMS(n), scalings=3 * TWIDDLES(n) + n, products=n)
        expect(costs.count_operations, (iterative_fft, a, w), once)
        expect(costs.count_operations, (fft, a, w), once)
        expect(costs.count_operations, (inverse_fft, a, w, w), inverse)
        expect(costs.count_operations, (cyclic_convolution, a, a, w, w), product)
    return costs.match_counts(
        lambda n: costs.count_operations(fft, costs.unknowns(n), w).total,
        lambda n: TWIDDLES(n) + SUMS(n),
        powers_of_two(size, 2),
        "ring operations",
        "(3/2) n lg n",
    )
