"""Bounded searches, which stand in for the quantifiers that statements do not have.

"For all i" says that the search for a counterexample finds none. Its one lemma serves both ways:
it gives the statement at any i, and it gives an i at which to prove the statement.
"""

from collections.abc import Sequence

from verify.kernel.definitions import Function, define
from verify.kernel.proofs import Proof
from verify.kernel.terms import INT, Operand, Term, implies, ite, substitute, variable, walk
from verify.provers.tactics import instance, prove, unfold

_LOW, _HIGH, _RIVAL = (variable(name) for name in ("%low", "%high", "%rival"))


class Search:
    """search(low, high, *arguments) is the least index in [low, high) that meets the condition,
    or `high` if none does. The arguments take the place of the parameters."""

    def __init__(self, name: str, index: Term, parameters: Sequence[Term], condition: Term) -> None:
        def meets(value: Term) -> Term:
            return (value >= _LOW) & (value < _HIGH) & substitute(condition, {index: value})

        def body(rest: Function) -> Term:
            further = rest(_LOW + 1, _HIGH, *parameters)
            return ite(_LOW >= _HIGH, _HIGH, ite(meets(_LOW), _LOW, further))

        self._function = define(name, [_LOW, _HIGH, *parameters], INT, body, _HIGH - _LOW)
        found = self(_LOW, _HIGH, *parameters)
        least = ((found == _HIGH) | meets(found)) & implies(meets(_RIVAL), found <= _RIVAL)
        self._lemma = prove(least, unfold(found), induct=_HIGH - _LOW, at=[{_LOW: _LOW + 1}])

    def __call__(self, low: Operand, high: Operand, *arguments: Operand) -> Term:
        return self._function(low, high, *arguments)

    def within(self, *terms: Term) -> list[Term]:
        """The searches of this kind in the terms."""
        return [t for t in walk(*terms) if t.op == "call" and t.value is self._function]

    def is_least(self, within: Term, *rivals: Operand) -> list[Proof]:
        """Each such search in the term ends at `high` or on an index that meets the condition,
        and no later than any rival that meets it too."""
        names = [parameter.value for parameter in self._function.parameters]
        return [
            instance(self._lemma, **dict(zip(names, found.args, strict=True)), **{"%rival": rival})
            for found in self.within(within)
            for rival in rivals or [found]
        ]
