"""The table, the search, and their costs."""

from collections.abc import Iterator
from typing import Any

from algorithms.kmp import find, find_all, next_table, scan
from theorems.kmp.lemmas import (
    extend,
    least_period,
    period,
    periods_grow,
    recurrence,
    shift,
    slide,
    strong_border,
)
from theorems.match import references
from theorems.match.references import EXAMPLE, comparisons, mismatches, spelt, words
from theorems.match.words import P, S, empty, matches, part
from verify import (
    INT_SEQ,
    Claim,
    Goal,
    Loop,
    Plot,
    Proof,
    Search,
    Term,
    between,
    costs,
    expect,
    holds,
    implies,
    integers,
    ite,
    prove,
    symbolic_list,
    trace_loops,
    unfold,
    variable,
)

i, m, n, p = integers("i m n p")
T = variable("T", INT_SEQ)
wrong_entry = Search("wrong_entry", i, [T, P, m], T[i] != strong_border(i))
MEASURES = [
    lambda v: m - v["rounds"],
    lambda v: v["t"] + 1,
    lambda v: 2 * (n - v["k"]) + v["j"] + 1,
]


def filled(table: Term, count: Term) -> Term:
    """The first entries of the table are as defined."""
    return wrong_entry(0, count, table, P, m) == count


def builds(outer: Loop, inner: Loop) -> list[Proof]:
    """Round j starts with the longest border of P[:j − 1], and slides P along itself from there."""
    j, table = outer["rounds"] + 1, outer["table"]
    known = between(1, j, m + 1) & (table.length == m + 1) & filled(table.sequence, j)

    t = inner["t"]
    s = j - 1 - t
    slid = inner.keeps(
        known & (j <= m) & between(1, s, period(j)) & matches(P, s, t),
        least_period(j=j),
        slide(S=P, s=s, j=t, p=period(j)),
        *wrong_entry.is_least(known, t),
    )

    border = inner.last(t)
    invariant = known & (outer["t"] == j - 1 - period(j - 1))
    (fresh,) = wrong_entry.within(outer.next(invariant))
    built = outer.keeps(
        invariant,
        slid,
        least_period(j=j - 1),
        periods_grow(j=j),
        extend(S=P, s=j - 1 - border, j=border),
        least_period(j=j, d=j - 1 - border),
        recurrence(j=j),
        *wrong_entry.is_least(known, border + 1, fresh),
        *wrong_entry.is_least(fresh),
    )
    start = outer.first(invariant)
    return [built, unfold(period(0)), unfold(shift(0)), *wrong_entry.is_least(start)]


table = Claim(
    "kmp.table",
    "The construction gives the strong table, with at most 3m comparisons of letters.",
    math=r"\mathrm{NEXT}(j) = \max\{i < j : P_{1..i-1} \text{ ends } P_{1..j-1},\ P_i \ne P_j\}",
    about=[next_table],
)


@table.proof("the entries, for every pattern over any alphabet", all_sizes=True)
def by_invariants() -> Goal:
    run, loops = trace_loops(next_table, symbolic_list(P, m), measures=MEASURES[:2], given=m >= 1)
    facts, entries = builds(*loops), run.value.sequence
    right = implies(between(0, i, m), entries[i] == strong_border(i))
    statement = implies(m >= 1, run.safe & (run.value.length == m + 1) & right)
    return holds(prove(statement, *facts, *wrong_entry.is_least(filled(entries, m + 1), i)), {m: 1})


def table_comparisons(pattern: str) -> int:
    log: list[Any] = []
    next_table(spelt(pattern, log))
    return len(log)


@table.test("the comparisons, for every pattern of up to {size} letters a and b", size=9, deep=13)
def at_most_3m(size: int) -> Plot:
    def most(m: int) -> int:
        return max(map(table_comparisons, words(range(m, m + 1))))

    lengths = range(1, size + 1)
    return costs.match_counts(
        most, lambda m: 3 * m, lengths, "most comparisons", "3m", at_most=True, x_label="length m"
    )


correct = Claim(
    "kmp.correct",
    "KMP gives the first occurrence, and fails only if there is none.",
    math=r"\mathrm{find}(S, P) = \min\{k : S_{k..k+m-1} = P\}",
    hypotheses="m ≥ 1",
    about=[find, scan, find_all],
)


def searches() -> tuple[Any, Loop, list[Proof]]:
    """P matches j letters before the k-th of the text, and occurs at no earlier position p."""
    operands = symbolic_list(S, n), symbolic_list(P, m)
    run, (outer, inner, loop) = trace_loops(find, *operands, measures=MEASURES, given=m >= 1)
    j, k, rounds = loop["j"], loop["k"], loop["rounds"]
    s, known = k - j, filled(loop["table"].sequence, m + 1) & (loop["table"].length == m + 1)
    invariant = (
        known & (m >= 1) & between(-1, j, m) & between(0, k, n) & (s >= 0) & matches(S, s, j)
    )
    invariant &= implies(between(0, p, s - 1), ~matches(S, p, m))
    invariant &= (rounds <= 2 * k - j) & ((j >= 0) | (k < n))
    scanned = loop.keeps(
        invariant,
        extend(s=s, j=j),
        slide(s=s, j=j),
        part(s=p, low=0, high=m, a=0, b=j - (p - s) + 1),
        *wrong_entry.is_least(known, j),
    )
    return run, loop, [*builds(outer, inner), scanned, empty(s=0, low=0, high=0)]


@correct.proof("`find`, for every text and pattern over any alphabet", all_sizes=True)
def by_sliding() -> Goal:
    """No shift by the table passes an occurrence."""
    run, _, facts = searches()
    found, occurs = run.value, between(0, p, n - m) & matches(S, p, m)
    first = between(0, found, n - m) & matches(S, found, m) & implies(occurs, found <= p)
    statement = implies((m >= 1) & (n >= 0), run.safe & ite(found == -1, ~occurs, first))
    return holds(prove(statement, *facts), {m: 1})


@correct.proof(
    "`find`, for texts and patterns of up to {size} letters, over any alphabet",
    size=(8, 4),
    deep=(9, 4),
)
def by_forking(size: tuple[int, int]) -> Iterator[Goal]:
    return references.on_every_word(find, references.first, size)


@correct.test("`find` and `find_all`, on texts made of near misses of up to 28 letters")
def against_a_naive_scan() -> None:
    references.agree_with_a_scan(find, find_all)


linear = Claim(
    "kmp.linear",
    "The search makes at most 2n comparisons, and at least n if the pattern is absent.",
    math=r"n \le C \le 2n",
    about=[scan],
)


@linear.proof("the search's loop has at most 2n rounds, on every input", all_sizes=True)
def by_a_potential() -> Goal:
    """Each round, which compares once at most, adds at least 1 to 2k − j."""
    run, loop, facts = searches()
    statement = implies((m >= 1) & (n >= 0), run.safe & (loop.last(loop["rounds"]) <= 2 * n))
    return holds(prove(statement, *facts), {m: 1})


def is_within_bounds(text: str, pattern: str) -> bool:
    least = 0 if pattern in text else len(text)
    return least <= len(comparisons(find, text, pattern)) <= 2 * len(text)


@linear.test("all texts of 7 and patterns of up to 4 letters a and b; ab in a run of a")
def counted() -> Plot:
    for text in words(range(7, 8)):
        for pattern in words(range(1, 5)):
            expect(is_within_bounds, (text, pattern), True)
    return costs.match_counts(
        lambda n: len(comparisons(find, "a" * n, "ab")),
        lambda n: 2 * n - 1,
        [2**e for e in range(1, 11)],
        "comparisons",
        "2n − 1",
    )


example = Claim(
    "example.kmp",
    "For P = abcabcacab, NEXT is (0, 1, 1, 0, 1, 1, 0, 5, 0, 1). In babcbabcabcaabcabcabcacabc it "
    "is found at 16, after five mismatches and 28 comparisons.",
    about=[find],
)


@example.test("the table, each mismatch, the count and the position")
def in_26_letters() -> None:
    expect(
        lambda p: [t + 1 for t in next_table(p)[:-1]], EXAMPLE[1:], [0, 1, 1, 0, 1, 1, 0, 5, 0, 1]
    )
    expect(mismatches, (find, *EXAMPLE), [(1, 1), (2, 4), (6, 8), (9, 5), (13, 8)])
    expect(lambda *given: len(comparisons(find, *given)), EXAMPLE, 28)
    expect(find, EXAMPLE, 16 - 1)
