"""The kernel accepts no forged evidence."""

from dataclasses import replace

import pytest

from verify import (
    INT,
    algebra,
    between,
    define,
    elements,
    exhaust,
    image,
    implies,
    instance,
    integers,
    ite,
    prove,
    unfold,
)
from verify.kernel.definitions import Function, complete
from verify.kernel.errors import Rejected
from verify.kernel.evaluation import Assignment
from verify.kernel.judge import Theorem, judge, settle
from verify.kernel.proofs import Checker, Proof
from verify.kernel.results import Result, Verdict
from verify.kernel.terms import FALSE
from verify.provers.smt import z3_solver

n, m = integers("n m")
x, y = elements("x y")
DRAFT = Result("a", Verdict.UNKNOWN, Verdict.PROVED, "model", "", "")
TRUTH = prove(n + 1 > n)
LOOP = define("loop", [n], INT, lambda f: f(n) + 1, n)


def circular():
    proof = Proof("smt", n > n + 1)
    object.__setattr__(proof, "premises", (proof,))
    return proof


FORGED = {
    "a false statement for the solver": lambda: Proof("smt", n * n > n),
    "a false identity": lambda: algebra((x + y) ** 2 == x * x + y * y),
    "an inequality as algebra": lambda: algebra(n <= m),
    "wrong multipliers": lambda: algebra(implies(x * y == 1, x == y), 1),
    "a ring's equation for the integers": lambda: algebra(implies(image(n) == 0, n == 0), 1),
    "an inexact division": lambda: algebra(2 * (n // 2) == n),
    "a field's law in a ring": lambda: prove(implies(x * y == 0, (x == 0) | (y == 0))),
    "C's rounding": lambda: prove(implies(n == -7, n // 2 == -3)),
    "a remainder by a negative divisor": lambda: prove(implies(m < 0, n % m >= 0)),
    "one false value": lambda: exhaust(implies(between(0, n, 99), n != 77)),
    "exhaustion without bounds": lambda: exhaust(implies(n >= 0, n < 10)),
    "ranges that are too wide": lambda: Proof("residues", implies(between(0, n, 9), n * n <= 80)),
    "an unknown rule": lambda: Proof("trust me", n > n + 1),
    "no statement": lambda: Proof("smt", n + 1),
    "another instance": lambda: replace(instance(TRUTH, n=m), statement=m > m + 1),
    "another unfolding": lambda: replace(unfold(LOOP(n)), statement=LOOP(n) == LOOP(n) + 1),
    "an endless recursion": lambda: prove(FALSE, unfold(LOOP(n))),
    "a detachment without its premise": lambda: Proof(
        "detach", m > 0, (prove(implies(m > 1, m > 0)),)
    ),
    "induction with no base": lambda: prove(implies(n >= 0, n >= 1), induct=n, at=[{n: n - 1}]),
    "induction that does not shrink": lambda: prove(n == 5, induct=n, at=[{n: n}]),
    "induction down to minus infinity": lambda: prove(n > 5, induct=n, at=[{n: n - 1}]),
    "induction from another step": lambda: Proof("induction", n > 5, (TRUTH,), (n, n - 1)),
    "a proof that rests on itself": circular,
    "a premise that is no proof": lambda: Proof("smt", n > n + 1, (n > n + 1,)),
    "a hypothesis that folds to false": lambda: prove(implies(n < n, n != n)),
    "a false lemma": lambda: prove(FALSE, Proof("algebra", n == n + 1)),
}


@pytest.mark.parametrize("name", FORGED)
def test_forged_evidence_is_rejected(name):
    with pytest.raises(Rejected):
        judge(DRAFT, [Theorem(FORGED[name](), Assignment({n: 1}))], Checker(z3_solver))


def test_honest_evidence_is_accepted():
    total = define("total", [n], INT, lambda f: ite(n <= 0, 0, f(n - 1) + n), n)
    statement = implies(n >= 0, 2 * total(n) == n * (n + 1))
    proof = prove(statement, unfold(total(n)), induct=n, at=[{n: n - 1}])
    result = judge(DRAFT, [Theorem(proof, Assignment({}))], Checker(z3_solver))
    assert (result.verdict, result.backing) == (Verdict.PROVED, "solver")


@pytest.mark.parametrize("answer", ["unknown", "timeout", "UNSAT", "", None])
def test_only_unsat_passes(answer):
    with pytest.raises(Rejected, match="could not decide"):
        Checker(lambda script: answer).check(TRUTH)


@pytest.mark.parametrize(
    "given", [(n > 0) & (n < 0), image(1) == 0, (x * 2 == 1) & (image(2) == 0)]
)
@pytest.mark.parametrize("modulus", [0, 1, 2, 3])
def test_contradictory_hypotheses_prove_nothing(given, modulus):
    theorem = Theorem(Proof("smt", implies(given, given)), Assignment({n: 1, x: 2}, modulus))
    with pytest.raises(Rejected):
        judge(DRAFT, [theorem], Checker(z3_solver))


def test_no_evidence_is_no_proof():
    with pytest.raises(Rejected):
        judge(DRAFT, [], Checker(z3_solver))


def test_definitions_cannot_be_circular_or_open():
    f, g = Function("f", (n,), INT, n), Function("g", (n,), INT, n)
    with pytest.raises(Rejected, match="circular"):
        complete(f, g(n) + 1)
    with pytest.raises(Rejected, match="circular"):
        define("h", [n], INT, lambda h: h(n) + 1)
    with pytest.raises(Rejected, match="not its parameter"):
        define("k", [n], INT, m)


def results(**claims):
    return [
        replace(DRAFT, id=name, verdict=Verdict(v), expected=Verdict(v), rests_on=tuple(on))
        for name, (v, on) in claims.items()
    ]


def test_a_result_is_no_stronger_than_what_it_rests_on():
    settled = settle(
        results(a=("proved", "b"), b=("tested", ""), c=("proved", "z"), d=("proved", ""))
    )
    assert [result.verdict for result in settled] == ["tested", "tested", "unknown", "proved"]


def test_a_circular_dependency_proves_nothing():
    settled = settle(results(a=("proved", "b"), b=("proved", "a"), c=("proved", "a")))
    assert [result.verdict for result in settled] == ["unknown"] * 3
