"""Definitions that many proofs need, and their first lemmas."""

from collections.abc import Callable

from verify.kernel.definitions import Function, define, sequence
from verify.kernel.proofs import Proof
from verify.kernel.terms import (
    BOOL,
    INT,
    INT_SEQ,
    RING,
    RING_SEQ,
    Operand,
    Term,
    implies,
    ite,
    variable,
    walk,
)
from verify.provers.tactics import elements, instance, integers, lemma, prove, unfold

i, j, n = integers("i j n")
x, y = elements("x y")

# 2^n and x^n; both are 1 for n < 0.
pow2 = define("pow2", [n], INT, lambda pow2: ite(n <= 0, 1, 2 * pow2(n - 1)), n)
power = define("power", [x, n], RING, lambda power: ite(n <= 0, 1, power(x, n - 1) * x), n)

is_power_of_two = define(
    "is_power_of_two", [n], BOOL, lambda f: ite(n <= 1, n == 1, (n % 2 == 0) & f(n // 2)), n
)

# Python's `int.bit_length`, for n >= 0.
bit_length = define("bit_length", [n], INT, lambda f: ite(n <= 0, 0, f(n // 2) + 1), n)


def _partial_sum(s: Term, sort: str) -> Function:
    return define("sum", [s, n], sort, lambda f: ite(n <= 0, 0, f(s, n - 1) + s[n - 1]), n)


_SUMS = {
    RING_SEQ: _partial_sum(variable("s", RING_SEQ), RING),
    INT_SEQ: _partial_sum(variable("s", INT_SEQ), INT),
}


def total(count: Operand, summand: Callable[[Term], Operand]) -> Term:
    """The sum of summand(j) for 0 <= j < count. Unfolding it splits off the last summand."""
    summands = sequence(summand)
    return _SUMS[summands.sort](summands, count)


def totals(root: Term) -> list[Term]:
    """The totals in a term, such as those that traced calls of `sum` leave."""
    return [term for term in walk(root) if term.op == "call" and term.value in _SUMS.values()]


def differing_summand(one: Term, other: Term) -> tuple[Term, Proof]:
    """For two totals of one length: an index, and a proof that they are equal or differ there."""
    (s, count), t = one.args, other.args[0]
    return _DIFFERENCES[s.sort](s, t, count), _totals_differ(s.sort, s=s, t=t, n=count)


def _difference(s: Term, t: Term) -> Function:
    def body(search: Function) -> Term:
        return ite((n <= 0) | (s[n - 1] != t[n - 1]), n - 1, search(s, t, n - 1))

    return define("difference", [s, t, n], INT, body, n)


_DIFFERENCES = {sort: _difference(variable("s", sort), variable("t", sort)) for sort in _SUMS}


@lemma
def _totals_differ(sort: str) -> Proof:
    s, t = variable("s", sort), variable("t", sort)
    one, other, index = _SUMS[sort](s, n), _SUMS[sort](t, n), _DIFFERENCES[sort](s, t, n)
    statement = (one == other) | ((index >= 0) & (index < n) & (s[index] != t[index]))
    return prove(statement, *map(unfold, (one, other, index)), induct=n, at=[{n: n - 1}])


@lemma
def pow2_positive() -> Proof:
    """2^n > n, and 2^n >= 1."""
    return prove((pow2(n) >= 1) & (pow2(n) > n), unfold(pow2(n)), induct=n, at=[{n: n - 1}])


@lemma
def pow2_add() -> Proof:
    """2^(i+j) = 2^i 2^j."""
    statement = implies((i >= 0) & (j >= 0), pow2(i + j) == pow2(i) * pow2(j))
    return prove(statement, unfold(pow2(i + j)), unfold(pow2(j)), induct=j, at=[{j: j - 1}])


@lemma
def pow2_monotone() -> Proof:
    """If i <= j then 2^i <= 2^j."""
    facts = unfold(pow2(i)), unfold(pow2(j)), pow2_positive(n=j - 1)
    return prove(implies(i <= j, pow2(i) <= pow2(j)), *facts, induct=j, at=[{j: j - 1}])


@lemma
def pow2_is_power_of_two() -> Proof:
    """2^n is a power of two, and has n + 1 bits."""
    p = pow2(n)
    statement = implies(n >= 0, is_power_of_two(p) & (bit_length(p) == n + 1))
    facts = map(unfold, (p, is_power_of_two(p), bit_length(p), bit_length(0)))
    return prove(statement, *facts, pow2_positive(n=n - 1), induct=n, at=[{n: n - 1}])


@lemma
def division() -> Proof:
    """If n = qm + r with 0 <= r < m, then q is the quotient and r the remainder."""
    m, q, r = integers("m q r")
    gap = q - n // m
    apart = prove(implies(m > 0, (i == 0) | (i * m >= m) | (i * m <= -m)))
    statement = implies((n == q * m + r) & (r >= 0) & (r < m), (n // m == q) & (n % m == r))
    return prove(statement, instance(apart, i=gap))


@lemma
def product_monotone() -> Proof:
    """If 0 <= a <= c and 0 <= b <= d then 0 <= ab <= cd."""
    a, b, c, d = integers("a b c d")
    given = (a >= 0) & (a <= c) & (b >= 0) & (b <= d)
    return prove(implies(given, (a * b >= 0) & (a * b <= c * d)))


@lemma
def bit_length_bounds() -> Proof:
    """A positive n of l bits lies in [2^(l-1), 2^l), and 0 has no bits."""
    bits = bit_length(n)
    inside = (bits >= 1) & (pow2(bits - 1) <= n) & (n < pow2(bits))
    facts = unfold(bits), unfold(pow2(bits)), unfold(pow2(bits - 1))
    return prove(ite(n > 0, inside, bits == 0), *facts, induct=n, at=[{n: n // 2}])


@lemma
def power_add() -> Proof:
    """x^(i+j) = x^i x^j."""
    statement = implies((i >= 0) & (j >= 0), power(x, i + j) == power(x, i) * power(x, j))
    facts = unfold(power(x, i + j)), unfold(power(x, j))
    return prove(statement, *facts, induct=j, at=[{j: j - 1}])


@lemma
def power_of_product() -> Proof:
    """(xy)^n = x^n y^n."""
    facts = (unfold(power(base, n)) for base in (x * y, x, y))
    return prove(power(x * y, n) == power(x, n) * power(y, n), *facts, induct=n, at=[{n: n - 1}])


@lemma
def power_of_one() -> Proof:
    """1^n = 1."""
    return prove(power(1, n) == 1, unfold(power(1, n)), induct=n, at=[{n: n - 1}])


@lemma
def power_of_power() -> Proof:
    """(x^i)^j = x^(ij)."""
    statement = implies((i >= 0) & (j >= 0), power(power(x, i), j) == power(x, i * j))
    facts = unfold(power(power(x, i), j)), unfold(power(x, 0)), power_add(i=i * (j - 1), j=i)
    return prove(statement, *facts, induct=j, at=[{j: j - 1}])
