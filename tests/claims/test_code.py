"""Code that a definition of the kernel could misrepresent is refused."""

import pytest

from verify import (
    INT_SEQ,
    Claim,
    Recursion,
    SymbolicList,
    agrees,
    ensures,
    equal,
    implies,
    integers,
    lemma,
    prove,
    symbolic_list,
    trace,
    trace_loops,
    variable,
)
from verify.claims.running import Settings, run_check
from verify.kernel.circuits import Untraceable
from verify.kernel.errors import Rejected
from verify.provers.smt import CHECKER

m, n = integers("m n")
LIST = symbolic_list(variable("a", INT_SEQ), m)


def writes(a, n):
    if n > 0:
        writes(a, n - 1)
    a[0] += 1
    return list(a)


def hands_back(a, n):
    return hands_back(a, n - 1) if n > 0 else a


@pytest.mark.parametrize("function", [writes, hands_back])
def test_a_recursion_that_shares_a_list(function):
    with pytest.raises(Untraceable, match="change or return"):
        Recursion(function, LIST, n, measure=n, gives=INT_SEQ)


def rebinds(a, n):
    stop = False
    while n > 0:
        n -= not stop

        def stop():
            pass


def leaves_early(a, n):
    while n > 0:
        if n == 7:
            return 1
        n -= 1


def aliases(a, n):
    b = a
    while n > 0:
        a[0], n = 0, n - 1 + b[0]


@pytest.mark.parametrize("function", [rebinds, leaves_early, aliases])
def test_a_loop_that_its_state_does_not_describe(function):
    with pytest.raises(Untraceable, match="a loop of symbolic length"):
        trace_loops(function, LIST, n, measures=[lambda v: v["n"]])


def test_a_lazy_result_does_not_lose_its_guards():
    with pytest.raises(Untraceable, match="outlives its call"):
        ensures(lambda x: (0 // y for y in [x]), lambda result, x: sum(result) == 0, n)


def bump(a, b):
    a[0] += 1
    return b[0]


def test_a_list_that_is_passed_twice_is_one_list():
    shared = [n]
    with pytest.raises(Rejected):
        CHECKER.check(agrees(bump, lambda a, b: b[0], shared, shared).proof)


def test_work_in_place_is_no_agreement():
    def clears(a):
        a[0] = 0

    def doubles(a):
        a[0] *= 2

    with pytest.raises(Untraceable, match="gives None"):
        agrees(clears, doubles, [n])


def mix(a, b):
    return [a[i] if i % 2 else b[i] for i in range(len(a))]


def test_each_comparison_of_lists_has_its_own_index():
    other = symbolic_list(variable("b", INT_SEQ), m)
    mixed, same = (trace(mix, LIST, b, given=m >= 0).value for b in (other, LIST))
    rows = SymbolicList(m, lambda i: SymbolicList(m, lambda j: i))
    columns = SymbolicList(m, lambda i: SymbolicList(m, lambda j: j))
    CHECKER.check(prove(implies(m >= 0, equal(same, LIST))))
    for false in (equal(mixed, LIST) | equal(mixed, other), equal(rows, columns)):
        with pytest.raises(Rejected):
            CHECKER.check(prove(implies(m >= 0, false)))


@pytest.mark.parametrize("value", [1.5, [{1: n}]])
def test_what_cannot_be_compared_is_not_unequal(value):
    with pytest.raises(Untraceable, match="a comparison with"):
        equal(value, value)


def test_the_tracers_own_names_are_reserved():
    with pytest.raises(ValueError, match="cannot start with %"):
        integers("%entry0")


def twice(x):
    return x + x


@lemma
def doubling():
    return agrees(twice, lambda x: 2 * x, n).proof


@pytest.mark.parametrize(("about", "subject"), [(twice, "code"), (bump, "model"), (twice, "code")])
def test_the_subject_is_code_only_if_that_function_was_traced(about, subject):
    claim = Claim("doubles", "It doubles.", about=[about])
    claim.proof("all integers")(doubling)
    result = run_check(claim, claim.checks[0], Settings())
    assert (result.verdict, result.subject, len(result.sources)) == ("proved", subject, 1)


def twice_from_five(x):
    return 2 * x if x >= 5 else -1


@pytest.mark.parametrize(
    ("least", "careful", "reason"),
    [(0, False, "no statement concludes `safe`"), (0, True, "false at n = "), (5, True, "")],
)
def test_a_value_counts_only_where_the_run_is_safe(least, careful, reason):
    claim = Claim("doubles", "It doubles.", about=[twice_from_five])

    @claim.proof("from the least n up")
    def by_the_trace():
        run = trace(twice_from_five, n, given=n >= 5)
        return prove(implies(n >= least, (run.value == 2 * n) & (run.safe if careful else True)))

    result = run_check(claim, claim.checks[0], Settings())
    assert result.verdict == ("unknown" if reason else "proved") and reason in result.reason
