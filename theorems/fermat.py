"""Arithmetic mod m = 2^u + 1: its roots of unity, and reduction with no division."""

from collections.abc import Iterator

from algorithms.fermat import (
    FermatResidue,
    PowerOfTwo,
    fold,
    inverse_length,
    multiply,
    reduce,
    shift,
)
from algorithms.roots import is_principal
from theorems.roots.lemmas import principal, suitable_is_principal
from verify import (
    Claim,
    Goal,
    Proof,
    Recursion,
    Term,
    agrees,
    algebra,
    between,
    compare,
    equal,
    expect,
    frames,
    holds,
    image,
    implies,
    instance,
    integers,
    ite,
    lemma,
    library,
    prove,
    steps_of,
    unfold,
)

pow2, power = library.pow2, library.power
a, b, c, e, h, k, n, q, u = integers("a b c e h k n q u")
m = pow2(u) + 1

root = Claim(
    "fermat.root",
    "A power of two ω is a principal n-th root mod m = ω^(n/2) + 1.",
    math=r"\omega^{n/2} \equiv -1 \pmod{\omega^{n/2} + 1}",
    hypotheses="n ≥ 2 and ω ≥ 2 are powers of 2",
)


@lemma
def powers_of_two_in_the_ring() -> Proof:
    """(2^e)^h = 2^(eh)."""
    w, before = pow2(e), pow2(e * (h - 1))
    return prove(
        implies((e >= 0) & (h >= 0), power(image(w), h) == pow2(e * h)),
        unfold(power(image(w), h)),
        unfold(pow2(0)),
        library.pow2_add(i=e * (h - 1), j=e),
        algebra(image(before * w) == image(before) * w),
        induct=h,
        at=[{h: h - 1}],
    )


@root.proof("every such n and ω, in Z_m and any other ring where m = 0 ≠ 2", all_sizes=True)
def by_condition_h() -> Goal:
    """m = 0 is condition (H)."""
    w = image(pow2(e))
    given = library.is_power_of_two(n) & (n >= 2) & (e >= 1)
    ring = (image(pow2(e * (n // 2)) + 1) == 0) & (image(2) != 0)
    facts = powers_of_two_in_the_ring(h=n // 2), suitable_is_principal(w=w)
    return holds(prove(implies(given & ring, principal(w, n)), *facts), {e: 2, n: 4}, 17)


@root.test("ω = 2, 4, 8, 32 and n = 2, 4, .., 32, by the definition")
def by_the_definition() -> None:
    for w in (2, 4, 8, 32):
        for length in (2, 4, 8, 16, 32):
            expect(is_principal, (w, length, w ** (length // 2) + 1), True)


inverse = Claim(
    "fermat.inverse-length",
    "There n divides m − 1, and so has an inverse that takes no search.",
    math=r"n^{-1} \equiv m - \frac{m-1}{n} \pmod m",
    hypotheses="n ≥ 2 and ω ≥ 2 are powers of 2; m = ω^(n/2) + 1",
    about=[inverse_length],
)


def inverts(n: int, q: int) -> bool:
    m = n * q + 1
    inverse_n = inverse_length(n, m)
    return 0 < inverse_n < m and n * inverse_n == (n - 1) * m + 1


def true(*arguments: int) -> bool:
    return True


@inverse.proof("every such n and ω", all_sizes=True)
def by_the_quotient() -> Iterator[Goal | Proof]:
    """With n = 2^k and ω = 2^e, k ≤ e·n/2. With m = nq + 1, n·(m − q) = (n − 1)m + 1."""
    bits = e * pow2(k - 1)
    facts = library.pow2_add(i=k, j=bits - k), library.pow2_positive(n=k - 1)
    yield prove(implies((k >= 1) & (e >= 1), pow2(bits) == pow2(k) * pow2(bits - k)), *facts)
    exact = library.division(n=n * q + 1 - 1, m=n, r=0)
    yield agrees(inverts, true, n, q, given=(n >= 2) & (q >= 1), using=[exact])


reduction = Claim(
    "fermat.reduction",
    "The low u bits of a product less its high block, plus m if that is negative, is the product "
    "mod m = 2^u + 1. The high block is at most 2^u.",
    math=r"c = j \cdot 2^u + i \equiv i - j \pmod{2^u + 1}",
    hypotheses="u ≥ 1 and 0 ≤ c ≤ 4^u, as for c = a·b with 0 ≤ a, b ≤ 2^u",
    about=[reduce],
)


def remainder(c: int, u: int) -> int:
    return c % ((1 << u) + 1)


@lemma
def low_less_high() -> Proof:
    """c = j 2^u + i = jm + (i - j), so c and i - j have one remainder."""
    j, rest = c // pow2(u), c % pow2(u) - c // pow2(u)
    split = library.division(n=c, m=m, q=j + rest // m, r=rest % m)
    return prove(c % m == rest % m, split, library.pow2_positive(n=u))


@lemma
def nearly_reduced() -> Proof:
    """From -m up to m - 1, one addition at most gives the remainder."""
    reduced = ite(c < 0, c + m, c)
    split = library.division(n=c, m=m, q=ite(c < 0, -1, 0), r=reduced)
    return prove(implies((c >= -m) & (c < m), c % m == reduced), split)


@lemma
def high_block() -> Proof:
    """0 <= j <= 2^u."""
    statement = implies(between(0, c, pow2(u) * pow2(u)), between(0, c // pow2(u), pow2(u)))
    return prove(statement, library.pow2_positive(n=u))


def reduces(c: Term) -> list[Proof]:
    """Why `reduce` gives c mod m."""
    rest = c % pow2(u) - c // pow2(u)
    return [low_less_high(c=c), nearly_reduced(c=rest), high_block(c=c), library.pow2_positive(n=u)]


@reduction.proof("every u ≥ 1 and every c in [0, 4^u]", all_sizes=True)
def for_every_width() -> Iterator[Goal | Proof]:
    given = (u >= 1) & between(0, c, pow2(u) * pow2(u))
    yield agrees(reduce, remainder, c, u, given=given, using=reduces(c))
    yield high_block()
    yield library.product_monotone(c=pow2(u), d=pow2(u))


@reduction.proof("every c in [0, 4^u], for u = 1 to {size} and u = 1024", size=64, deep=256)
def width_by_width(size: int) -> Iterator[Goal]:
    for width in (*range(1, size + 1), 1024):
        yield agrees(reduce, remainder, c, width, given=between(0, c, 4**width))


@reduction.test("u up to 300")
def against_python() -> None:
    from hypothesis import strategies

    cases = strategies.integers(1, 300).flatmap(
        lambda u: strategies.tuples(strategies.integers(0, 4**u), strategies.just(u))
    )
    compare(reduce, remainder, cases)


arithmetic = Claim(
    "fermat.arithmetic",
    "Folding reduces any integer mod m = 2^u + 1. Sums, differences, products and products by a "
    "power of two, which are shifts, are then those of Z_m.",
    math=r"x \cdot 2^e \equiv -x \cdot 2^{e-u} \pmod{2^u + 1}",
    hypotheses="u ≥ 1; residues lie in [0, 2^u]",
    about=[fold, shift, multiply],
)


def folds() -> tuple[Recursion, Proof]:
    """`fold` as a kernel definition, and the theorem about it."""
    size = ite(c < 0, -c, c)
    code = Recursion(fold, c, u, measure=size, given=u >= 1)
    (call,) = code.calls
    rest = call[c]
    shrinks = prove(
        implies((u >= 1) & ((c < -m) | (c >= m)), (rest < size) & (-rest < size)),
        library.pow2_positive(n=u),
    )
    facts = *code.unfold(), low_less_high(), nearly_reduced(), shrinks, library.pow2_positive(n=u)
    statement = implies(u >= 1, code.safe & (code.result == c % m))
    return code, prove(statement, *facts, induct=size, at=[call])


@arithmetic.proof("folding, for every u ≥ 1 and every integer", all_sizes=True)
def by_induction_on_the_size() -> Proof:
    return folds()[1]


@lemma
def same_residue() -> Proof:
    """If a - b is a multiple of m, they have one remainder."""
    split = library.division(n=a, m=m, q=q + b // m, r=b % m)
    return prove(implies(a == b + q * m, a % m == b % m), split, library.pow2_positive(n=u))


def ring_operations(a: int, b: int, u: int) -> list[FermatResidue]:
    x, y = FermatResidue(a, u), FermatResidue(b, u)
    return [x + y, x - y, x * y, FermatResidue(multiply(a, b, u, plain_product), u)]


def values_and_widths(a: int, b: int, u: int) -> list[tuple[int, int]]:
    return [(x.value, x.u) for x in ring_operations(a, b, u)]


@arithmetic.proof(
    "sums, differences, products, and shifts by fewer than 2u places, for every u ≥ 1",
    all_sizes=True,
)
def by_folding() -> Iterator[Proof]:
    """2^u is −1, so a product by it, or a shift by u places, is a negation."""
    code, correct = folds()
    top = pow2(u)
    given = (u >= 1) & between(0, [a, b], top)

    run, calls = code.used_by(values_and_widths, a, b, u, given=given)
    right = equal(run.value, [(exact % m, u) for exact in (a + b, a - b, a * b, a * b)])
    yield prove(
        implies(given, run.safe & right),
        *(instance(correct, **call) for call in calls),
        *reduces(a * b),
        library.product_monotone(c=top, d=top),
        *(same_residue(a=a * b, b=-other, q=other) for other in (a, b)),
    )

    given = (u >= 1) & between(0, a, top) & (e >= 0) & (e < 2 * u)
    run, (call,) = code.used_by(shift, a, e, u, given=given)
    below = a * pow2(e - u)
    small = [
        (
            library.pow2_monotone(i=places, j=u),
            library.product_monotone(b=pow2(places), c=top, d=top),
        )
        for places in (e, e - u)
    ]
    negated = prove(
        implies(given & (e >= u), a * pow2(e) % m == -(below % m) % m),
        library.pow2_add(i=e - u, j=u),
        library.pow2_positive(n=u),
        same_residue(a=a * pow2(e), b=-(below % m), q=below - below // m),
    )
    yield prove(
        implies(given, run.safe & (run.value == a * pow2(e) % m)),
        instance(correct, **call),
        *reduces(a * pow2(e)),
        *reduces(below),
        *(fact for pair in small for fact in pair),
        *(library.pow2_positive(n=places) for places in (e, e - u)),
        negated,
    )


def twiddled(x: int, e: int, k: int, u: int) -> int:
    return (PowerOfTwo(e) ** k * FermatResidue(x, u)).value


@arithmetic.test("twiddles 2^(ek) of either sign, on every residue for u = 1 to 3")
def twiddles_are_powers() -> None:
    for u in (1, 2, 3):
        for x in range(2**u + 1):
            for e, k in ((e, k) for e in range(-7, 8) for k in (0, 1, 3)):
                expect(twiddled, (x, e, k, u), x * pow(2, e * k, 2**u + 1) % (2**u + 1))


def longest_operand(a: int, b: int, u: int) -> int:
    calls = frames(multiply, a, b, u, plain_product, of=plain_product)
    return max((call[name].bit_length() for call in calls for name in "xy"), default=0)


def plain_product(x: int, y: int) -> int:
    return x * y


@arithmetic.test("a product hands down operands of at most u bits, on every pair for u = 3")
def top_residue_is_negated() -> None:
    for x in range(9):
        for y in range(9):
            expect(longest_operand, (x, y, 3), 3, int.__le__)


example = Claim(
    "example.reduction",
    "For u = 8, 200·150 = 30000 has the high block 117 and the low block 48; 48 − 117 + 257 = 188.",
    about=[reduce],
)


@example.test("both blocks, their difference and the result")
def in_eight_bits() -> None:
    expect(steps_of(reduce, "high", "low", "difference", "return"), (30000, 8), [117, 48, -69, 188])


narrow_high_block = Claim(
    "pitfall.high-block",
    "The high block is below 2^u, so u bits hold it. In truth it is 2^u when a = b = 2^u.",
    math=r"j < 2^u",
    corrects="fermat.reduction",
)


def product_with_masked_high_block(a: int, b: int, u: int) -> int:
    mask = (1 << u) - 1
    return ((a * b & mask) - (a * b >> u & mask)) % ((1 << u) + 1)


def product(a: int, b: int, u: int) -> int:
    return remainder(a * b, u)


@narrow_high_block.proof("every pair of residues for u = 8")
def at_the_top_residue() -> Goal:
    return agrees(product_with_masked_high_block, product, a, b, 8, given=between(0, [a, b], 256))
