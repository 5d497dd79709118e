"""What the proofs of Karatsuba and Toom-Cook share: one step of the recursion, on slices."""

from collections.abc import Callable, Sequence
from typing import Any

from algorithms.polynomials import convolution
from theorems.polynomials.products import (
    bilinear,
    by_slices,
    degree,
    factors,
    product,
    product_length,
)
from theorems.polynomials.schoolbook import convolves
from verify import (
    Proof,
    Recursion,
    Term,
    between,
    implies,
    instance,
    integers,
    ite,
    lemma,
    library,
    prove,
    symbolic_list,
)

pow2, bit_length = library.pow2, library.bit_length
cutoff, i, k, m, n, t, x = integers("cutoff i k m n t x")


def multiplies_polynomials(
    function: Callable[..., Any],
    sort: str,
    weights: Sequence[Sequence[int]],
    *options: Any,
) -> Proof:
    """The function's calls multiply these combinations of the slices; it gives the product.

    By induction each call gives a bilinear form in the products of the slices. What the step
    makes of them is then compared with the sum of those products, each in its place.
    """
    (a, b), count = factors(sort), len(weights[0])
    base, base_case = convolves(sort)
    given = (m >= 0) & (n >= 0) & (cutoff >= 1)
    operands = symbolic_list(a, m), symbolic_list(b, n)
    code = Recursion(
        function,
        *operands,
        *options,
        cutoff,
        measure=m + n,
        gives=sort,
        given=given,
        stand_ins={convolution: base.stand_in},
    )
    size = (larger(m, n) + count - 1) // count
    splits = given & (m > cutoff) & (n > cutoff)
    places = [t - j * size for j in range(2 * count - 1)]
    forms = [
        bilinear(call, row, size, splits) for call, row in zip(code.calls, weights, strict=True)
    ]
    entry = ite(between(0, t, code.result.length - 1), code.result.entry(t), 0)
    right = (code.result.length == product_length(m, n)) & (entry == product(a, m, b, n, t))
    return prove(
        implies(given, code.safe & right),
        *code.unfold(t),
        base_case,
        degree(sort),
        by_slices(sort, count, k=size),
        *(instance(form, t=place) for form in forms for place in places),
        induct=m + n,
        at=[{**call, t: place} for call in code.calls for place in places],
    )


def size(x: Term) -> Term:
    return ite(x >= 0, x, -x)


def larger(x: Term, y: Term) -> Term:
    return ite(y <= x, x, y)


@lemma
def signs() -> Proof:
    a, b = integers("a b")
    return prove(a * b == ite((a < 0) == (b < 0), size(a) * size(b), -(size(a) * size(b))))


@lemma
def shifted_out() -> Proof:
    """A number of i + k bits has i left when its low k are shifted out."""
    given = (i >= 0) & (k >= 0) & between(0, x, pow2(i + k) - 1)
    facts = library.pow2_add(i=i, j=k), library.pow2_positive(n=k)
    return prove(implies(given, between(0, x // pow2(k), pow2(i) - 1)), *facts)


def lengths(a: Term, b: Term) -> tuple[Term, Proof]:
    """The longer bit length n, and that the larger size lies in [2^(n−1), 2^n)."""
    p, q = bit_length(size(a)), bit_length(size(b))
    bits, most = larger(p, q), larger(size(a), size(b))
    facts = [library.bit_length_bounds(n=size(y)) for y in (a, b)]
    facts += [library.pow2_monotone(i=y, j=z) for y, z in ((p, q), (q, p))]
    return bits, prove(
        implies((p >= 1) & (q >= 1), between(pow2(bits - 1), most, pow2(bits) - 1)), *facts
    )
