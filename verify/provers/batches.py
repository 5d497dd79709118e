"""A circuit's values on many inputs at once. Untrusted: whatever it finds is replayed."""

import functools
import operator
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from verify.kernel.terms import INT, MEANING, Term, walk

Column = NDArray[Any]  # One value for each input of a batch.

_WORD = 1 << 62


def _divide(operation: Callable[[Any, Any], Any], by_zero: Callable[[Any], Any]) -> Any:
    def apply(x: Any, y: Any) -> Any:
        if isinstance(y, int) and y:
            return operation(x, y)
        return np.where(y == 0, by_zero(x), operation(x, np.where(y == 0, 1, y)))

    return apply


_MEANING: dict[str, Callable[..., Any]] = {
    **MEANING,
    "div": _divide(operator.floordiv, lambda x: 0),
    "mod": _divide(operator.mod, lambda x: x),
    "not": np.logical_not,
    "and": lambda *parts: functools.reduce(np.logical_and, parts),
    "or": lambda *parts: functools.reduce(np.logical_or, parts),
    "implies": lambda x, y: np.logical_or(np.logical_not(x), y),
}


class Batch:
    """Evaluates the roots, in machine words if the bounds show that no value leaves them."""

    def __init__(self, roots: Sequence[Term], bounds: Callable[[Term], tuple[float, float]]):
        self.roots, self.order = roots, walk(*roots)
        spans = (bounds(term) for term in self.order if term.sort == INT)
        self.dtype: Any = np.int64 if all(s[0] > -_WORD and s[1] < _WORD for s in spans) else object
        self._uses = Counter([*roots, *(arg for term in self.order for arg in term.args)])

    def __call__(self, inputs: Mapping[Term, Column]) -> list[Column]:
        count = len(next(iter(inputs.values())))
        uses, values = dict(self._uses), dict[Term, Any]()
        for term in self.order:
            args = [values[arg] for arg in term.args]
            if term.op == "const":
                values[term] = term.value
            elif term.op == "var":
                values[term] = inputs[term].astype(self.dtype)
            elif term.op == "ite":
                kind = self.dtype if term.sort == INT else bool
                values[term] = np.where(args[0], *(np.asarray(x, kind) for x in args[1:]))
            else:
                values[term] = _MEANING[term.op](*args)
            for arg in term.args:
                uses[arg] -= 1
                if not uses[arg]:
                    del values[arg]
        return [
            np.broadcast_to(np.asarray(values[t], self.dtype if t.sort == INT else bool), count)
            for t in self.roots
        ]
