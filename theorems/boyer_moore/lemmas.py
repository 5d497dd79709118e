"""The shift tables, and why their shifts are safe. As in the books, j counts letters from 1."""

from theorems.match.words import Number, P, S, agree, cut, matches, mismatch, overlap, part
from verify import Proof, Search, Term, between, implies, integers, ite, lemma, prove

c, d, j, k, m, p, s = integers("c d j k m p s")

# The two conditions on a shift by d after the j-th letter has failed.
_first_kept = ite(j > d, j - d, 0)
keeps = agree(P, P, d, _first_kept, m - d)
changes = (d >= j) | (P[j - 1 - d] != P[j - 1])

bad_letter = Search("bad_letter", d, [P, m, c], P[m - 1 - d] == c)
good_suffix = Search("good_suffix", d, [P, m, j], keeps & changes)
weak_suffix = Search("weak_suffix", d, [P, m, j], keeps)
common_suffix = Search("common_suffix", k, [P, m, d], P[m - 1 - k] != P[m - 1 - k - d])


def d1(c: Term) -> Term:
    """How far the last c in P is from its end, or m."""
    return bad_letter(0, m, P, m, c)


def d2(j: Number) -> Term:
    """The least shift that keeps the letters after the j-th and changes the j-th."""
    return good_suffix(1, m, P, m, j)


def weak_d2(j: Number) -> Term:
    """The least shift that keeps the letters after the j-th."""
    return weak_suffix(1, m, P, m, j)


def suffix(d: Number) -> Term:
    """The length of the longest common suffix of P and P[:m - d]."""
    return common_suffix(0, m - d, P, m, d)


@lemma
def weak_is_shorter() -> Proof:
    facts = *good_suffix.is_least(d2(j)), *weak_suffix.is_least(weak_d2(j), d2(j))
    return prove(implies(m >= 1, between(1, weak_d2(j), d2(j))), *facts)


@lemma
def bad_letter_is_safe() -> Proof:
    """If P's last letter fails at s, then d1 is at least 1 and passes no occurrence p."""
    last = s + m - 1
    shift = d1(S[last])
    return prove(
        implies(
            (m >= 1) & (P[m - 1] != S[last]),
            (shift >= 1) & implies((s <= p) & matches(S, p, m), s + shift <= p),
        ),
        *bad_letter.is_least(shift, p - s),
        cut(s=p, low=0, i=last - p, high=m),
    )


@lemma
def good_suffix_is_safe() -> Proof:
    """If the j-th letter is the last that fails at s, then d2(j) passes no occurrence p."""
    failed = between(1, j, m) & agree(P, S, s, j, m) & (P[j - 1] != S[s + j - 1])
    e = p - s
    first = ite(j > e, j - e, 0)
    return prove(
        implies(failed & (s <= p) & matches(S, p, m), s + d2(j) <= p),
        *good_suffix.is_least(d2(j), e),
        part(s=p, low=0, high=m, a=first, b=m - e),
        overlap(low=j, high=m, d=e, a=first, b=m - e),
        cut(s=p, low=0, i=j - 1 - e, high=m),
    )


@lemma
def suffix_decides() -> Proof:
    """A shift by d suits the j at which its common suffix ends; if that is all, every j <= d."""
    end = m - suffix(d)
    suits = (j == end) | (end == d) & (j <= d)
    (differs,) = mismatch.within(keeps)
    return prove(
        implies(
            between(1, d, m) & between(0, j, m), between(d, end, m) & ((keeps & changes) == suits)
        ),
        *common_suffix.is_least(suffix(d), m - j, m - 1 - d - differs),
        *mismatch.is_least(keeps, end - 1 - d),
    )


@lemma
def suffix_inherits() -> Proof:
    """Within the reach of the suffix for j, P repeats its own end: so d starts as d - j does."""
    room = j + suffix(j) - d
    statement = implies(
        (j >= 0) & (j < d) & (room > 0),
        (suffix(d - j) >= 0) & ((suffix(d - j) <= suffix(d)) | (room <= suffix(d))),
    )
    return prove(
        statement,
        *common_suffix.is_least(suffix(d)),
        *common_suffix.is_least(suffix(d - j), suffix(d)),
        *common_suffix.is_least(suffix(j), suffix(d) + d - j),
    )
