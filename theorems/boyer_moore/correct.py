"""The tables are as defined, and so the search finds the first occurrence."""

from collections.abc import Iterator

from algorithms.boyer_moore import (
    bad_letter_table,
    find,
    find_all,
    good_suffix_table,
    scan,
    suffix_lengths,
)
from theorems.boyer_moore.lemmas import (
    bad_letter,
    bad_letter_is_safe,
    common_suffix,
    d1,
    d2,
    good_suffix,
    good_suffix_is_safe,
    suffix,
    suffix_decides,
    suffix_inherits,
    weak_d2,
    weak_is_shorter,
)
from theorems.match import references
from theorems.match.words import P, S, agree, cut, empty, matches
from verify import (
    INT_SEQ,
    Claim,
    Goal,
    Loop,
    Proof,
    Search,
    Term,
    between,
    holds,
    implies,
    instance,
    integers,
    ite,
    prove,
    symbolic_list,
    trace_loops,
    unfold,
    variable,
)

c, i, m, n, p, s = integers("c i m n p s")
T = variable("T", INT_SEQ)
wrong_length = Search("wrong_length", i, [T, P, m], T[i] != suffix(i))

correct = Claim(
    "boyer-moore.correct",
    "Every shift is at least 1 and passes no occurrence, by the strong rule or the weak one. So "
    "Boyer-Moore gives the first occurrence, and fails only if there is none.",
    math=r"\mathrm{find}(S, P) = \min\{k : S_{k..k+m-1} = P\}",
    hypotheses="m ≥ 1",
    about=[find, scan, bad_letter_table, suffix_lengths, good_suffix_table, find_all],
)


def bad_letters(loop: Loop) -> list[Proof]:
    """After r rounds, the table knows the last place of each letter c among the first r."""
    table, r = loop["d1"], loop["rounds"]
    known = bad_letter(m - r, m, P, m, c)
    invariant = between(0, r, m) & (
        ite(table.present.entry(c) == 1, table.values.entry(c), m) == known
    )
    return [loop.keeps(invariant, unfold(loop.next(known))), unfold(loop.first(known))]


def suffixes(outer: Loop, inner: Loop) -> list[Proof]:
    """Each length starts from what the best earlier shift shows of it, and grows to the truth."""
    d, k, best, reach = outer["rounds"] + 1, inner["k"], outer["best"], outer["reach"]
    lengths = outer["lengths"]
    grown = inner.keeps(
        between(1, d, m) & between(0, k, suffix(d)), *common_suffix.is_least(suffix(d))
    )

    filled = (lengths.length == m + 1) & (wrong_length(1, d, lengths.sequence, P, m) == d)
    reached = (reach == 0) | between(1, best, d - 1) & (reach == best + suffix(best))
    invariant = between(1, d, m + 1) & filled & reached
    (fresh,) = wrong_length.within(outer.next(invariant))
    built = outer.keeps(
        invariant,
        grown,
        suffix_inherits(j=best, d=d),
        *common_suffix.is_least(suffix(d), inner.last(k)),
        *wrong_length.is_least(filled, d - best, fresh),
        *wrong_length.is_least(fresh),
    )
    return [built, *wrong_length.is_least(outer.first(invariant))]


def good_suffixes(loop: Loop) -> list[Proof]:
    """Entry i is the least shift that suits it so far: until d comes down to i, the period."""
    d, lengths, table = m - loop["rounds"], loop["lengths"], loop["d2"]
    filled = (lengths.length == m + 1) & (wrong_length(1, m + 1, lengths.sequence, P, m) == m + 1)
    least = good_suffix(d + 1, m, P, m, i)
    right = implies(between(0, i, m), ite(i > d, table.entry(i), loop["period"]) == least)
    built = loop.keeps(
        filled & between(0, d, m) & (table.length == m + 1) & right,
        *wrong_length.is_least(filled, d),
        *common_suffix.is_least(suffix(d)),
        suffix_decides(d=d, j=i),
        *map(unfold, (least, loop.next(least))),
    )
    return [built, unfold(loop.first(least))]


@correct.proof("`find`, for every text and pattern over any alphabet", all_sizes=True)
def by_invariants() -> Goal:
    """The letters after the j-th match at s, and at no earlier position p does P occur."""
    measures = [
        lambda v: m - v["rounds"],
        lambda v: m - v["rounds"],
        lambda v: m - v["k"],
        lambda v: m - v["rounds"],
        lambda v: (n - v["s"]) * (m + 1) + v["j"],
    ]
    operands = symbolic_list(S, n), symbolic_list(P, m)
    run, loops = trace_loops(find, *operands, measures=measures, given=m >= 1)
    facts = [*bad_letters(loops[0]), *suffixes(*loops[1:3]), *good_suffixes(loops[3])]

    loop = loops[4]
    s, j, by_letter, by_suffix = loop["s"], loop["j"], loop["d1"], loop["d2"]
    shifts = ite(by_letter.present.entry(c) == 1, by_letter.values.entry(c), m) == d1(c)
    shifts &= (by_suffix.length == m + 1) & implies(between(1, i, m), by_suffix.entry(i) == d2(i))
    tables = prove(implies(m >= 1, shifts), *facts)

    invariant = (m >= 1) & between(0, s, n) & between(0, j, m) & (loop["known"] == 0)
    invariant &= agree(P, S, s, j, m) & ((j == m) | (s + m <= n))
    invariant &= implies(between(0, p, s - 1), ~matches(S, p, m))
    last = S[s + m - 1]
    scanned = loop.keeps(
        invariant,
        instance(tables, c=last, i=j),
        bad_letter_is_safe(s=s),
        good_suffix_is_safe(s=s, j=j),
        *bad_letter.is_least(d1(last)),
        *good_suffix.is_least(d2(j)),
        cut(s=s, low=j - 1, i=j - 1, high=m),
        empty(s=s, low=j - 1, high=j - 1),
        empty(s=loop.next(s), low=m, high=m),
    )
    found, occurs = run.value, between(0, p, n - m) & matches(S, p, m)
    first = between(0, found, n - m) & matches(S, found, m) & implies(occurs, found <= p)
    statement = implies((m >= 1) & (n >= 0), run.safe & ite(found == -1, ~occurs, first))
    return holds(prove(statement, *facts, scanned, empty(s=0, low=m, high=m)), {m: 1})


@correct.proof("the shifts of the weak rule, for every text and pattern", all_sizes=True)
def weaker_is_shorter() -> Proof:
    failed: Term = between(1, i, m) & agree(P, S, s, i, m) & (P[i - 1] != S[s + i - 1])
    safe = (weak_d2(i) >= 1) & implies((s <= p) & matches(S, p, m), s + weak_d2(i) <= p)
    return prove(implies(failed, safe), weak_is_shorter(j=i), good_suffix_is_safe(j=i))


@correct.proof(
    "`find`, for texts and patterns of up to {size} letters, over any alphabet",
    size=(8, 4),
    deep=(9, 5),
)
def by_forking(size: tuple[int, int]) -> Iterator[Goal]:
    return references.on_every_word(find, references.first, size)


@correct.test("`find` and `find_all`, on texts made of near misses of up to 28 letters")
def against_a_naive_scan() -> None:
    references.agree_with_a_scan(find, find_all)
