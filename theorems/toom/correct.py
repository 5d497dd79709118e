"""The recursion ends, and gives the product."""

import itertools
import operator
from collections.abc import Iterator
from functools import partial

from algorithms.polynomials import values_at
from algorithms.toom import Scheme, scheme_at, toom_integers, toom_polynomials, toom_scheme
from theorems.fft.references import schoolbook
from theorems.polynomials.products import combination
from theorems.polynomials.recursions import (
    larger,
    lengths,
    multiplies_polynomials,
    shifted_out,
    signs,
    size,
)
from theorems.polynomials.schoolbook import polynomials
from theorems.sqrt_split import signed_operands
from theorems.toom.interpolation import SLICES, schemes
from verify import (
    INT_SEQ,
    Claim,
    Goal,
    Proof,
    Recursion,
    Term,
    agrees,
    algebra,
    all_of,
    between,
    compare,
    ensures,
    expect,
    implies,
    instance,
    integers,
    library,
    prove,
    trace,
    unfold,
)

pow2 = library.pow2
a, b, cutoff, k, n = integers("a b cutoff k n")

operand_size = Claim(
    "toom.operand-size",
    "The value of k-bit slices at a point of −p..p has at most k + s bits.",
    math=r"|A(x)| \le (2^k - 1) \sum_{i \le p} p^i < 2^{k+s},"
    r" \quad s = \lfloor \lg((p+1) p^p) \rfloor",
    about=[values_at],
)


@operand_size.proof("slices of every width k, for p = 1 to {size}", size=5, deep=12, all_sizes=True)
def by_the_triangle_inequality(size: int) -> Iterator[Proof]:
    for p in range(1, size + 1):
        slices, top = integers(f"a:{p + 1}"), pow2(k) - 1
        run = trace(values_at, slices, list(range(-p, p + 1)))
        most, s = top * sum(p**i for i in range(p + 1)), ((p + 1) * p**p).bit_length() - 1
        bounded = (
            between(-most, run.value, most)
            & (most < (p + 1) * p**p * pow2(k))
            & (most < pow2(k + s))
        )
        facts = library.pow2_add(i=k, j=s), *(unfold(pow2(e)) for e in range(s + 1))
        yield prove(implies((k >= 0) & between(0, slices, top), run.safe & bounded), *facts)


correct = Claim(
    "toom.correct",
    "The recursion ends, and gives the product.",
    math=r"a \cdot b = \sum_j c_j 2^{jk}, \quad c = V^{-1} \left(A(x_i) B(x_i)\right)_i",
    hypotheses="the cut-off is at least 1 coefficient, or 3, 5, 9, 12 bits for 2, 3, 4, 5 slices "
    "(8 at 0..4)",
    about=[toom_integers, toom_polynomials],
)


def values_are_shorter(scheme: Scheme) -> Proof:
    """Above the cut-off, the largest value of slices of ⌈n/r⌉ bits has fewer than n bits."""
    count = len(scheme.evaluation[0])
    growth = max(sum(map(abs, row)) for row in scheme.evaluation)
    width, g = (n + count - 1) // count, growth.bit_length()
    return prove(
        implies(n > scheme.least_cutoff, growth * (pow2(width) - 1) < pow2(n - 1)),
        library.pow2_add(i=width, j=g),
        library.pow2_monotone(i=width + g, j=n - 1),
        library.pow2_positive(n=width),
        *(unfold(pow2(e)) for e in range(2 * g + 2)),
    )


def sliced(x: Term, width: Term, count: int) -> tuple[list[Term], Proof]:
    """The slices of x, and that they make it up if it has at most count·width bits."""
    rests = [x]
    for _ in range(count):
        rests.append(rests[-1] // pow2(width))
    slices = [rest % pow2(width) for rest in rests[:-1]]
    facts = [
        shifted_out(x=rest, i=(count - 1 - j) * width, k=width) for j, rest in enumerate(rests[:-1])
    ]
    given = (width >= 0) & between(0, x, pow2(count * width) - 1)
    steps = [
        rest == above * pow2(width) + low
        for rest, above, low in zip(rests, rests[1:], slices, strict=False)
    ]
    held = all_of([*steps, rests[-1] == 0])
    return slices, prove(
        implies(given, (x == joined(slices, width)) & between(0, slices, pow2(width) - 1)),
        prove(implies(given, held), *facts, unfold(pow2(0)), library.pow2_positive(n=width)),
        algebra(
            implies(held, x == joined(slices, width)), *(pow2(width) ** j for j in range(count + 1))
        ),
        library.pow2_positive(n=width),
    )


def joined(coefficients: list[Term], width: Term) -> Term:
    first, *rest = coefficients
    return joined(rest, width) * pow2(width) + first if rest else first


def multiplies_integers(scheme: Scheme) -> Proof:
    count, measure, given = (
        len(scheme.evaluation[0]),
        larger(size(a), size(b)),
        cutoff >= scheme.least_cutoff,
    )
    code = Recursion(toom_integers, a, b, scheme, cutoff, measure=measure, given=given)
    bits, longest = lengths(a, b)
    width = (bits + count - 1) // count
    (u, cut_a), (v, cut_b) = (sliced(size(x), width, count) for x in (a, b))
    results = code.results()
    values = [(combination(row, u), combination(row, v)) for row in scheme.evaluation]
    called = all_of(result == x * y for result, (x, y) in zip(results, values, strict=True))
    rows = list(zip(scheme.numerators, scheme.denominators, schoolbook(u, v), strict=True))
    quotients = [combination(row, results) // d for row, d, _ in rows]
    interpolated = all_of(q == c for q, (_, _, c) in zip(quotients, rows, strict=True))
    exact = [
        algebra(implies(called, combination(row, results) == d * c), *row) for row, d, c in rows
    ]
    whole = joined(quotients, width) == joined(u, width) * joined(v, width)
    splits = given & all_of(library.bit_length(size(x)) > cutoff for x in (a, b))
    top, shorter = pow2(width) - 1, pow2(bits - 1) - 1
    in_range = all_of(
        between(0, slices, top) & (size(x) == joined(slices, width))
        for x, slices in ((a, u), (b, v))
    )
    cut = prove(
        implies(splits, in_range),
        longest,
        cut_a,
        cut_b,
        library.pow2_monotone(i=bits, j=count * width),
    )
    bound = instance(values_are_shorter(scheme), n=bits)
    smaller = [
        prove(
            implies(
                in_range & (bits > scheme.least_cutoff), between(-shorter, list(pair), shorter)
            ),
            bound,
        )
        for pair in values
    ]
    shrinking = [
        prove(
            implies(splits, between(0, larger(size(x), size(y)), measure - 1)), cut, longest, fact
        )
        for (x, y), fact in zip(values, smaller, strict=True)
    ]
    return prove(
        implies(given, code.safe & (code.result == a * b)),
        *code.unfold(),
        cut,
        *shrinking,
        signs(),
        prove(implies(called, interpolated), *exact),
        algebra(implies(interpolated, whole), *(pow2(width) ** j for j in range(len(rows)))),
        induct=measure,
        at=code.calls,
        opaque=[
            *(q for q, (_, d, _) in zip(quotients, rows, strict=True) if d > 1),
            *u,
            *v,
            *(x for pair in values for x in pair),
        ],
    )


@correct.proof(f"all signed integers, at every safe cut-off, for {SLICES}", size=5, all_sizes=True)
def on_integers(size: int) -> Iterator[Proof]:
    """The values are shorter than the operands; by induction the calls give their products."""
    return map(multiplies_integers, schemes(size))


@correct.proof(
    "integer polynomials of all lengths, at every cut-off, for 2 to {size} slices",
    size=3,
    all_sizes=True,
)
def on_polynomials(size: int) -> Iterator[Proof]:
    for scheme in map(toom_scheme, range(2, size + 1)):
        yield multiplies_polynomials(toom_polynomials, INT_SEQ, scheme.evaluation, scheme)


@correct.proof(
    "integer polynomials of up to {size} coefficients, the second with 0 to 2 fewer, "
    "with 2 to 4 slices and the cut-off 1",
    size=6,
    deep=12,
)
def whole_runs(size: int) -> Iterator[Goal]:
    for count, p in itertools.product((2, 3, 4), range(1, size + 1)):
        for q in range(max(1, p - 2), p + 1):
            operands = integers(f"a:{p}"), integers(f"b:{q}")
            yield agrees(
                partial(toom_polynomials, scheme=toom_scheme(count), cutoff=1),
                schoolbook,
                *operands,
            )


@correct.test(
    "2 to 6 slices, on up to 30 coefficients and 600 bits, recursing to the least cut-off"
)
def against_python() -> None:
    for scheme in schemes(6):
        least = scheme.least_cutoff
        compare(lambda a, b, s=scheme: toom_polynomials(a, b, s, 2), schoolbook, polynomials(30), 4)
        compare(
            lambda a, b, s=scheme: toom_integers(a, b, s, s.least_cutoff),
            operator.mul,
            signed_operands(600),
            6,
        )
        for bits in range(least + 3):
            expect(toom_integers, (2**bits - 1, 1 - 2**bits, scheme, least), -((2**bits - 1) ** 2))
        expect(toom_integers, (1, 1, scheme, least - 1), ValueError)
    expect(lambda: [scheme.least_cutoff for scheme in schemes(5)], (), [3, 5, 9, 12, 8])
    expect(lambda points: scheme_at(points).least_cutoff, ((0, 1, 1000),), 21)
    expect(toom_polynomials, ([1], [1], toom_scheme(2), 0), ValueError)
    expect(toom_polynomials, ([0.5, 1, 2], [4, 2, 1], toom_scheme(3), 1), [2, 5, 10.5, 5, 2])


base_case = Claim(
    "pitfall.toom-base-case",
    "Toom needs no base case beyond one bit. In truth Toom-3 on 2 × 2 calls itself on 2 × 2: cut "
    "off at 3, 5, 9, 12 bits for 2, 3, 4, 5 slices.",
    corrects="toom.correct",
)


def operands_handed_down(x: int) -> list[int]:
    return values_at([x & 1, x >> 1 & 1, x >> 2], [-2, -1, 0, 1, 2])


def are_smaller(values: list[int], x: int) -> bool:
    return all(abs(value) < x for value in values)


@base_case.proof("Toom-3 hands down smaller operands, for those of 2 or 3 bits")
def never_smaller() -> Goal:
    return ensures(operands_handed_down, are_smaller, a, given=between(2, a, 7))
