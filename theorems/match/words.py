"""Words, and where they agree. A letter is an integer, of which only equality is ever asked.

P is a pattern of length m, and S a text of length n. Positions count from 0.
"""

from verify import INT_SEQ, Proof, Search, Term, implies, integers, lemma, prove, variable

P, S = variable("P", INT_SEQ), variable("S", INT_SEQ)
d, high, i, low, s = integers("d high i low s")
Number = Term | int

mismatch = Search("mismatch", i, [P, S, s], P[i] != S[s + i])


def agree(one: Term, other: Term, shift: Number, low: Number, high: Number) -> Term:
    """one[i] = other[shift + i] for all low <= i < high."""
    return mismatch(low, high, one, other, shift) == high


def matches(text: Term, position: Number, length: Number) -> Term:
    """The first letters of P stand in the text at this position."""
    return agree(P, text, position, 0, length)


def _by_letters(statement: Term) -> Proof:
    """Wherever one pair of words is said to differ, look at the others."""
    return prove(statement, *mismatch.is_least(statement, i, *mismatch.within(statement)))


@lemma
def empty() -> Proof:
    return _by_letters(implies(high <= low, agree(P, S, s, low, high)))


@lemma
def cut() -> Proof:
    """Words agree on a range if and only if they agree before, at and after one of its points."""
    parts = agree(P, S, s, low, i) & (P[i] == S[s + i]) & agree(P, S, s, i + 1, high)
    return _by_letters(implies((low <= i) & (i < high), agree(P, S, s, low, high) == parts))


@lemma
def part() -> Proof:
    """Words that agree on a range agree on any part [a, b) of it."""
    a, b = integers("a b")
    inside = agree(P, S, s, low, high) & (low <= a) & (b <= high)
    return _by_letters(implies(inside, agree(P, S, s, a, b)))


@lemma
def overlap() -> Proof:
    """Where P matches the text, a copy moved by d matches the text just if it matches P."""
    a, b = integers("a b")
    known = agree(P, S, s, low, high)
    same = agree(P, S, s + d, a, b) == agree(P, P, d, a, b)
    points = mismatch.within(same)
    facts = *mismatch.is_least(same, *points), *mismatch.is_least(known, *(d + x for x in points))
    return prove(implies(known & (low <= a + d) & (b + d <= high), same), *facts)
