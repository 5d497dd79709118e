"""Guesses which way a condition must go, so that paths that cannot happen are not followed.

Nothing here is trusted: the interpreter turns each answer into a guard, which has to be proved.
"""

import math
from collections import Counter, deque
from collections.abc import Hashable, Sequence

from verify.kernel.terms import BOOL, INT, RING, Term, conjuncts

Interval = tuple[float, float]  # Integers, or infinities. A truth value lies in [0, 1].

_ALL: Interval = (-math.inf, math.inf)
_WIDEST = 1 << 20_000
_PATIENCE = 12  # Fruitless questions to the solver about one place, before it is left alone.
_NODES = {True: 1500, False: 60}  # How much the solver is shown, by whether an answer is needed.
_FEW = 256
_RLIMIT = 300_000
_SMT = {"add": "+", "sub": "-", "le": "<=", "eq": "=", "implies": "=>"} | {
    op: op for op in ("not", "and", "or", "ite")
}


class Oracle:
    """Tries intervals, then classes of equal letters, then a solver on the linear parts."""

    def __init__(self, given: Term) -> None:
        self._intervals: dict[Term, Interval] = {}
        self._facts = [fact for fact in conjuncts(given) if not self._note_bound(fact)]
        self._fruitless: Counter[Hashable] = Counter()

    def decide(
        self, condition: Term, facts: Sequence[Term], place: Hashable, insist: bool
    ) -> bool | None:
        low, high = self.interval(condition)
        if low == high:
            return bool(low)
        facts = [*self._facts, *facts]
        if _letters(condition) and all(map(_letters, facts)):
            return _compare_letters(condition, facts)
        if not insist and self._fruitless[place] >= _PATIENCE:
            return None
        answer = self._solve(condition, facts, _NODES[insist])
        self._fruitless[place] += answer is None
        return answer

    def interval(self, root: Term) -> Interval:
        known, stack = self._intervals, [root]
        while stack:
            term = stack[-1]
            if term in known:
                stack.pop()
            elif missing := [arg for arg in term.args if arg not in known]:
                stack += missing
            else:
                low, high = _combine(term, [known[arg] for arg in term.args])
                known[term] = (
                    (low, high) if low > -_WIDEST and high < _WIDEST else _widen(low, high)
                )
        return known[root]

    def _note_bound(self, fact: Term) -> bool:
        strict = fact.op == "not"
        relation = fact.args[0] if strict else fact
        if relation.op != "le" or {arg.op for arg in relation.args} != {"var", "const"}:
            return False
        small, large = reversed(relation.args) if strict else relation.args
        name = small if small.op == "var" else large
        low, high = self._intervals.get(name, _ALL)
        if name is small:
            self._intervals[name] = low, min(high, large.value - strict)
        else:
            self._intervals[name] = max(low, small.value + strict), high
        return True

    def _solve(self, condition: Term, facts: Sequence[Term], nodes: int) -> bool | None:
        import z3

        solver = z3.SimpleSolver()
        solver.set("rlimit", _RLIMIT)
        solver.from_string(self._abstract(condition, facts, nodes))
        question = z3.Bool(_name(condition))
        if solver.check(z3.Not(question)) == z3.unsat:
            return True
        return False if solver.check(question) == z3.unsat else None

    def _abstract(self, condition: Term, facts: Sequence[Term], nodes: int) -> str:
        """The nodes nearest to the roots. Of the rest, and of products, only intervals are kept."""
        queue = deque(dict.fromkeys([condition, *reversed(facts)]))
        seen, lines = dict.fromkeys(queue), [f"(assert {_name(fact)})" for fact in facts]
        while queue:
            term = queue.popleft()
            definition = len(seen) < nodes + len(facts) and _linear(term)
            if definition and not self._scrambles(term):
                lines.append(f"(assert (= {_name(term)} {definition}))")
                new = dict.fromkeys(a for a in term.args if a not in seen and a.op != "const")
                queue += new
                seen |= new
            elif term.sort == INT:
                low, high = self.interval(term)
                if isinstance(low, int):
                    lines.append(f"(assert (<= {_numeral(low)} {_name(term)}))")
                if isinstance(high, int):
                    lines.append(f"(assert (<= {_name(term)} {_numeral(high)}))")
        names = [term for term in seen if term.op != "const"]
        head = [f"(declare-const {_name(t)} {BOOL if t.sort == BOOL else INT})" for t in names]
        return "\n".join(head + lines)

    def _scrambles(self, term: Term) -> bool:
        """A wide value modulo a large odd number: costly to the solver, and it shows no more."""
        if term.op != "mod" or (modulus := term.args[1].value) % 2 == 0 or modulus < _FEW:
            return False
        low, high = self.interval(term.args[0])
        return bool(low < -_FEW * modulus or high > _FEW * modulus)


def _numeral(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def _name(term: Term) -> str:
    if term.op != "const":
        return f"t{term.serial}"
    return str(term.value).lower() if term.sort == BOOL else _numeral(term.value)


def _linear(term: Term) -> str | None:
    if any(arg.sort not in (INT, BOOL) for arg in term.args):
        return None
    if term.op == "mul" and any(arg.op == "const" for arg in term.args):
        symbol = "*"
    elif term.op in ("div", "mod") and term.args[1].op == "const" and term.args[1].value > 0:
        symbol = term.op
    elif term.op in _SMT:
        symbol = _SMT[term.op]
    else:
        return None
    return f"({symbol} {' '.join(map(_name, term.args))})"


def _letters(fact: Term) -> bool:
    """Does it say only that two variables or constants are equal, or that they differ?"""
    relation = fact.args[0] if fact.op == "not" else fact
    return relation.op == "eq" and not relation.args[0].args and not relation.args[1].args


def _compare_letters(condition: Term, facts: Sequence[Term]) -> bool | None:
    parents: dict[Term, Term] = {}

    def root(letter: Term) -> Term:
        while letter in parents:
            letter = parents[letter]
        return letter

    for fact in facts:
        if fact.op == "eq":
            x, y = map(root, fact.args)
            if x is not y:
                parents |= {y: x} if x.op == "const" else {x: y}
    equal = condition.op == "eq"
    pair = set(map(root, condition.args if equal else condition.args[0].args))
    if len(pair) == 1:
        return equal
    if all(letter.op == "const" for letter in pair) or any(
        fact.op == "not" and set(map(root, fact.args[0].args)) == pair for fact in facts
    ):
        return not equal
    return None


def _widen(low: float, high: float) -> Interval:
    return (low if abs(low) < _WIDEST else -math.inf, high if abs(high) < _WIDEST else math.inf)


def _plus(x: float, y: float) -> float:
    # A long integer cannot be converted to a float, so infinities are handled apart.
    return x if isinstance(x, float) else y if isinstance(y, float) else x + y


def _times(x: float, y: float) -> float:
    if x == 0 or y == 0:
        return 0
    if isinstance(x, float) or isinstance(y, float):
        return math.inf if (x > 0) == (y > 0) else -math.inf
    return x * y


def _combine(term: Term, parts: list[Interval]) -> Interval:
    op = term.op
    if op == "const":
        return int(term.value), int(term.value)
    if op in ("var", "call", "at", "stuck") or term.sort not in (INT, BOOL):
        return (0, 1) if term.sort == BOOL else _ALL
    (a, b), (c, d) = parts[0], parts[-1]
    if op == "ite":
        return parts[1] if a else (min(parts[1][0], c), max(parts[1][1], d)) if b else (c, d)
    if term.sort == BOOL:
        return _truth(term, parts)
    if op == "add":
        return _plus(a, c), _plus(b, d)
    if op == "sub":
        return _plus(a, -d), _plus(b, -c)
    if op == "mul":
        corners = _times(a, c), _times(a, d), _times(b, c), _times(b, d)
        return min(corners), max(corners)
    if op == "div" and c == d > 0:
        return a if isinstance(a, float) else a // c, b if isinstance(b, float) else b // c
    if op == "mod" and c > 0:
        return (0, min(b, _plus(d, -1))) if a >= 0 else (0, _plus(d, -1))
    if op == "bitand" and (a >= 0 or c >= 0):
        return 0, min(high for low, high in parts if low >= 0)
    return _ALL


def _truth(term: Term, parts: list[Interval]) -> Interval:
    (a, b), (c, d) = parts[0], parts[-1]
    if term.op == "not":
        return 1 - b, 1 - a
    if term.op in ("and", "or"):
        pick = min if term.op == "and" else max
        return pick(low for low, _ in parts), pick(high for _, high in parts)
    if term.op == "le":
        return int(b <= c), int(a <= d)
    if term.op == "eq" and term.args[0].sort != RING:
        return int(a == b == c == d), int(a <= d and c <= b)
    return 0, 1
