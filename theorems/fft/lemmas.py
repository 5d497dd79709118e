"""The values of a polynomial at the powers of a root, and the way back from them."""

from theorems.roots.lemmas import (
    cancellation,
    geometric,
    geometric_of_one,
    halving,
    power_of_square,
    powers_commute,
    suits,
    unique_inverse,
)
from verify import (
    RING_SEQ,
    Proof,
    Term,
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

power, total = library.power, library.total
h, i, j, m, n = integers("h i j m n")
w, x, y = elements("w x y")
a, b, c = (variable(name, RING_SEQ) for name in "abc")


def value(a: Term, n: Term | int, x: Term) -> Term:
    """The value at x of the polynomial with the coefficients a[0], .., a[n-1]."""
    return total(n, lambda j: a[j] * power(x, j))


def transform(a: Term, n: Term, w: Term) -> Term:
    """The sequence of its values at the powers of w."""
    return sequence(lambda k: value(a, n, power(w, k)))


def cyclic(a: Term, b: Term, n: Term, i: Term) -> Term:
    """Entry i of the product mod x^n - 1."""
    return total(n, lambda j: a[j] * b[ite(j <= i, i - j, i - j + n)])


@lemma
def even_odd(evens: Term, odds: Term) -> Proof:
    """A(x) = A_even(x^2) + x A_odd(x^2), for sequences that pick those entries of `a`."""
    even, odd = value(evens, h, x * x), value(odds, h, x * x)
    return prove(
        implies((h >= 0) & (2 * h <= n), value(a, 2 * h, x) == even + x * odd),
        *map(unfold, (value(a, 2 * h, x), value(a, 2 * h - 1, x), even, odd, power(x, 2 * h - 1))),
        power_of_square(w=x, n=h - 1),
        induct=h,
        at=[{h: h - 1}],
    )


def weighted(a: Term, m: Term, c: Term, n: Term, x: Term) -> Term:
    """The value at x of the entrywise product of c with the transform of a[0], .., a[m-1]."""
    return total(n, lambda k: value(a, m, power(w, k)) * c[k] * power(x, k))


@lemma
def exchange() -> Proof:
    """The two sums change places: one more coefficient a[m-1] adds a[m-1] C(w^(m-1) x)."""
    now, before = weighted(a, m, c, n, x), weighted(a, m - 1, c, n, x)
    added = value(c, n, power(w, m - 1) * x)
    return prove(
        ite(m <= 0, now == 0, now == before + a[m - 1] * added),
        *map(unfold, (now, before, added, value(a, m, power(w, n - 1)))),
        powers_commute(i=n - 1, j=m - 1),
        library.power_of_product(x=power(w, m - 1), y=x, n=n - 1),
        induct=n,
        at=[{n: n - 1}],
    )


def undoes(x: Term, i: Term) -> Term:
    """(H) holds, and x is w^(-i) for an index i."""
    return suits(w, n) & (i >= 0) & (i < n) & (x * power(w, i) == 1)


@lemma
def rotation() -> Proof:
    """If x is w^(-i), then w^j x is w^(-(i-j) mod n)."""
    r = ite(j <= i, i - j, i - j + n)
    return prove(
        implies(undoes(x, i) & (j >= 0) & (j < n), undoes(power(w, j) * x, r)),
        halving(),
        library.power_add(x=w, i=j, j=r),
        library.power_add(x=w, j=n),
        unfold(power(w, 0)),
    )


@lemma
def orthogonality() -> Proof:
    """The powers of w^(-i) sum to n for i = 0, and else to 0."""
    return prove(
        implies(undoes(x, i), ite(i == 0, geometric(x, n) == n, geometric(x, n) == 0)),
        halving(),
        unfold(power(w, 0)),
        geometric_of_one(),
        library.power_add(x=w, i=n - i, j=i),
        unique_inverse(y=power(w, n - i), w=power(w, i)),
        cancellation(p=n - i),
    )


@lemma
def inversion() -> Proof:
    """The transform's own value at w^(-i) is n a[i]. Add the coefficients of `a` one by one."""
    ones, y = sequence(lambda _: image(1)), power(w, m - 1) * x
    partial = prove(
        implies(undoes(x, i) & (m <= n), weighted(a, m, ones, n, x) == ite(i < m, n * a[i], 0)),
        exchange(c=ones),
        library.differing_summand(value(ones, n, y), geometric(y, n))[1],
        rotation(j=m - 1),
        orthogonality(x=y, i=ite(m - 1 <= i, i - m + 1, i - m + 1 + n)),
        induct=m,
        at=[{m: m - 1}],
    )
    back = value(transform(a, n, w), n, x)
    same = library.differing_summand(back, weighted(a, n, ones, n, x))[1]
    return prove(implies(undoes(x, i), back == n * a[i]), instance(partial, m=n), same)


@lemma
def convolution() -> Proof:
    """The value at w^(-i) of the entrywise product of two transforms is n times cyclic entry i."""
    values = transform(b, n, w)
    entry = total(m, lambda j: a[j] * b[ite(j <= i, i - j, i - j + n)])
    partial = prove(
        implies(undoes(x, i) & (m <= n), weighted(a, m, values, n, x) == n * entry),
        exchange(c=values),
        unfold(entry),
        rotation(j=m - 1),
        inversion(a=b, x=power(w, m - 1) * x, i=ite(m - 1 <= i, i - (m - 1), i - (m - 1) + n)),
        induct=m,
        at=[{m: m - 1}],
    )
    return instance(partial, m=n)
