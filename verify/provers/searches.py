"""Bounded searches, which stand in for the quantifiers that statements do not have.

"For all i" says that the search for a counterexample finds none. Its one lemma serves both ways:
it gives the statement at any i, and it gives an i at which to prove the statement.
"""

from collections.abc import Sequence

from verify.kernel.definitions import Function, define
from verify.kernel.proofs import Proof
from verify.kernel.terms import INT, Operand, Term, implies, ite, substitute, variable, variables
from verify.provers.tactics import instance, prove, unfold

_LOW, _HIGH, _RIVAL = (variable(name) for name in ("%low", "%high", "%rival"))
_searches: dict[Term, Function] = {}
_lemmas: dict[Function, Proof] = {}


def least(index: Term, low: Operand, high: Operand, condition: Term) -> Term:
    """The least value of the variable `index` in [low, high) that meets a condition, or `high`.

    Write a condition once, over variables, and get other cases of it by substitution: only
    searches for the very same condition share a function.
    """
    others = [name for name in variables(condition) if name is not index]
    here = substitute(condition, {index: _LOW})
    if here not in _searches:
        _searches[here] = _search(here, others)
    return _searches[here](low, high, *others)


def is_least(search: Term, rival: Operand | None = None) -> Proof:
    """The search ends in its range on a value that meets the condition, and no later than `rival`
    if that meets it too."""
    function = search.value
    values = {name.value: x for name, x in zip(function.parameters, search.args, strict=True)}
    return instance(_lemmas[function], **values, **{"%rival": search if rival is None else rival})


def _search(here: Term, others: Sequence[Term]) -> Function:
    def body(search: Function) -> Term:
        return ite(_LOW >= _HIGH, _HIGH, ite(here, _LOW, search(_LOW + 1, _HIGH, *others)))

    def meets(value: Term) -> Term:
        return (value >= _LOW) & (value < _HIGH) & substitute(here, {_LOW: value})

    function = define("least", [_LOW, _HIGH, *others], INT, body, _HIGH - _LOW)
    found = function(*function.parameters)
    statement = ((found == _HIGH) | meets(found)) & implies(meets(_RIVAL), found <= _RIVAL)
    step = [{_LOW: _LOW + 1}]
    _lemmas[function] = prove(statement, unfold(found), induct=_HIGH - _LOW, at=step)
    return function
