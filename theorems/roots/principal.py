"""Principal roots: w is one of order n if w != 1, w^n = 1, and w^(jp) sums to 0 for 0 < p < n."""

import cmath
import math
from collections.abc import Iterator

from algorithms.roots import Rotation, complex_root, is_principal, power_sum
from theorems.roots.lemmas import (
    alternating,
    geometric,
    geometric_of_one,
    geometric_split,
    halving,
    inverse_powers,
    opposite,
    periodic,
    power_of_square,
    powers_commute,
    principal,
    signs_differ,
    suitable_is_principal,
    suits,
    sums_vanish,
    unique_inverse,
    vanish,
)
from verify import (
    Claim,
    Goal,
    agrees,
    algebra,
    elements,
    expect,
    holds,
    image,
    implies,
    instance,
    integers,
    ite,
    library,
    prove,
    unfold,
)

power = library.power
h, i, j, k, n, p, q, r = integers("h i j k n p q r")
u, w, x, y = elements("u w x y")
H = "n ≥ 2 is a power of 2 and ω^(n/2) = −1"
EVERY = "every n, in every commutative ring"
IN_Z17 = {w: 4, n: 4, h: 2, u: 13, i: 1, j: 2, k: 0, p: 1, x: 1}  # 4 has order 4 mod 17.

principal_root = Claim(
    "roots.principal",
    "A square root of a square root of .. of −1 is a principal root.",
    math=r"\omega^{n/2} = -1 \implies \omega^n = 1, \quad \sum_{j<n} \omega^{jp} = 0 \quad (0<p<n)",
    hypotheses=f"{H}; 2 ≠ 0 in the ring",
    about=[power_sum, is_principal],
)


@principal_root.proof("every power of two n, in every commutative ring", all_sizes=True)
def by_halving() -> Goal:
    """Induction on n for each sum; then on p to gather them."""
    return holds(suitable_is_principal(), IN_Z17, 17)


@principal_root.proof("n = 2, 4, .., {size}, in every commutative ring", size=32, deep=128)
def sums_of_the_code(size: int) -> Iterator[Goal]:
    for n in (2**e for e in range(1, size.bit_length())):
        yield agrees(_all_sums, _n_then_zeros, w, n, given=w ** (n // 2) == -1)


def _all_sums(w: int, n: int) -> list[int]:
    return [power_sum(w, n, p) for p in range(n)]


def _n_then_zeros(w: int, n: int) -> list[int]:
    return [n] + [0] * (n - 1)


@principal_root.test(
    "every ω, for n ≤ 8 in the prime fields up to Z_17 and for n = 4 in Z_65; 3 in Z_8"
)
def in_small_rings() -> None:
    """In a field the principal roots are the elements of order n."""
    for m in (2, 3, 5, 7, 11, 13, 17):
        for root in range(m + 2):
            order = next((n for n in range(1, m) if pow(root, n, m) == 1), 0)
            for n in range(1, 9):
                if n % m:
                    expect(is_principal, (root, n, m), n == order > 1)
    expect(is_principal, (3, 2, 8), False)
    for root in range(65):
        expect(is_principal, (root, 4, 65), root * root % 65 == 64)


inverse = Claim(
    "roots.inverse",
    "The inverse of a principal root is principal.",
    math=r"\omega \text{ principal} \implies \omega^{-1} = \omega^{n-1} \text{ principal}",
)


@inverse.proof(EVERY, all_sizes=True)
def by_reflection() -> Goal:
    """The sum for 1/ω and p is the sum for ω and n − p."""
    v, given = power(w, n - 1), principal(w, n)
    gathered = prove(
        implies(given & (p < n), vanish(v, n, p)),
        unfold(vanish(v, n, p)),
        sums_vanish(p=n - p, q=n - 1),
        inverse_powers(i=p),
        library.power_add(x=w, i=n - p, j=p),
        unique_inverse(x=power(v, p), y=power(w, n - p), w=power(w, p)),
        induct=p,
        at=[{p: p - 1}],
    )
    statement = implies(given, principal(v, n) & (v * w == 1))
    return holds(prove(statement, instance(gathered, p=n - 1), inverse_powers(i=n)), IN_Z17, 17)


distinct = Claim(
    "roots.distinct",
    "The n powers of a principal root are distinct.",
    math=r"0 \le i < j < n \implies \omega^i \ne \omega^j",
    hypotheses=f"ω is principal and n ≠ 0 in the ring; or {H}, and 2 ≠ 0",
)


@distinct.proof(EVERY, all_sizes=True)
def by_a_power_that_is_one() -> Iterator[Goal]:
    """If ω^i = ω^j then ω^(j−i) = 1, and its sum is n, not 0. Under (H), halve an even j − i."""
    ordered = (i >= 0) & (i < j) & (j < n)
    unit = algebra(implies((x * y == 1) & (y == y * u), u == 1), 1 - u, -x)
    quotient = prove(
        implies(ordered & (power(w, n) == 1) & (power(w, i) == power(w, j)), power(w, j - i) == 1),
        inverse_powers(),
        library.power_add(x=w, j=j - i),
        instance(unit, x=power(power(w, n - 1), i), y=power(w, i), u=power(w, j - i)),
    )
    differ = power(w, i) != power(w, j)
    facts = sums_vanish(p=j - i, q=n - 1), geometric_of_one(x=power(w, j - i))
    statement = implies(principal(w, n) & (image(n) != 0) & ordered, differ)
    yield holds(prove(statement, quotient, *facts), IN_Z17, 17)

    given = suits(w, n) & (image(2) != 0)
    not_one = prove(
        implies(given & (p > 0) & (p < n), power(w, p) != 1),
        halving(),
        powers_commute(i=p, j=n // 2),
        alternating(n=p),
        signs_differ(),
        library.power_of_one(n=n // 2),
        power_of_square(n=p // 2),
        induct=n,
        at=[{w: w * w, n: n // 2, p: p // 2}],
    )
    facts = instance(not_one, p=j - i), halving()
    yield holds(prove(implies(given & ordered, differ), quotient, *facts), IN_Z17, 17)


converse = Claim(
    "roots.converse",
    "A principal root of even order n has −1 as its (n/2)-th power.",
    math=r"\omega^{n/2} = -1",
    hypotheses="ω is principal; n is even and a unit",
)


@converse.proof("every even n, in every commutative ring", all_sizes=True)
def by_the_middle_sum() -> Goal:
    """For y = ω^(n/2), the sum for p = n/2 is (n/2)(1 + y), and it is 0."""
    pairs = prove(
        implies((y * y == 1) & (h >= 0), geometric(y, 2 * h) == h * (1 + y)),
        geometric_split(x=y, i=2, j=2 * (h - 1)),
        *(unfold(term) for e in (0, 1, 2) for term in (geometric(y, e), power(y, e))),
        induct=h,
        at=[{h: h - 1}],
    )
    cancel = algebra(implies((u * (2 * h) == 1) & (h * (1 + y) == 0), y == -1), -1 - y, 2 * u)
    proof = prove(
        implies(principal(w, 2 * h) & (u * (2 * h) == 1), power(w, h) == -1),
        sums_vanish(n=2 * h, p=h, q=2 * h - 1),
        library.power_add(x=w, i=h, j=h),
        instance(pairs, y=power(w, h)),
        instance(cancel, y=power(w, h)),
    )
    return holds(proof, IN_Z17, 17)


summation = Claim(
    "roots.summation",
    "For any integer k, the powers ω^(jk) sum to n if n divides k, and else to 0.",
    math=r"\sum_{j<n} \omega^{jk} = \begin{cases} n & n \mid k \\ 0 & n \nmid k \end{cases}",
    hypotheses="ω is a principal n-th root",
)


@summation.proof("every n and every integer k, in every commutative ring", all_sizes=True)
def by_the_remainder() -> Goal:
    """ω^k is ω^r for the remainder r of k = nq + r. For k < 0 it is the inverse of ω^(−k)."""
    is_power = ite(k >= 0, x == power(w, k), x * power(w, -k) == 1)
    given = principal(w, n) & is_power & (k == n * q + r) & (r >= 0) & (r < n)
    proof = prove(
        implies(given, ite(r == 0, geometric(x, n) == n, geometric(x, n) == 0)),
        periodic(),
        periodic(q=-q, r=0),
        library.power_add(x=w, i=r, j=-k),
        unique_inverse(y=power(w, r), w=power(w, -k)),
        unfold(power(w, 0)),
        geometric_of_one(),
        sums_vanish(p=r, q=n - 1),
    )
    return holds(proof, IN_Z17, 17)


halves = Claim(
    "roots.halving",
    "Half a turn negates a power, and the square of the root suits half the length.",
    math=r"\omega^{k+n/2} = -\omega^k, \quad (\omega^2)^{n/4} = -1 \text{ if } n \ge 4",
    hypotheses=H,
)


@halves.proof("every power of two n and every k ≥ 0, in every commutative ring", all_sizes=True)
def by_the_laws_of_powers() -> Iterator[Goal]:
    yield holds(opposite(), IN_Z17, 17)
    yield holds(halving(), IN_Z17, 17)


in_the_plane = Claim(
    "roots.complex",
    "e^(2πi/n) is a principal root. Its powers are the solutions of z^n = 1 and have modulus 1; "
    "for even n their squares cover the (n/2)-th roots twice.",
    math=r"\omega = e^{2\pi i/n}",
    hypotheses="n ≥ 2",
    about=[complex_root, Rotation],
)


@in_the_plane.proof(
    "every n: a power y ≠ 1 with y^n = 1 sums to 0 in a field, and opposite powers have one "
    "square; that e^(2πi/n) has order n is taken from analysis",
    all_sizes=True,
)
def in_any_field() -> Iterator[Goal]:
    """(y − 1)(1 + y + .. + y^(n−1)) = y^n − 1."""
    g = geometric(y, n)
    telescope = prove(
        (y - 1) * g == power(y, n) - 1, unfold(g), unfold(power(y, n)), induct=n, at=[{n: n - 1}]
    )
    cancel = algebra(implies((u * (y - 1) == 1) & ((y - 1) * x == 0), x == 0), -x, u)
    statement = implies((power(y, n) == 1) & (u * (y - 1) == 1), g == 0)
    yield holds(prove(statement, telescope, instance(cancel, x=g)), {y: 4, n: 4, u: 6}, 17)

    statement = implies(
        (power(w, 2 * h) == 1) & (h >= 0) & (k >= 0), power(w * w, k + h) == power(w * w, k)
    )
    facts = library.power_add(x=w * w, i=k, j=h), power_of_square(n=h)
    yield holds(prove(statement, *facts), IN_Z17, 17)


def rotated(x: complex, n: int, exponent: int) -> complex:
    return Rotation(n) ** exponent * x


@in_the_plane.test("n = 2 to 32, in double precision")
def numerically() -> None:
    def near(actual: complex, wanted: complex) -> bool:
        return cmath.isclose(actual, wanted, abs_tol=1e-9)

    for n in range(2, 33):
        angle = 2 * math.pi / n
        expect(complex_root, (n,), complex(math.cos(angle), math.sin(angle)), near)
        for p in range(n + 1):
            expect(power_sum, (complex_root(n), n, p), 0 if p % n else n, near)
            expect(rotated, (2 + 1j, n, p + n**12), complex_root(n) ** p * (2 + 1j), near)
