"""The values of a polynomial of any length: Horner's rule, the factor theorem and its roots."""

from theorems.polynomials.products import cauchy, factors, window
from verify import (
    BOOL,
    RING,
    RING_SEQ,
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
    sequence,
    unfold,
    variable,
)

power = library.power
i, j, m, n = integers("i j m n")
c, x, z, rest = elements("c x z rest")
a, b = factors(RING_SEQ)
points = variable("points", RING_SEQ)

# The sum of a[j]·x^j over j < n.
value = define(
    "value",
    [a, n, x],
    RING,
    lambda f: ite(n <= 0, 0, f(a, n - 1, x) + a[n - 1] * power(x, n - 1)),
    n,
)

# What Horner's rule holds when it has come down from a[n-1] to a[j].
partial = define(
    "horner", [a, j, n, x], RING, lambda f: ite(j >= n, 0, f(a, j + 1, n, x) * x + a[j]), n - j
)


@lemma
def horner_invariant() -> Proof:
    """A(x) is the terms below j, plus x^j times what Horner's rule holds at j."""
    held = partial(a, j, n, x)
    return prove(
        implies((j >= 0) & (j <= n), value(a, n, x) == value(a, j, x) + power(x, j) * held),
        *map(unfold, (held, value(a, j + 1, x), power(x, j + 1))),
        induct=n - j,
        at=[{j: j + 1}],
    )


@lemma
def horner_value() -> Proof:
    facts = horner_invariant(j=0), unfold(value(a, 0, x)), unfold(power(x, 0))
    return prove(implies(n >= 0, partial(a, 0, n, x) == value(a, n, x)), *facts)


def quotient(a: Term, n: Term, z: Term) -> Term:
    """(A − A(z)) / (x − z). Its coefficients are what Horner's rule holds on its way to A(z)."""
    return sequence(lambda j: partial(a, j + 1, n, z))


@lemma
def factor_theorem() -> Proof:
    """A(x) − A(z) = (x − z)·Q(x)."""
    at_x, at_z = partial(a, j, n, x), partial(a, j, n, z)
    q = partial(quotient(a, n, z), j, n - 1, x)
    above = [partial(a, j + 1, n, y) for y in (x, z)]
    steps = prove(
        at_x - at_z == (x - z) * q,
        *map(unfold, (at_x, at_z, q, *above)),
        induct=n - j,
        at=[{j: j + 1}],
    )
    statement = value(a, n, x) - value(a, n, z) == (x - z) * value(quotient(a, n, z), n - 1, x)
    return prove(
        implies(n >= 1, statement),
        instance(steps, j=0),
        horner_value(),
        horner_value(x=z),
        horner_value(a=quotient(a, n, z), n=n - 1),
    )


# The product of z − x_i over i < n; and Δ, that of x_j − x_i over i < j < n.
distances = define(
    "distances",
    [points, n, z],
    RING,
    lambda f: ite(n <= 0, 1, f(points, n - 1, z) * (z - points[n - 1])),
    n,
)
differences = define(
    "differences",
    [points, n],
    RING,
    lambda f: ite(n <= 0, 1, f(points, n - 1) * distances(points, n - 1, points[n - 1])),
    n,
)

# c·A is 0 at the first i points.
vanishes = define(
    "vanishes",
    [c, a, n, points, i],
    BOOL,
    lambda f: (i <= 0) | (c * value(a, n, points[i - 1]) == 0) & f(c, a, n, points, i - 1),
    i,
)


@lemma
def quotient_vanishes() -> Proof:
    """If c·A is 0 at z and at i points, then Q, times c and their distances from z, is 0 there.

    `rest` is the product of the distances that the induction has passed.
    """
    q, y, scale = quotient(a, n, z), points[i - 1], distances(points, i, z)
    at_x, at_z, q_at_x = value(a, n, x), value(a, n, z), value(q, n - 1, x)
    roots = (c * at_x == 0) & (c * at_z == 0) & (at_x - at_z == (x - z) * q_at_x)
    at_one = algebra(implies(roots, c * (z - x) * rest * q_at_x == 0), -rest, rest, c * rest)
    given = (n >= 1) & (c * at_z == 0) & vanishes(c, a, n, points, i)
    concluded = vanishes(c * scale * rest, q, n - 1, points, i)
    steps = prove(
        implies(given, concluded),
        *map(unfold, (vanishes(c, a, n, points, i), concluded, scale)),
        factor_theorem(x=y),
        instance(at_one, x=y, rest=distances(points, i - 1, z) * rest),
        induct=i,
        at=[{i: i - 1, rest: (z - y) * rest}],
    )
    return instance(steps, rest=1)


@lemma
def too_many_roots() -> Proof:
    """If c·A has n coefficients and is 0 at n points, then Δ·c·A = 0.

    Divide by x − z for the last point z. By induction that holds of Q, and A = (x − z)·Q.
    """
    z, given = points[n - 1], vanishes(c, a, n, points, n)
    scale = c * distances(points, n - 1, z)
    weight = differences(points, n - 1) * scale
    lower, upper = partial(a, j, n, z), partial(a, j + 1, n, z)
    killed = (weight * lower == 0) & (weight * upper == 0) & (lower == upper * z + a[j])
    return prove(
        implies(given & (j >= 0) & (j < n), differences(points, n) * c * a[j] == 0),
        *map(unfold, (given, differences(points, n), lower, upper)),
        quotient_vanishes(z=z, i=n - 1),
        horner_value(x=z),
        algebra(implies(killed, weight * a[j] == 0), 1, -z, -weight),
        induct=n,
        at=[{a: quotient(a, n, z), n: n - 1, c: scale, j: index} for index in (j, j - 1)],
    )


# A and B, of n coefficients each, agree at the first i points.
agree = define(
    "agree",
    [a, b, n, points, i],
    BOOL,
    lambda f: (
        (i <= 0)
        | (value(a, n, points[i - 1]) == value(b, n, points[i - 1])) & f(a, b, n, points, i - 1)
    ),
    i,
)


@lemma
def value_of_combination() -> Proof:
    """(A + c·B)(x) = A(x) + c·B(x)."""
    values = [value(s, n, x) for s in (sequence(lambda j: a[j] + c * b[j]), a, b)]
    statement = values[0] == values[1] + c * values[2]
    return prove(statement, *map(unfold, values), induct=n, at=[{n: n - 1}])


@lemma
def determined() -> Proof:
    """If A and B have n coefficients and agree at n points, then Δ·(A − B) = 0."""
    minus = image(-1)
    difference, same = sequence(lambda j: a[j] + minus * b[j]), agree(a, b, n, points, i)
    zero = vanishes(1, difference, n, points, i)
    facts = unfold(same), unfold(zero), value_of_combination(c=minus, x=points[i - 1])
    roots = prove(implies(same, zero), *facts, induct=i, at=[{i: i - 1}])
    given = agree(a, b, n, points, n) & (j >= 0) & (j < n)
    statement = implies(given, differences(points, n) * (a[j] - b[j]) == 0)
    return prove(statement, instance(roots, i=n), too_many_roots(a=difference, c=1))


@lemma
def padding() -> Proof:
    """Zeros after the last coefficient change no value."""
    padded = value(window(a, 0, m), j, x)
    statement = implies(m >= 0, padded == ite(j <= m, value(a, j, x), value(a, m, x)))
    return prove(statement, unfold(padded), unfold(value(a, j, x)), induct=j, at=[{j: j - 1}])


@lemma
def value_of_product() -> Proof:
    """(A·B)(x) = A(x)·B(x), as row i of the schoolbook product adds a_i·x^i·B(x)."""
    first, second = window(a, 0, m), window(b, 0, n)
    now, before = (
        value(sequence(lambda t: cauchy(first, second, t, i)), j, x),
        value(sequence(lambda t: cauchy(first, second, t, i - 1)), j, x),
    )
    shifted = value(second, j - (i - 1), x)
    one_row = prove(
        ite(i <= 0, now == 0, now == before + first[i - 1] * power(x, i - 1) * shifted),
        *map(unfold, (now, before, shifted, cauchy(first, second, j - 1, i))),
        unfold(value(second, j - i, x)),
        library.power_add(i=i - 1, j=j - i),
        induct=j,
        at=[{j: j - 1}],
    )
    given = (n >= 0) & (i <= m) & (j >= m + n - 1)
    all_rows = prove(
        implies(given, now == value(a, i, x) * value(b, n, x)),
        one_row,
        padding(a=b, m=n, j=j - (i - 1)),
        unfold(value(a, i, x)),
        induct=i,
        at=[{i: i - 1}],
    )
    return instance(all_rows, i=m, j=m + n - 1)


def halves() -> tuple[Term, Term]:
    """The values at x² of the even and of the odd coefficients."""
    return value(sequence(lambda j: a[2 * j]), n, x * x), value(
        sequence(lambda j: a[2 * j + 1]), n, x * x
    )


@lemma
def even_odd() -> Proof:
    """A(x) = A_even(x²) + x·A_odd(x²), for 2n coefficients."""
    whole = value(a, 2 * n, x)
    even, odd = halves()
    return prove(
        whole == even + x * odd,
        *map(unfold, (whole, value(a, 2 * n - 1, x), even, odd, power(x, 2 * n - 1))),
        library.power_of_product(y=x, n=n - 1),
        library.power_add(i=n - 1, j=n - 1),
        induct=n,
        at=[{n: n - 1}],
    )
