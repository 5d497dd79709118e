"""Ring reasoning for the solver, to which the ring's operations are uninterpreted.

Ask for a model. If the equations that hold in it force, by ring algebra, an equation that does
not, state that as a lemma with its multipliers, for the kernel to check, and ask again.
"""

from dataclasses import dataclass
from typing import Any

from verify.kernel.polynomials import Polynomial, PolynomialRing, add
from verify.kernel.proofs import Proof
from verify.kernel.terms import RING, Term, all_of, coerce, implies, walk
from verify.provers.smt import model_values

_ROUNDS = 100
_REDUCTIONS = 2000  # Rules with a product on the left need not terminate.
_ARITHMETIC = ("add", "sub", "mul", "cast")


@dataclass(frozen=True)
class _Derived:
    """A polynomial, and the combination of the model's equations that was added to reach it."""

    polynomial: Polynomial
    added: dict[Term, Polynomial]


def ring_lemmas(assertion: Term) -> list[Proof]:
    """Ring identities that make the assertion unsatisfiable, as far as they can be found."""
    elements = [term for term in walk(assertion) if term.sort == RING]
    lemmas: list[Proof] = []
    for _ in range(_ROUNDS if any(term.op in _ARITHMETIC for term in elements) else 0):
        labels = model_values(assertion & all_of(lemma.statement for lemma in lemmas), elements)
        if labels is None or not (new := _Ideal(assertion, labels).violations()):
            break
        lemmas += new
    return lemmas


class _Ideal:
    """The equations of one model, as rewrite rules."""

    def __init__(self, assertion: Term, labels: dict[Term, Any]) -> None:
        self.labels = labels
        self.ring = PolynomialRing()
        self.forms = dict(zip(labels, self.ring.normal_forms(list(labels)), strict=True))
        self.rules: list[tuple[int, _Derived]] = []
        nodes = walk(assertion)
        self.compared = [t.args for t in nodes if t.op == "eq" and t.args[0].sort == RING]
        self.passed = [a for t in nodes if t.op == "call" for a in t.args if a.sort == RING]
        pending = [
            _Derived(add(self.forms[x], self.forms[y], -1), {x == y: {1: 1}})
            for x, y in self._equal_pairs()
        ]
        for _ in range(4 * len(pending)):
            pending = [r for d in pending if (r := self._reduce(d)).polynomial]
            choices = [(*lead, i) for i, d in enumerate(pending) if (lead := self._lead(d))]
            if not choices:
                break
            _, monomial, index = min(choices)
            chosen = pending.pop(index)
            pending += [rule for lead, rule in self.rules if lead % monomial == 0]
            self.rules = [*(rule for rule in self.rules if rule[0] % monomial), (monomial, chosen)]

    def _equal_pairs(self) -> list[tuple[Term, Term]]:
        """A spanning forest of each class, made of the assertion's own equations if possible."""
        first: dict[Any, Term] = {}
        atoms_first = sorted(self.labels, key=lambda term: term.op in _ARITHMETIC)
        pairs = [
            *self.compared,
            *((t, branch) for t in self.labels if t.op == "ite" for branch in t.args[1:]),
            *((first.setdefault(self.labels[t], t), t) for t in atoms_first),
        ]
        tree = {term: {term} for term in self.labels}
        forest = []
        for x, y in pairs:
            if self.labels[x] == self.labels[y] and tree[x] is not tree[y]:
                forest.append((x, y))
                tree.update(dict.fromkeys(merged := tree[x] | tree[y], merged))
        return forest

    def _lead(self, derived: _Derived) -> tuple[int, int] | None:
        """The monomial to solve for, after its cost: best is an atom that occurs just once."""
        p = derived.polynomial
        units = [m for m, c in p.items() if c in (1, -1) and sum(k % m == 0 for k in p) == 1]
        atoms = set(self.ring.primes.values())
        if solvable := [m for m in units if m in atoms]:
            return len(p), max(solvable)
        return (len(p) + _REDUCTIONS, max(units)) if units else None

    def _reduce(self, derived: _Derived) -> _Derived:
        p, added = derived.polynomial, dict(derived.added)
        for _ in range(_REDUCTIONS):
            hit = next(((m, *rule) for rule in self.rules for m in p if m % rule[0] == 0), None)
            if hit is None:
                break
            monomial, lead, rule = hit
            factor = {monomial // lead: -p[monomial] * rule.polynomial[lead]}
            p = add(p, self.ring.multiply(factor, rule.polynomial))
            for equation, multiplier in rule.added.items():
                added[equation] = add(
                    added.get(equation, {}), self.ring.multiply(factor, multiplier)
                )
        return _Derived(p, added)

    def violations(self) -> list[Proof]:
        passed = list(dict.fromkeys(self.passed))
        pairs = [*self.compared, *((x, y) for i, x in enumerate(passed) for y in passed[:i])]
        lemmas = []
        for x, y in pairs:
            if self.labels[x] != self.labels[y]:
                rest = self._reduce(_Derived(add(self.forms[x], self.forms[y], -1), {}))
                if not rest.polynomial:
                    used = {equation: -self._term(m) for equation, m in rest.added.items() if m}
                    statement = implies(all_of(used), x == y)
                    lemmas.append(Proof("algebra", statement, data=tuple(used.values())))
        return lemmas

    def _term(self, polynomial: Polynomial) -> Term:
        total = coerce(0, RING)
        for monomial, coefficient in polynomial.items():
            product = coerce(int(coefficient), RING)
            for atom, prime in self.ring.primes.items():
                while monomial % prime == 0:
                    product, monomial = product * atom, monomial // prime
            total += product
        return total
