"""The term language: statements, definitions and traced code are all made of these nodes.

Terms are shared, so equal terms are the same object, and a circuit is a term with many shared
parts. `==` builds an equation; use `is` to compare terms. A term has no truth value.

Sorts: integers; truth values; elements of one arbitrary commutative ring with 1; and sequences
(total functions from the integers) of integers or of ring elements.

Operations: `add`, `sub`, `mul`; on integers also `div` and `mod` (Python's, with x div 0 = 0 and
x mod 0 = x), `bitand` and `le`; `eq`, `not`, `and`, `or`, `implies`, `ite`; `cast` from the
integers into the ring; `at` for an entry of a sequence; `call` of a defined function.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

INT, BOOL, RING, INT_SEQ, RING_SEQ = "Int", "Bool", "Ring", "IntSeq", "RingSeq"
ENTRY = {INT_SEQ: INT, RING_SEQ: RING}
SORTS = (INT, BOOL, RING, INT_SEQ, RING_SEQ)

# What each operation means on plain values.
MEANING: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": lambda x, y: x // y if y else 0,
    "mod": lambda x, y: x % y if y else x,
    "bitand": operator.and_,
    "le": operator.le,
    "eq": operator.eq,
    "not": operator.not_,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "implies": lambda x, y: y or not x,
}

_SIGNATURES: dict[Any, str] = {
    **{(op, s, s): s for op in ("add", "sub", "mul") for s in (INT, RING)},
    **{(op, INT, INT): INT for op in ("div", "mod", "bitand")},
    **{("eq", s, s): BOOL for s in SORTS},
    **{("ite", BOOL, s, s): s for s in SORTS},
    **{("at", s, INT): entry for s, entry in ENTRY.items()},
    ("le", INT, INT): BOOL,
    ("not", BOOL): BOOL,
    ("implies", BOOL, BOOL): BOOL,
    ("cast", INT): RING,
}


class Term:
    """A node. `value` is the number of a `const`, the name of a `var` or the function of a `call`.

    `serial` grows with creation, so a node's arguments always have smaller ones.
    """

    __slots__ = ("args", "op", "serial", "sort", "value")
    op: str
    args: tuple[Term, ...]
    sort: str
    value: Any
    serial: int

    __hash__ = object.__hash__

    def __bool__(self) -> bool:
        raise TypeError("a term has no truth value: use &, | and ~, and `between` for ranges")

    def __add__(self, other: Operand) -> Term:
        return make("add", *_unify(self, other))

    def __radd__(self, other: Operand) -> Term:
        return make("add", *_unify(other, self))

    def __sub__(self, other: Operand) -> Term:
        return make("sub", *_unify(self, other))

    def __rsub__(self, other: Operand) -> Term:
        return make("sub", *_unify(other, self))

    def __mul__(self, other: Operand) -> Term:
        return make("mul", *_unify(self, other))

    def __rmul__(self, other: Operand) -> Term:
        return make("mul", *_unify(other, self))

    def __neg__(self) -> Term:
        return 0 - self

    def __pow__(self, exponent: int) -> Term:
        if type(exponent) is not int or exponent < 0:
            raise TypeError("an exponent must be a plain integer, 0 or more")
        if exponent == 0:
            return _unify(self, 1)[1]
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __floordiv__(self, other: Operand) -> Term:
        return make("div", self, lift(other))

    def __rfloordiv__(self, other: Operand) -> Term:
        return make("div", lift(other), self)

    def __mod__(self, other: Operand) -> Term:
        return make("mod", self, lift(other))

    def __rmod__(self, other: Operand) -> Term:
        return make("mod", lift(other), self)

    def __and__(self, other: Operand) -> Term:
        return make("and" if self.sort == BOOL else "bitand", self, lift(other))

    __rand__ = __and__

    def __or__(self, other: Operand) -> Term:
        return make("or", self, lift(other)) if self.sort == BOOL else self + other - (self & other)

    __ror__ = __or__

    def __xor__(self, other: Operand) -> Term:
        return self != other if self.sort == BOOL else self + other - 2 * (self & other)

    __rxor__ = __xor__

    def __invert__(self) -> Term:
        return make("not", self) if self.sort == BOOL else -1 - self

    def __eq__(self, other: Operand) -> Term:  # type: ignore[override]
        return make("eq", *_unify(self, other))

    def __ne__(self, other: Operand) -> Term:  # type: ignore[override]
        return ~(self == other)

    def __le__(self, other: Operand) -> Term:
        return make("le", self, lift(other))

    def __ge__(self, other: Operand) -> Term:
        return make("le", lift(other), self)

    def __lt__(self, other: Operand) -> Term:
        return ~(self >= other)

    def __gt__(self, other: Operand) -> Term:
        return ~(self <= other)

    def __getitem__(self, index: Operand) -> Term:
        return make("at", self, lift(index))

    __iter__ = None  # Or Python would iterate by `__getitem__` for ever.

    def __repr__(self) -> str:
        return show(self)


Operand: TypeAlias = Term | int
_nodes: dict[tuple[Any, ...], Term] = {}


def node(op: str, args: tuple[Term, ...], sort: str, value: Any = None) -> Term:
    """The shared node with these parts. Sorts are the caller's business: prefer `make`."""
    key = (op, sort, value, *[arg.serial for arg in args])
    term = _nodes.get(key)
    if term is None:
        term = Term()
        term.op, term.args, term.sort, term.value, term.serial = op, args, sort, value, len(_nodes)
        _nodes[key] = term
    return term


def population() -> int:
    return len(_nodes)


def lift(value: Operand) -> Term:
    if type(value) is Term:
        return value
    if type(value) not in (int, bool):
        raise TypeError(f"a {type(value).__name__} cannot be part of a term")
    return node("const", (), BOOL if type(value) is bool else INT, value)


def variable(name: str, sort: str = INT) -> Term:
    if sort not in SORTS or type(name) is not str:
        raise TypeError(f"no variable {name!r} of sort {sort!r}")
    return node("var", (), sort, name)


TRUE, FALSE, _ZERO, _ONE = lift(True), lift(False), lift(0), lift(1)
_ZEROS = {_ZERO, node("cast", (_ZERO,), RING)}
_ONES = {_ONE, node("cast", (_ONE,), RING)}


def make(op: str, *args: Term) -> Term:
    """Apply an operation: check the sorts, fold constants and drop neutral operands."""
    if op in ("and", "or"):
        return _connective(op, args)
    sort = _SIGNATURES.get((op, *[arg.sort for arg in args]))
    if sort is None:
        raise TypeError(f"cannot apply {op} to {', '.join(arg.sort for arg in args)}")
    first, last = args[0], args[-1]
    # Folded to TRUE, this would hide from the judge that its hypothesis cannot be met.
    vacuous = op == "implies" and first is FALSE and last is FALSE
    if first.op == "const" and last.op == "const" and op in MEANING and not vacuous:
        return lift(MEANING[op](*[arg.value for arg in args]))
    if op == "mul":
        if first in _ZEROS or last in _ONES:
            return first
        if last in _ZEROS or first in _ONES:
            return last
    elif op in ("add", "sub") and last in _ZEROS:
        return first
    elif (op == "add" and first in _ZEROS) or (op == "implies" and first is TRUE):
        return last
    elif op in ("eq", "le") and first is last:
        return TRUE
    elif op == "not" and first.op == "not":
        return first.args[0]
    elif op == "ite" and (first.op == "const" or args[1] is last):
        return args[1] if first is TRUE else last
    return node(op, args, sort)


def _connective(op: str, args: tuple[Term, ...]) -> Term:
    if any(arg.sort != BOOL for arg in args):
        raise TypeError(f"the operands of {op} must be statements: put each comparison in brackets")
    neutral, absorbing = (TRUE, FALSE) if op == "and" else (FALSE, TRUE)
    parts = dict.fromkeys(arg for arg in args if arg is not neutral)
    if absorbing in parts:
        return absorbing
    return node(op, tuple(parts), BOOL) if len(parts) > 1 else next(iter(parts), neutral)


def coerce(value: Operand, sort: str) -> Term:
    """An integer stands for its image in the ring wherever a ring element is wanted."""
    term = lift(value)
    return make("cast", term) if (term.sort, sort) == (INT, RING) else term


def _unify(x: Operand, y: Operand) -> tuple[Term, Term]:
    x, y = lift(x), lift(y)
    return (x, y) if x.sort == y.sort else (coerce(x, y.sort), coerce(y, x.sort))


def ite(condition: Operand, then: Operand, otherwise: Operand) -> Term:
    return make("ite", lift(condition), *_unify(then, otherwise))


def all_of(statements: Iterable[Operand]) -> Term:
    return make("and", *map(lift, statements))


def any_of(statements: Iterable[Operand]) -> Term:
    return make("or", *map(lift, statements))


def implies(hypothesis: Operand, conclusion: Operand) -> Term:
    return make("implies", lift(hypothesis), lift(conclusion))


def conjuncts(statement: Term) -> list[Term]:
    """The parts of a conjunction, however it is nested."""
    parts, seen, stack = [], {TRUE}, [statement]
    while stack:
        if (term := stack.pop()) not in seen:
            seen.add(term)
            if term.op == "and":
                stack.extend(reversed(term.args))
            else:
                parts.append(term)
    return parts


def split(statement: Term) -> tuple[list[Term], list[Term]]:
    """The hypotheses and the conclusions of `A => (B => C)`."""
    hypotheses = []
    while statement.op == "implies":
        hypotheses += conjuncts(statement.args[0])
        statement = statement.args[1]
    return hypotheses, conjuncts(statement)


def walk(*roots: Term) -> list[Term]:
    """Every node under the roots, once, arguments first. The order depends on the shape alone."""
    order: list[Term] = []
    seen: set[Term] = set()
    stack = [(root, False) for root in reversed(roots)]
    while stack:
        term, expanded = stack.pop()
        if expanded:
            order.append(term)
        elif term not in seen:
            seen.add(term)
            stack.append((term, True))
            stack += [(arg, False) for arg in reversed(term.args) if arg not in seen]
    return order


def variables(*roots: Term) -> list[Term]:
    return [term for term in walk(*roots) if term.op == "var"]


def rebuild(term: Term, args: Iterable[Term]) -> Term:
    """The same operation on other arguments of the same sorts."""
    if term.op in ("call", "stuck"):
        return node(term.op, tuple(args), term.sort, term.value)
    return make(term.op, *args) if term.args else term


def substitute(root: Term, values: Mapping[Term, Operand]) -> Term:
    """Replace variables, all at once."""
    new = {old: coerce(value, old.sort) for old, value in values.items()}
    if any(old.op != "var" or old.sort != value.sort for old, value in new.items()):
        raise TypeError("only a variable can be replaced, and only by a term of its sort")
    for term in walk(root):
        if term not in new:
            new[term] = rebuild(term, [new[arg] for arg in term.args])
    return new[root]


def show(term: Term, depth: int = 6) -> str:
    """A term for people to read, cut off below a depth."""
    if term.op in ("const", "var"):
        huge = type(term.value) is int and term.value.bit_length() > 64
        return hex(term.value) if huge else str(term.value)
    if depth == 0:
        return "..."
    parts = [show(arg, depth - 1) for arg in term.args[:6]] + ["..."] * (len(term.args) > 6)
    return f"{term.value.name if term.op == 'call' else term.op}({', '.join(parts)})"
