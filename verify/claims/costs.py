"""Costs: count what code does, match the counts to a recurrence, and prove its closed form."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any

from verify.claims.calls import Refuted, counterexample
from verify.claims.testing import expect
from verify.kernel.definitions import define
from verify.kernel.errors import Rejected
from verify.kernel.proofs import Proof
from verify.kernel.results import Plot
from verify.kernel.terms import INT, Operand, implies, ite
from verify.provers.tactics import integers, prove, unfold

_base, _level = integers("base k")

# b^k for integers; 1 for k < 0.
integer_power = define(
    "integer_power",
    [_base, _level],
    INT,
    lambda power: ite(_level <= 0, 1, _base * power(_base, _level - 1)),
    _level,
)


@dataclass
class Operations:
    """Ring operations. Adding 0, multiplying by 0 or 1 and work on constants alone are free."""

    sums: int = 0  # Differences too.
    products: int = 0  # Of two values that depend on the input.
    scalings: int = 0  # Products with a constant.
    divisions: int = 0

    @property
    def total(self) -> int:
        return self.sums + self.products + self.scalings + self.divisions


_operations: ContextVar[Operations] = ContextVar("operations")


class Counted:
    """A ring element with no value, which counts what is done with it and equals only itself."""

    __slots__ = ("is_constant",)

    def __init__(self, is_constant: bool = False) -> None:
        self.is_constant = is_constant

    def __add__(self, other: Counted | int) -> Counted:
        if other == 0:
            return self
        constant = self.is_constant and _is_constant(other)
        _operations.get().sums += not constant
        return Counted(constant)

    def __mul__(self, other: Counted | int) -> Any:
        if other in (0, 1):
            return self if other == 1 else 0
        constants = self.is_constant + _is_constant(other)
        _operations.get().products += constants == 0
        _operations.get().scalings += constants == 1
        return Counted(constants == 2)

    def __truediv__(self, other: Counted | int) -> Counted:
        if other == 1:
            return self
        constant = self.is_constant and _is_constant(other)
        _operations.get().divisions += not constant
        return Counted(constant)

    def __rtruediv__(self, other: int) -> Counted:
        return Counted(is_constant=True) / self

    def __rsub__(self, other: int) -> Counted:
        return Counted(is_constant=True) + self

    def __bool__(self) -> bool:
        raise TypeError("a counted element has no value to branch on")

    __radd__ = __sub__ = __add__
    __rmul__ = __mul__


def _is_constant(x: Counted | int) -> bool:
    return not isinstance(x, Counted) or x.is_constant


def unknowns(count: int) -> list[Any]:
    """Inputs for `count_operations`. A root of unity is `Counted(is_constant=True)`."""
    return [Counted() for _ in range(count)]


def count_operations(function: Callable[..., Any], *arguments: Any) -> Operations:
    """The ring operations of one call on `unknowns`, and so of every call of these sizes."""
    token = _operations.set(Operations())
    try:
        function(*arguments)
        return _operations.get()
    finally:
        _operations.reset(token)


def match_counts(
    count: Callable[[int], int],
    theory: Callable[[int], int],
    sizes: Iterable[int],
    what: str,
    formula: str,
    *,
    at_most: bool = False,
    x_label: str = "length n",
) -> Plot:
    """Refute the claim unless count(n) is theory(n), or with `at_most` no more, at each size."""
    count, sizes = functools.cache(count), list(sizes)
    for n in sizes:
        expect(count, (n,), theory(n), int.__le__ if at_most else int.__eq__)
    measured, predicted = (tuple((n, f(n)) for n in sizes) for f in (count, theory))
    return Plot(x_label, what, measured, predicted, formula)


def outgrows(
    closed_form: str, bound: str, count: Callable[[int], int], sizes: Iterable[int]
) -> None:
    """Refute "the count is O(bound)": its closed form in k, over the bound, has no finite limit.

    The closed form must match the count at each size. The last size is the instance that is shown.
    """
    import sympy

    k, sizes = sympy.Symbol("k", positive=True), list(sizes)
    cost, limit = (sympy.sympify(text, {"k": k}, rational=True) for text in (closed_form, bound))
    if wrong := [size for size in sizes if count(size) != cost.subs(k, size)]:
        raise Rejected(f"the count is not {closed_form} at k = {wrong[0]}")
    if sympy.limit(cost / limit, k, sympy.oo) != sympy.oo:
        raise Rejected(f"{closed_form} does not outgrow {bound}")
    size, actual, most = sizes[-1], count(sizes[-1]), int(limit.subs(k, sizes[-1]))
    if actual <= most:
        raise Rejected(f"at k = {size} the count is still within {bound}")
    found = counterexample(
        count, (size,), most, actual, f"({closed_form}) / ({bound}) tends to infinity"
    )
    raise Refuted(replace(found, expected=f"at most {found.expected}"))


@dataclass(frozen=True)
class Recurrence:
    """T(n) = calls·T(h) + slope·h + constant for h = n/shrink, with T(1) = base, n = shrink^k."""

    calls: int
    shrink: int
    slope: int = 0
    constant: int = 0
    base: int = 1

    def __call__(self, n: int) -> int:
        if n == 1:
            return self.base
        h, rest = divmod(n, self.shrink)
        if rest or n < 1:
            raise ValueError(f"the size must be a power of {self.shrink}")
        return self.calls * self(h) + self.slope * h + self.constant

    def solve(self) -> Any:
        """T as a SymPy expression in k."""
        import sympy

        k, cost = sympy.Symbol("k", integer=True), sympy.Function("T")
        step = self.calls * cost(k) + self.slope * self.shrink**k + self.constant
        return sympy.expand(sympy.rsolve(cost(k + 1) - step, cost(k), {cost(0): self.base}))

    def proof(self, closed_form: str) -> Proof:
        """That T(shrink^k) is the closed form, such as "k*2**k/2", for all k ≥ 0.

        SymPy must find the same; the kernel then checks it by induction on k.
        """
        import sympy

        stated = sympy.sympify(closed_form, {"k": sympy.Symbol("k", integer=True)})
        expect(self.solve, (), stated, lambda x, y: sympy.expand(x - y) == 0)

        k = _level
        h = integer_power(self.shrink, k - 1)
        cost = define(
            "T",
            [k],
            INT,
            lambda f: ite(
                k <= 0, self.base, self.calls * f(k - 1) + self.slope * h + self.constant
            ),
            k,
        )
        parts = [part.as_coeff_Mul() for part in sympy.Add.make_args(sympy.expand(stated))]
        scale = math.lcm(*(weight.q for weight, _ in parts))
        value = sum(int(weight * scale) * _term(factors) for weight, factors in parts)
        bases = sorted(int(p.base) for p in stated.atoms(sympy.Pow) if p.base.is_Integer)
        facts = unfold(cost(k)), *(unfold(integer_power(b, k)) for b in bases)
        return prove(implies(k >= 0, scale * cost(k) == value), *facts, induct=k, at=[{k: k - 1}])


def _term(expression: Any) -> Operand:
    """A SymPy product of 1, powers of k and integers to the power k, in the kernel's language."""
    if expression == 1:
        return 1
    if expression.is_Symbol:
        return _level
    if expression.is_Mul:
        return math.prod(map(_term, expression.args))
    if expression.is_Pow and expression.base.is_Symbol:
        return _level ** int(expression.exp)
    if expression.is_Pow and expression.base.is_Integer and expression.exp.is_Symbol:
        return integer_power(int(expression.base), _level)
    raise ValueError(f"{expression} is not of the form k**j * b**k")
