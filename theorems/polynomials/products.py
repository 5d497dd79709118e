"""The coefficients of a product, for polynomials of any length over a ring or over the integers.

Here a polynomial is a sequence that is 0 outside its length, so no sum needs clipped bounds.
"""

import functools
from collections.abc import Callable

from verify import (
    INT,
    INT_SEQ,
    RING,
    RING_SEQ,
    Proof,
    Term,
    define,
    implies,
    instance,
    integers,
    ite,
    lemma,
    prove,
    sequence,
    unfold,
    variable,
)

j, k, m, n, t, rows, start = integers("j k m n t rows start")
ENTRY = {RING_SEQ: RING, INT_SEQ: INT}


def factors(sort: str) -> tuple[Term, Term]:
    """The sequences a and b, whose first m and n entries are the coefficients."""
    return variable("a", sort), variable("b", sort)


def window(a: Term, first: Term | int, length: Term | int) -> Term:
    """The polynomial made of `length` entries of a, from entry `first` on."""
    any_sequence, _ = factors(a.sort)
    shape = sequence(lambda i: ite((i >= 0) & (i < k), any_sequence[start + i], 0))
    values = {any_sequence: a, start: first, k: length}
    result: Term = shape.value(*(values[name] for name in shape.args))
    return result


def cauchy(a: Term, b: Term, t: Term, rows: Term | int) -> Term:
    """The sum of a[i]·b[t − i] over 0 <= i < rows."""
    return _cauchy(a.sort)(a, b, t, rows)


@functools.cache
def _cauchy(sort: str) -> Callable[..., Term]:
    a, b = factors(sort)
    last = a[rows - 1] * b[t - (rows - 1)]
    return define(
        "cauchy",
        [a, b, t, rows],
        ENTRY[sort],
        lambda f: ite(rows <= 0, 0, f(a, b, t, rows - 1) + last),
        rows,
    )


def product(a: Term, m: Term, b: Term, n: Term, t: Term) -> Term:
    """The specification: coefficient t of the product of a[:m] and b[:n]."""
    return cauchy(window(a, 0, m), window(b, 0, n), t, m)


def product_length(m: Term, n: Term) -> Term:
    return ite((m == 0) | (n == 0), 0, m + n - 1)


@lemma
def spare_rows(sort: str) -> Proof:
    """Rows past the first factor's length add nothing."""
    a, b = factors(sort)
    more, enough = (cauchy(window(a, 0, m), b, t, count) for count in (rows, m))
    statement = implies(rows >= m, more == enough)
    return prove(statement, unfold(more), unfold(enough), induct=rows, at=[{rows: rows - 1}])


@lemma
def degree(sort: str) -> Proof:
    """The product is 0 outside its m + n − 1 coefficients."""
    a, b = factors(sort)
    partial = cauchy(window(a, 0, m), window(b, 0, n), t, rows)
    statement = implies((t < 0) | (t >= product_length(m, n)), partial == 0)
    return instance(prove(statement, unfold(partial), induct=rows, at=[{rows: rows - 1}]), rows=m)


@lemma
def slice_by_slices(sort: str, count: int) -> Proof:
    """What k rows of a contribute: the products of that slice with each slice of b."""
    a, b = factors(sort)
    whole = window(b, 0, n)
    slices = [window(whole, q * k, k) for q in range(count)]
    fits = (k >= 0) & (n <= count * k)
    tiled = prove(implies(fits, whole[j] == sum(s[j - q * k] for q, s in enumerate(slices))))

    parts = [cauchy(window(a, start, k), s, t - start - q * k, rows) for q, s in enumerate(slices)]
    before, after = (cauchy(a, whole, t, end) for end in (start, start + rows))
    proof = prove(
        implies(fits & (start >= 0) & (rows >= 0) & (rows <= k), after == before + sum(parts)),
        instance(tiled, j=t - start - (rows - 1)),
        *map(unfold, [after, *parts]),
        induct=rows,
        at=[{rows: rows - 1}],
    )
    return instance(proof, rows=k)
