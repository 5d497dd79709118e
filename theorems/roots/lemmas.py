"""Geometric sums, and the two conditions on a root that the theorems assume."""

from verify import (
    BOOL,
    Proof,
    Term,
    algebra,
    define,
    elements,
    image,
    implies,
    instance,
    integers,
    ite,
    lemma,
    library,
    prove,
    unfold,
)

power, is_power_of_two = library.power, library.is_power_of_two
i, j, n, p, q, r = integers("i j n p q r")
w, x = elements("w x")


def geometric(x: Term, n: Term | int) -> Term:
    """1 + x + .. + x^(n-1)."""
    return library.total(n, lambda j: power(x, j))


def suits(w: Term, n: Term) -> Term:
    """Condition (H), with the trivial length 1 allowed."""
    return is_power_of_two(n) & ((n == 1) | (power(w, n // 2) == -1))


# The sums of w^(jq) over j < n vanish for every 0 < q <= p.
vanish = define(
    "vanish",
    [w, n, p],
    BOOL,
    lambda f: (p <= 0) | (geometric(power(w, p), n) == 0) & f(w, n, p - 1),
    p,
)


def principal(w: Term, n: Term) -> Term:
    return (n >= 1) & (w != 1) & (power(w, n) == 1) & vanish(w, n, n - 1)


@lemma
def sums_vanish() -> Proof:
    statement = implies(vanish(w, n, q) & (p > 0) & (p <= q), geometric(power(w, p), n) == 0)
    return prove(statement, unfold(vanish(w, n, q)), induct=q, at=[{q: q - 1}])


@lemma
def geometric_split() -> Proof:
    """The last j terms are x^i times the first j."""
    whole, part = geometric(x, i + j), geometric(x, j)
    statement = implies((i >= 0) & (j >= 0), whole == geometric(x, i) + power(x, i) * part)
    facts = unfold(whole), unfold(part), library.power_add(j=j - 1)
    return prove(statement, *facts, induct=j, at=[{j: j - 1}])


@lemma
def geometric_of_one() -> Proof:
    facts = unfold(geometric(x, n)), library.power_of_one(n=n - 1)
    return prove(
        implies((n >= 0) & (x == 1), geometric(x, n) == n), *facts, induct=n, at=[{n: n - 1}]
    )


@lemma
def power_of_square() -> Proof:
    """(w^2)^n = w^(2n)."""
    facts = library.power_of_product(x=w, y=w), library.power_add(x=w, i=n, j=n)
    return prove(implies(n >= 0, power(w * w, n) == power(w, 2 * n)), *facts)


@lemma
def powers_commute() -> Proof:
    """(w^i)^j = (w^j)^i."""
    facts = library.power_of_power(x=w), library.power_of_power(x=w, i=j, j=i)
    statement = implies((i >= 0) & (j >= 0), power(power(w, i), j) == power(power(w, j), i))
    return prove(statement, *facts)


@lemma
def alternating() -> Proof:
    """(-1)^n is 1 or -1 as n is even or odd."""
    statement = implies(n >= 0, ite(n % 2 == 0, power(-1, n) == 1, power(-1, n) == -1))
    return prove(statement, unfold(power(-1, n)), induct=n, at=[{n: n - 1}])


@lemma
def periodic() -> Proof:
    """If w^n = 1, exponents count mod n."""
    given = (power(w, n) == 1) & (n >= 0) & (q >= 0) & (r >= 0)
    facts = library.power_add(x=w, i=n * q, j=r), library.power_of_power(x=w, i=n, j=q)
    return prove(
        implies(given, power(w, n * q + r) == power(w, r)), *facts, library.power_of_one(n=q)
    )


@lemma
def halving() -> Proof:
    """Under (H) with n >= 2: n is even, w^n = 1, and w^2 suits n/2."""
    h = n // 2
    return prove(
        implies(
            suits(w, n) & (n != 1), (n == 2 * h) & (h >= 1) & (power(w, n) == 1) & suits(w * w, h)
        ),
        unfold(is_power_of_two(n)),
        unfold(is_power_of_two(h)),
        power_of_square(n=h // 2),
        library.power_add(x=w, i=h, j=h),
    )


@lemma
def opposite() -> Proof:
    """Under (H), w^(j + n/2) = -w^j."""
    statement = implies(suits(w, n) & (n != 1) & (j >= 0), power(w, j + n // 2) == -power(w, j))
    return prove(statement, halving(), library.power_add(x=w, i=j, j=n // 2))


@lemma
def cancellation() -> Proof:
    """Under (H), the sum of w^(jp) is 0 for 0 < p < n.

    For odd p the second half of the sum is minus the first. For even p each half is the sum for
    w^2, n/2 and p/2.
    """
    h, y = n // 2, power(w, p)
    return prove(
        implies(suits(w, n) & (p > 0) & (p < n), geometric(y, n) == 0),
        halving(),
        geometric_split(x=y, i=h, j=h),
        powers_commute(i=p, j=h),
        alternating(n=p),
        power_of_square(n=p // 2),
        induct=n,
        at=[{w: w * w, n: h, p: p // 2}],
    )


@lemma
def signs_differ() -> Proof:
    """1 = -1 only where 2 = 0."""
    return algebra(implies(image(1) == -1, image(2) == 0), 1)


@lemma
def suitable_is_principal() -> Proof:
    """Under (H), and if 2 is not 0, w is principal."""
    given = suits(w, n) & (n >= 2)
    gathered = prove(
        implies(given & (p < n), vanish(w, n, p)),
        unfold(vanish(w, n, p)),
        cancellation(),
        induct=p,
        at=[{p: p - 1}],
    )
    facts = instance(gathered, p=n - 1), halving(), library.power_of_one(n=n // 2), signs_differ()
    return prove(implies(given & (image(2) != 0), principal(w, n)), *facts)


@lemma
def inverse_powers() -> Proof:
    """If w^n = 1, then (w^(n-1))^i is the inverse of w^i."""
    v = power(w, n - 1)
    return prove(
        implies((n >= 1) & (power(w, n) == 1), (v * w == 1) & (power(v, i) * power(w, i) == 1)),
        unfold(power(w, n)),
        library.power_of_product(x=v, y=w, n=i),
        library.power_of_one(n=i),
    )


@lemma
def unique_inverse() -> Proof:
    (y,) = elements("y")
    return algebra(implies((x * w == 1) & (y * w == 1), x == y), y, -x)
