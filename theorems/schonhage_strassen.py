"""Schönhage and Strassen's product mod 2^N + 1."""

import math
import operator
from collections.abc import Iterator
from typing import Any

from algorithms.fermat import FermatResidue
from algorithms.fft import cyclic_convolution
from algorithms.schonhage_strassen import (
    negacyclic_convolution,
    piece_count,
    schonhage_strassen,
    schonhage_strassen_multiply,
    schonhage_strassen_shape,
    signed_entry,
)
from algorithms.sqrt_split import join_blocks
from theorems.fft.convolution import convolves
from theorems.fft.references import powers_of_two, wrapped_product
from theorems.roots.lemmas import power_of_square, suits
from theorems.sqrt_split import signed_operands
from verify import (
    INT_SEQ,
    RING_SEQ,
    Claim,
    Goal,
    Plot,
    Proof,
    Term,
    agrees,
    algebra,
    between,
    compare,
    costs,
    elements,
    expect,
    frames,
    holds,
    implies,
    instance,
    integers,
    ite,
    lemma,
    library,
    prove,
    sequence,
    symbolic_list,
    trace,
    unfold,
    variable,
)

pow2, power, total = library.pow2, library.power, library.total
c, i, inner, k, m, n, width = integers("c i inner k m n width")
theta, u = elements("theta u")
a, b = variable("a", RING_SEQ), variable("b", RING_SEQ)

correct = Claim(
    "intmul.schonhage-strassen",
    "Cut both operands into K = 2^k pieces of M bits. Mod 2^N' + 1 the weighted transform gives "
    "their product mod x^K + 1, and each entry lies in a range that its residue determines.",
    math=r"-(K-1-j) \cdot 4^M \le c_j < (j+1) \cdot 4^M",
    hypotheses="N' ≥ 2M + k; K divides N and N'",
    about=[schonhage_strassen, negacyclic_convolution, signed_entry, schonhage_strassen_shape],
    rests_on=["fft.convolution", "fermat.arithmetic"],
)


def negacyclic(a: Term, b: Term, count: Term) -> Term:
    """The first `count` terms of entry i of the product mod x^n + 1."""
    return total(count, lambda j: ite(j <= i, a[j] * b[i - j], -(a[j] * b[i - j + n])))


def weighted(a: Term) -> Term:
    return sequence(lambda j: power(theta, j) * a[j])


@lemma
def unweighting() -> Proof:
    """A term that wraps around has the weight θ^(i+n) = -θ^i; any other has θ^i."""
    x, y, j = weighted(a), weighted(b), m - 1
    part = total(m, lambda j: x[j] * y[ite(j <= i, i - j, i - j + n)])
    given = (power(theta, n) == -1) & (i >= 0) & (i < n) & (m <= n)
    return prove(
        implies(given, part == power(theta, i) * negacyclic(a, b, m)),
        unfold(part),
        unfold(negacyclic(a, b, m)),
        library.power_add(x=theta, i=j, j=ite(j <= i, i - j, i - j + n)),
        library.power_add(x=theta, j=n),
        induct=m,
        at=[{m: m - 1}],
    )


@correct.proof(
    "the weighted transform, at every power of two K, in every commutative ring", all_sizes=True
)
def by_weighting() -> Goal:
    """θ² suits the length K, and θ^(2K−i) undoes the weight θ^i."""
    code, convolution = convolves()
    given = library.is_power_of_two(n) & (power(theta, n) == -1) & (u * n == 1)
    operands = symbolic_list(a, n), symbolic_list(b, n)
    run, _ = code.used_by(negacyclic_convolution, *operands, theta, u, given=n >= 1)
    right = implies((i >= 0) & (i < n), run.value.entry(i) == negacyclic(a, b, n))
    square = prove(
        implies(given, suits(theta * theta, n) & (n >= 1)),
        unfold(library.is_power_of_two(n)),
        power_of_square(w=theta, n=n // 2),
    )
    x, y, z, t = elements("x y z t")
    cancel = algebra(implies((x * y == 1) & (z == y * t), x * z == t), t, x)
    proof = prove(
        implies(given, run.safe & (run.value.length == n) & right),
        square,
        instance(convolution, a=weighted(a), b=weighted(b), w=theta * theta),
        unweighting(m=n),
        library.power_add(x=theta, i=2 * n - i, j=i),
        instance(
            cancel,
            x=power(theta, 2 * n - i),
            y=power(theta, i),
            z=run.value.entry(i).args[1],
            t=negacyclic(a, b, n),
        ),
        prove(
            implies(given & (n >= 1), power(theta, 2 * n) == 1),
            library.power_add(x=theta, i=n, j=n),
        ),
    )
    return holds(proof, {n: 4, theta: 2, u: 13}, 17)


@correct.proof("each entry is recovered from its residue, at every K, M and N'", all_sizes=True)
def by_the_range() -> Iterator[Proof]:
    """Entry i adds i + 1 products of pieces and subtracts K − 1 − i, each below 4^M."""
    top, j = pow2(2 * width), m - 1
    x, y = (variable(name, INT_SEQ) for name in "xy")
    pieces = [sequence(lambda j, s=s: s[j] % pow2(width)) for s in (x, y)]  # type: ignore[misc]
    entry = negacyclic(pieces[0], pieces[1], m)
    largest = pow2(width) - 1
    factors = pieces[0][j], pieces[1][ite(j <= i, i - j, i - j + n)]
    small = prove(
        implies(width >= 0, between(0, factors[0] * factors[1], top - 1)),
        library.product_monotone(a=factors[0], b=factors[1], c=largest, d=largest),
        library.pow2_add(i=width, j=width),
        library.pow2_positive(n=width),
    )
    added, subtracted = ite(m <= i, m, i + 1), ite(m <= i, 0, m - 1 - i)
    inside = between(-subtracted * (top - 1), entry, added * (top - 1))
    statement = implies((width >= 0) & (i >= 0) & (m >= 0), inside)
    yield prove(statement, unfold(entry), small, induct=m, at=[{m: m - 1}])

    count, modulus = pow2(k), pow2(inner) + 1
    sizes = (k >= 0) & (width >= 0) & (inner >= 2 * width + k) & (i >= 0) & (i < count)
    given = sizes & (c >= -(count - 1 - i) * top) & (c < (i + 1) * top)
    run = trace(signed_entry, c % modulus, i, width, inner, given=given)
    yield prove(
        implies(given, run.safe & (run.value == c)),
        library.pow2_add(i=2 * width, j=k),
        library.pow2_monotone(i=2 * width + k, j=inner),
        library.pow2_positive(n=2 * width),
        library.division(n=c, m=modulus, q=ite(c < 0, -1, 0), r=ite(c < 0, c + modulus, c)),
    )


def _negacyclic(a: list[Any], b: list[Any], theta: Any, inverse_n: Any) -> list[Any]:
    return wrapped_product(a, b, -1)


@correct.proof(
    "the weighted transform at K = 1, 2, 4, .., {size}, in every commutative ring", size=16, deep=64
)
def by_expansion(size: int) -> Iterator[Goal]:
    for n in powers_of_two(size):
        operands = elements(f"a:{n}"), elements(f"b:{n}")
        given = (theta**n == -1) & (n * u == 1)
        yield agrees(negacyclic_convolution, _negacyclic, *operands, theta, u, given=given)


def shape_is_sound(bits: int) -> bool:
    pieces, width, inner = schonhage_strassen_shape(bits)
    k = pieces.bit_length() - 1
    spare = inner - (2 * width + k)  # Only what rounding up to the two counts of pieces takes.
    fits = 0 <= spare < max(pieces, piece_count(inner - spare)) and inner % pieces == 0
    return pieces == 2**k and pieces * width == bits and fits


@correct.test("the shape for N up to 600; signed products through three levels; extreme residues")
def against_python() -> None:
    for bits in range(1, 601):
        expect(shape_is_sound, (bits,), True)
    compare(
        lambda a, b: schonhage_strassen_multiply(a, b, 16), operator.mul, signed_operands(200), 12
    )
    for a, b in ((0, 0), (1, 1), (-255, 255), (255, -255), (-3, -5), (0, -7)):
        expect(schonhage_strassen_multiply, (a, b), a * b)
    for bits in (1, 2, 3, 4, 6, 16, 64):
        edges = 0, 1, 2 ** (bits - 1), 2**bits - 1, 2**bits
        for a, b in ((a, b) for a in edges for b in edges):
            expect(schonhage_strassen, (a, b, bits, 16), a * b % (2**bits + 1))
    for bits in range(1, 17):  # With no cut-off, it ends because N' stops shrinking.
        expect(schonhage_strassen, (2**bits - 1, 2**bits - 1, bits, 0), 4 % (2**bits + 1))
    for a, b in ((256, 3), (3, 256)):
        expect(lambda *given: frames(schonhage_strassen, *given, of=join_blocks), (a, b, 8), [])


complexity = Claim(
    "cost.bit-complexity",
    "Schönhage-Strassen takes O(n log n log log n) bit operations (1971), and Fürer's method "
    "n log n·2^O(log* n) (2007). Both are cited: the counts only support the first.",
    math=r"O(n \log n \log \log n)",
    about=[schonhage_strassen],
)


def bits_added(bits: int) -> int:
    """The bits that pass through the sums and differences of the transforms, at every level."""
    a, b = 3**bits % 2**bits, 5**bits % 2**bits
    run = frames(schonhage_strassen, a, b, bits, 32, of=FermatResidue.__add__)
    return 2 * sum(call["self"].u for call in run)


@complexity.test("the bits added by the transforms, at n = 64, 128, .., {size}", size=1024)
def counted(size: int) -> Plot:
    return costs.match_counts(
        bits_added,
        lambda n: round(6 * n * math.log2(n) * math.log2(math.log2(n))),
        powers_of_two(size, 64),
        "bit operations",
        "6 n lg n lg lg n",
        at_most=True,
        x_label="bits n",
    )


example = Claim(
    "example.schonhage-strassen",
    "For 200·150 mod 257: K = 4, M = 2, N' = 8, θ = 4. The pieces (0, 2, 0, 3) and (2, 1, 1, 2) "
    "give the signed entries (−7, 1, −4, 8), whose value at 4 is 445, or 188.",
    about=[schonhage_strassen],
)


def working(a: int, b: int) -> list[list[int]]:
    """The pieces, their weighted transforms, and the signed entries."""
    step = frames(schonhage_strassen, a, b, 8)[0]
    pieces, theta, inverse = (step["a_pieces"], step["b_pieces"]), step["theta"], step["inverse"]
    outer = frames(negacyclic_convolution, *pieces, theta, inverse)[0]
    inner = frames(cyclic_convolution, outer["a_weighted"], outer["b_weighted"], theta**2, inverse)
    rows = [*pieces, inner[0]["a_values"], inner[0]["b_values"]]
    return [*([entry.value for entry in row] for row in rows), step["entries"]]


@example.test("the shape, the pieces, both transforms, the entries and the result")
def mod_257() -> None:
    rows = [[0, 2, 0, 3], [2, 1, 1, 2], [200, 140, 57, 117], [150, 58, 143, 171], [-7, 1, -4, 8]]
    expect(schonhage_strassen_shape, (8,), (4, 2, 8))
    expect(working, (200, 150), rows)
    expect(join_blocks, (rows[-1], 2), 445)
    expect(schonhage_strassen, (200, 150, 8), 188)
