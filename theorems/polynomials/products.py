"""The coefficients of a product, for polynomials of any length over a ring or over the integers.

Here a polynomial is a sequence that is 0 outside its length, so no sum needs clipped bounds.
A lemma's `sort` is RING_SEQ or INT_SEQ.
"""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from verify import (
    INT,
    INT_SEQ,
    RING,
    RING_SEQ,
    Proof,
    Term,
    algebra,
    all_of,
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

i, k, m, n, t, rows, start = integers("i k m n t rows start")
ENTRY = {RING_SEQ: RING, INT_SEQ: INT}


def factors(sort: str) -> tuple[Term, Term]:
    """The sequences a and b, whose first m and n entries are the coefficients."""
    return variable("a", sort), variable("b", sort)


def window(a: Term, first: Term | int, length: Term | int) -> Term:
    """The polynomial made of `length` entries of a, from entry `first` on."""
    any_sequence, _ = factors(a.sort)
    shape = sequence(lambda i: ite((i >= 0) & (i < k), any_sequence[start + i], 0))
    values = {any_sequence: a, start: first, k: length}
    result: Term = shape.value(*(values.get(name, name) for name in shape.args))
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


def is_product(result: Any, sort: str) -> Term:
    """A traced list has the product's length, and its coefficient at t."""
    a, b = factors(sort)
    inside = (t >= 0) & (t < result.length)
    right = implies(inside, result.entry(t) == product(a, m, b, n, t))
    return all_of([result.length == product_length(m, n), right])


@lemma
def spare_rows(sort: str) -> Proof:
    """Rows past the first factor's length add nothing."""
    a, b = factors(sort)
    more, enough = (cauchy(window(a, 0, m), b, t, count) for count in (rows, m))
    statement = implies(rows >= m, more == enough)
    return prove(statement, unfold(more), unfold(enough), induct=rows, at=[{rows: rows - 1}])


@lemma
def empty_rows(sort: str) -> Proof:
    """So do rows before the first that meets b, or after the last."""
    a, b = factors(sort)
    more, fewer = (cauchy(a, window(b, 0, n), t, count) for count in (rows, start))
    statement = implies((start <= rows) & ((rows <= t - n + 1) | (start > t)), more == fewer)
    return prove(statement, unfold(more), unfold(fewer), induct=rows, at=[{rows: rows - 1}])


@lemma
def degree(sort: str) -> Proof:
    """The product is 0 outside its m + n − 1 coefficients."""
    a, b = factors(sort)
    partial = cauchy(window(a, 0, m), window(b, 0, n), t, rows)
    statement = implies((t < 0) | (t >= product_length(m, n)), partial == 0)
    return instance(prove(statement, unfold(partial), induct=rows, at=[{rows: rows - 1}]), rows=m)


def slices(a: Term, length: Term, k: Term, count: int) -> list[Term]:
    """a[:length], cut into polynomials of k coefficients."""
    return [window(window(a, 0, length), p * k, k) for p in range(count)]


def slice_products(sort: str, k: Term, count: int, t: Term) -> list[list[Term]]:
    """Coefficient t of the product of each slice of a with each slice of b."""
    a, b = factors(sort)
    return [[cauchy(x, y, t, k) for y in slices(b, n, k, count)] for x in slices(a, m, k, count)]


@lemma
def by_slices(sort: str, count: int) -> Proof:
    """A·B is the sum of the products A_p·B_q·x^((p+q)k) of the slices."""
    a, b = factors(sort)
    first, second, cut = window(a, 0, m), window(b, 0, n), slices(b, n, k, count)
    fits = (k >= 0) & (n <= count * k)
    tiled = prove(implies(fits, second[i] == sum(y[i - q * k] for q, y in enumerate(cut))))

    parts = [cauchy(window(a, start, k), y, t - start - q * k, rows) for q, y in enumerate(cut)]
    before, after = (cauchy(a, second, t, end) for end in (start, start + rows))
    one_slice = prove(
        implies(fits & (start >= 0) & (rows >= 0) & (rows <= k), after == before + sum(parts)),
        instance(tiled, i=t - start - (rows - 1)),
        *map(unfold, [after, *parts]),
        induct=rows,
        at=[{rows: rows - 1}],
    )
    pairs = [(p, q) for p in range(count) for q in range(count)]
    total = sum(slice_products(sort, k, count, t - (p + q) * k)[p][q] for p, q in pairs)
    return prove(
        implies(fits & (m <= count * k), product(a, m, b, n, t) == total),
        *(instance(one_slice, a=first, start=p * k, rows=k) for p in range(count)),
        unfold(cauchy(first, second, t, 0)),
        spare_rows(sort, b=second, rows=count * k),
    )


def combination(weights: Sequence[Any], entries: Sequence[Any]) -> Any:
    return sum(weight * entry for weight, entry in zip(weights, entries, strict=True))


def bilinear_form(weights: Sequence[Any], table: Sequence[Sequence[Any]]) -> Any:
    return combination(weights, [combination(weights, row) for row in table])


def bilinear(call: dict[Term, Term], weights: Sequence[int], k: Term, given: Term) -> Proof:
    """A call on Σ w_p·A_p and Σ w_q·B_q, for slices of length k, asks for Σ w_p·w_q·A_p·B_q."""
    sort = next(name.sort for name in call if name.sort in ENTRY)
    (a, b), count = factors(sort), len(weights)
    first, second = window(call[a], 0, call[m]), window(call[b], 0, call[n])
    xs, ys = slices(a, m, k, count), slices(b, n, k, count)
    u, v = first[rows - 1], second[t - (rows - 1)]
    us, vs = [x[rows - 1] for x in xs], [y[t - (rows - 1)] for y in ys]
    passed = (u == combination(weights, us)) & (v == combination(weights, vs))
    row = u * v == bilinear_form(weights, [[x * y for y in vs] for x in us])

    whole, parts = cauchy(first, second, t, rows), [[cauchy(x, y, t, rows) for y in ys] for x in xs]
    row_by_row = prove(
        implies(given, whole == bilinear_form(weights, parts)),
        prove(implies(given, passed)),
        algebra(implies(passed, row), v, combination(weights, us)),
        *map(unfold, [whole, *(part for line in parts for part in line)]),
        induct=rows,
        at=[{rows: rows - 1}],
    )
    asked = product(call[a], call[m], call[b], call[n], t)
    return prove(
        implies(given, asked == bilinear_form(weights, slice_products(sort, k, count, t))),
        instance(row_by_row, rows=k),
        spare_rows(sort, a=call[a], m=call[m], b=second, rows=k),
    )
