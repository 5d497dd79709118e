"""Periods, the strong table, and why a shift by it is safe."""

from theorems.match.words import Number, P, S, cut, empty, matches, overlap, part
from verify import Proof, Search, Term, implies, integers, lemma, prove

d, j, m, p, s = integers("d j m p s")

# Moved right by d, the first j letters of P match themselves: they have a border of length j - d.
_repeats = matches(P, d, j - d)
_period = Search("period", d, [P, j], _repeats)
_shift = Search("shift", d, [P, j, m], _repeats & ((j == m) | (P[j - d] != P[j])))


def period(j: Number) -> Term:
    """The least period of P[:j]; 1 for the empty word."""
    return _period(1, j + 1, P, j)


def shift(j: Number) -> Term:
    """The least period of P[:j] that puts another letter in the place of P[j], or else j + 1."""
    return _shift(1, j + 1, P, j, m)


def strong_border(j: Number) -> Term:
    """The table's definition: the longest border of P[:j] that P[j] does not follow, or -1."""
    return j - shift(j)


@lemma
def least_period() -> Proof:
    """period(j) is a period, and no greater than any other, d."""
    q = period(j)
    is_period = (q >= 1) & (q <= j + 1) & matches(P, q, j - q)
    statement = implies(j >= 0, is_period & implies((d >= 1) & _repeats, q <= d))
    return prove(statement, *_period.is_least(q, d), empty(S=P, s=q, low=0, high=j - q))


@lemma
def periods_grow() -> Proof:
    q = period(j)
    facts = least_period(), least_period(j=j - 1, d=q)
    shorter = part(S=P, s=q, low=0, high=j - q, a=0, b=j - 1 - q)
    return prove(implies(j >= 1, period(j - 1) <= q), *facts, shorter)


@lemma
def slide() -> Proof:
    """If P matches j letters at s and then fails, it matches strong_border(j) letters at
    s + shift(j). At no position p before that does it match up to the letter that failed."""
    failed = (j >= 0) & (j < m) & matches(S, s, j) & (P[j] != S[s + j])
    e, reach = p - s, j - (p - s)
    kept = (shift(j) >= 1) & (shift(j) <= j + 1) & matches(S, s + shift(j), strong_border(j))
    skipped = (s <= p) & (p < s + shift(j))
    return prove(
        implies(failed, kept & implies(skipped, ~matches(S, p, reach + 1))),
        *_shift.is_least(shift(j), e),
        empty(s=s + shift(j), low=0, high=strong_border(j)),
        overlap(low=0, high=j, d=shift(j), a=0, b=strong_border(j)),
        overlap(low=0, high=j, d=e, a=0, b=reach),
        cut(s=p, low=0, i=reach, high=reach + 1),
    )


@lemma
def extend() -> Proof:
    """A match of j letters, or of none from j = -1, grows by an equal letter."""
    grows = matches(S, s, j) & ((j == -1) | (j >= 0) & (P[j] == S[s + j]))
    facts = cut(low=0, i=j, high=j + 1), empty(low=j + 1, high=j + 1), empty(low=0, high=j + 1)
    return prove(implies(grows, matches(S, s, j + 1)), *facts)


@lemma
def recurrence() -> Proof:
    """Let t be the longest border of P[:j]. It is strong unless P[t] = P[j]; and then the shorter
    borders of P[:j] are those of P[:t], so j and t have one strong border."""
    q = period(j)
    t = j - q
    inherited = (j < m) & (P[t] == P[j])
    wanted = implies(inherited, shift(j) == q + shift(t)) & implies(~inherited, shift(j) == q)
    return prove(
        implies((j >= 1) & (j <= m), (q <= j) & wanted),
        least_period(d=shift(j)),
        least_period(d=j),
        empty(S=P, s=j, low=0, high=j - j),
        *_shift.is_least(shift(j), q, q + shift(t)),
        *_shift.is_least(shift(t), shift(j) - q),
        *(overlap(S=P, s=q, low=0, high=t, d=e, a=0, b=t - e) for e in (shift(t), shift(j) - q)),
    )
