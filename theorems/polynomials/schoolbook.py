"""The schoolbook product and Horner's rule."""

import itertools
from collections.abc import Iterator
from typing import Any

from algorithms.polynomials import convolution, horner
from theorems.fft.references import schoolbook
from theorems.polynomials import values
from theorems.polynomials.products import (
    cauchy,
    degree,
    empty_rows,
    factors,
    is_product,
    product,
    window,
)
from verify import (
    INT_SEQ,
    RING_SEQ,
    Claim,
    Goal,
    Plot,
    Proof,
    Recursion,
    agrees,
    between,
    compare,
    costs,
    elements,
    expect,
    holds,
    implies,
    instance,
    integers,
    ite,
    library,
    prove,
    sequence,
    symbolic_list,
    trace_loops,
    unfold,
)

m, n, rows, t = integers("m n rows t")
(x,) = elements("x")
EVERY = "every length, in every commutative ring"


def polynomials(longest: int, count: int = 2) -> Any:
    """A strategy: nonempty lists of signed coefficients, half of them long."""
    from hypothesis import strategies

    entries = strategies.integers(-(2**70), 2**70)
    one = strategies.lists(entries, min_size=1, max_size=longest)
    return strategies.tuples(
        *[one | strategies.lists(entries, min_size=longest // 2, max_size=longest)] * count
    )


product_formula = Claim(
    "poly.convolution",
    "The coefficients of a product are the convolution of those of its factors; each sum need run "
    "only over the indices that both factors have.",
    math=r"c_t = \sum_{i = \max(0, t-d)}^{\min(t, d)} a_i b_{t-i}",
    about=[convolution],
)


def convolves(sort: str) -> tuple[Recursion, Proof]:
    """`convolution` as a kernel definition, and that it gives the product."""
    a, b = factors(sort)
    given = (m >= 0) & (n >= 0)
    code = Recursion(
        convolution, symbolic_list(a, m), symbolic_list(b, n), measure=m, gives=sort, given=given
    )
    steps = code.unfold(t)
    (whole,) = library.totals(steps[-1].statement)
    low, high = ite(t - n + 1 > 0, t - n + 1, 0), ite(t + 1 < m, t + 1, m)
    first, second = window(a, 0, m), window(b, 0, n)
    part, wanted = whole.value(whole.args[0], rows), cauchy(first, second, t, low + rows)
    row_by_row = prove(
        implies((n >= 1) & between(0, rows, high - low), part == wanted),
        *map(unfold, (part, wanted, cauchy(first, second, t, 0))),
        empty_rows(sort, a=first, start=0, rows=low),
        induct=rows,
        at=[{rows: rows - 1}],
    )
    facts = instance(row_by_row, rows=high - low), empty_rows(sort, a=first, start=high, rows=m)
    return code, prove(
        implies(given, code.safe & is_product(code.result, sort)), *steps, *facts, degree(sort)
    )


@product_formula.proof(EVERY, all_sizes=True)
def by_rows() -> Iterator[Goal | Proof]:
    """The rows that the code leaves out are 0. And these coefficients have the value A(x)·B(x)."""
    yield convolves(RING_SEQ)[1]
    yield values.value_of_product()


@product_formula.proof("all lengths up to {size}, in every commutative ring", size=6, deep=16)
def by_expansion(size: int) -> Iterator[Goal]:
    for p, q in itertools.product(range(1, size + 1), repeat=2):
        yield agrees(convolution, schoolbook, elements(f"a:{p}"), elements(f"b:{q}"))


@product_formula.test("up to 30 signed coefficients; the empty list")
def against_a_double_loop() -> None:
    compare(convolution, schoolbook, polynomials(30), 20)
    expect(convolution, ([], [1, 2]), [])
    expect(convolution, ([1, 2], []), [])


horners_rule = Claim(
    "poly.horner",
    "Horner's rule gives a value from n coefficients in n − 1 products and n − 1 sums.",
    math=r"A(x) = a_0 + x(a_1 + x(a_2 + \cdots))",
    about=[horner],
)


@horners_rule.proof(f"the value and the n − 1 rounds, at {EVERY}", all_sizes=True)
def by_an_invariant() -> Goal:
    a, _ = factors(RING_SEQ)
    measure = [lambda v: n - v["rounds"]]
    run, (loop,) = trace_loops(horner, symbolic_list(a, n), x, measures=measure, given=n >= 1)
    held = values.partial(a, n - 1 - loop["rounds"], n, x)
    kept = loop.keeps(
        between(0, loop["rounds"], n - 1) & (loop["value"] == held), unfold(loop.next(held))
    )
    right = (run.value == values.value(a, n, x)) & (loop.last(loop["rounds"]) == n - 1)
    facts = (
        kept,
        unfold(loop.first(held)),
        unfold(values.partial(a, n, n, x)),
        values.horner_value(),
    )
    return holds(prove(implies(n >= 1, run.safe & right), *facts), {n: 1})


@horners_rule.test("the counts for n = 1 to 32; the values of small cases")
def counted() -> None:
    for length in range(1, 33):
        arguments = horner, costs.unknowns(length), costs.Counted()
        expect(
            costs.count_operations,
            arguments,
            costs.Operations(sums=length - 1, products=length - 1),
        )
        expect(horner, (list(range(length - 1)), 3), sum(i * 3**i for i in range(length - 1)))


even_odd = Claim(
    "poly.even-odd",
    "The values at x and −x share the values of the even and the odd part at x².",
    math=r"A(\pm x) = A_\text{even}(x^2) \pm x A_\text{odd}(x^2)",
)


@even_odd.proof(EVERY, all_sizes=True)
def two_terms_at_a_time() -> Iterator[Proof]:
    a, _ = factors(RING_SEQ)
    even, odd = values.halves()
    yield values.even_odd()
    yield prove(values.value(a, 2 * n, -x) == even - x * odd, values.even_odd(x=-x))


bound = Claim(
    "poly.coefficient-bound",
    "If coefficients are at most p and q in size, those of the product are at most pq times the "
    "shorter length.",
    math=r"|c_t| \le pq(u + 1)",
    hypotheses="the coefficients are integers; u is the smaller degree",
)


@bound.proof("every pair of lengths", all_sizes=True)
def by_counting_rows() -> Proof:
    """At most min(m, n) rows are not 0. Clamping makes any sequence one that meets the bound."""
    p, q, u, v = integers("p q u v")
    a, b = (
        sequence(lambda i, s=s, most=most: ite(s[i] > most, most, ite(s[i] < -most, -most, s[i])))  # type: ignore[misc]
        for s, most in zip(factors(INT_SEQ), (p, q), strict=True)
    )
    one = prove(implies(between(-p, u, p) & between(-q, v, q), between(-(p * q), u * v, p * q)))
    first, second = window(a, 0, m), window(b, 0, n)
    partial, given = cauchy(first, second, t, rows), (p >= 0) & (q >= 0) & (m >= 0) & (n >= 0)
    low, high = ite(t - n + 1 > 0, t - n + 1, 0), ite(rows < t + 1, rows, t + 1)
    count = ite(high > low, high - low, 0)
    so_far = prove(
        implies(given, between(-(p * q * count), partial, p * q * count)),
        unfold(partial),
        instance(one, u=first[rows - 1], v=second[t - (rows - 1)]),
        induct=rows,
        at=[{rows: rows - 1}],
    )
    most = p * q * ite(m < n, m, n)
    return prove(
        implies(given, between(-most, product(a, m, b, n, t), most)), instance(so_far, rows=m)
    )


naive = Claim(
    "cost.naive-product",
    "The schoolbook product of length n takes n² products. So does halving into four products.",
    math=r"T(n) = 4T(n/2) + \Theta(n) = \Theta(n^2)",
    about=[convolution],
)


@naive.proof("the products and the sums of four-product halving, at every n = 2^k", all_sizes=True)
def halving_gains_nothing() -> Iterator[Proof]:
    yield costs.Recurrence(calls=4, shrink=2).proof("4**k")
    yield costs.Recurrence(calls=4, shrink=2, slope=2).proof("2*4**k - 2**k")


@naive.test("the code's products, at n = 1, 2, 4, .., 64")
def squares() -> Plot:
    def products(n: int) -> int:
        return costs.count_operations(convolution, costs.unknowns(n), costs.unknowns(n)).products

    return costs.match_counts(products, lambda n: n * n, [2**e for e in range(7)], "products", "n²")


decimal = Claim(
    "example.decimal-product",
    "2301 × 1095 is (1, 0, 3, 2) * (5, 9, 0, 1) = (5, 9, 15, 38, 18, 3, 2), at 10: 2519595.",
    about=[convolution, horner],
)


@decimal.test("the coefficients and their value")
def in_base_ten() -> None:
    expect(convolution, ([1, 0, 3, 2], [5, 9, 0, 1]), [5, 9, 15, 38, 18, 3, 2])
    expect(horner, ([5, 9, 15, 38, 18, 3, 2], 10), 2301 * 1095)


low_pass = Claim(
    "example.filter",
    "The response (1, 1) passes the constant signal (1, 1, 1, 1) and stops (1, −1, 1, −1).",
    about=[convolution],
)


@low_pass.test("both signals")
def two_signals() -> None:
    expect(convolution, ([1, 1], [1, 1, 1, 1]), [1, 2, 2, 2, 1])
    expect(convolution, ([1, 1], [1, -1, 1, -1]), [1, 0, 0, 0, -1])
