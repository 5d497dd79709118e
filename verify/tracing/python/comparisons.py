"""Truth, equality, order, identity and membership."""

import dataclasses
import operator
from types import FunctionType, ModuleType
from typing import Any

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import BOOL, INT, Term, all_of, any_of, lift
from verify.tracing.python import arithmetic
from verify.tracing.python.classes import is_modelled, is_record
from verify.tracing.python.iteration import drain, length
from verify.tracing.python.objects import DATA, is_class, special, type_of
from verify.tracing.python.paths import Run
from verify.tracing.python.values import (
    ATOMS,
    DICTS,
    MISSING,
    NUMBERS,
    SETS,
    Closure,
    Method,
    Span,
    Stream,
    SymbolicList,
    Text,
    Truth,
    View,
    describe,
    is_integer,
    is_plain,
    letters,
    native,
    negation,
    settle,
)

_REFLECTED = {"eq": "eq", "ne": "ne", "lt": "gt", "gt": "lt", "le": "ge", "ge": "le"}
_TEXTS = (str, Text)


def truth(run: Run, value: Any) -> Truth:
    kind = type(value)
    if kind is Term and value.sort in (INT, BOOL):
        return value if value.sort == BOOL else settle(value != 0)  # type: ignore[no-any-return]
    if kind in DATA or is_record(kind):
        return bool(value)
    if kind in (SymbolicList, Span, Text, View):
        return truth(run, length(run, value))
    if is_modelled(kind):
        with run.speculation():  # How often Python asks depends on its version.
            if (method := special(run, value, "__bool__")) is MISSING:
                return special(run, value, "__len__") is MISSING or truth(run, length(run, value))
            if type_of(answer := run.call(method)) is bool:
                return truth(run, answer)
    elif kind in (FunctionType, Closure, Method, Stream, type, ModuleType):
        return True
    raise Untraceable(f"the truth of {describe(value)}")


def compare(run: Run, name: str, x: Any, y: Any) -> Any:
    """A rich comparison, by its name in `operator`."""
    p, q = type(x), type(y)
    if p is int and q is int:
        return getattr(operator, name)(x, y)
    if p in NUMBERS and q in NUMBERS and Term in (p, q):
        if type(result := arithmetic.order(name, x, y)) is Term:
            run.places.setdefault(result.args[0] if result.op == "not" else result, run.place)
        return result
    if is_modelled(p) or is_modelled(q):
        return _by_methods(run, name, x, y)
    if is_plain(x) and is_plain(y):
        return native(getattr(operator, name), x, y)
    if name in ("eq", "ne"):
        return _same_data(run, x, y) if name == "eq" else negation(_same_data(run, x, y))
    if p in _TEXTS and q in _TEXTS:
        x, y = letters(x), letters(y)
    elif p is not q or p not in (list, tuple):
        raise Untraceable(f"the order of {describe(x)} and {describe(y)}")
    result = getattr(operator, name)(len(x), len(y))
    with run.speculation():  # Python orders only the first pair that differs.
        for u, v in reversed(list(zip(x, y, strict=False))):
            result = run.either(_same_data(run, u, v), result, compare(run, name, u, v))
    return result


def _by_methods(run: Run, name: str, x: Any, y: Any) -> Any:
    attempts = [(x, name, y), (y, _REFLECTED[name], x)]
    if type(x) is not type(y) and type(x) in type(y).__mro__:
        attempts.reverse()
    for left, relation, right in attempts:
        if not is_modelled(type(left)) and type_of(left) not in NUMBERS | {
            list,
            tuple,
            str,
            type(None),
        }:
            raise Untraceable(f"a comparison of {describe(x)} with {describe(y)}")
        method = special(run, left, f"__{relation}__")
        negated = method is MISSING and relation == "ne"
        method = special(run, left, "__eq__") if negated else method
        if method is not MISSING and (answer := run.call(method, right)) is not NotImplemented:
            return negation(truth(run, answer)) if negated else answer
    if name not in ("eq", "ne"):
        raise Untraceable(f"the order of {describe(x)} and {describe(y)}")
    return identical(run, x, y) if name == "eq" else negation(identical(run, x, y))


def _same_data(run: Run, x: Any, y: Any) -> Truth:
    """`==` where it runs nobody's methods, so that stopping early would make no difference."""
    p, q = type(x), type(y)
    if p in NUMBERS and q in NUMBERS:
        return arithmetic.order("eq", x, y)
    if is_plain(x) and is_plain(y):
        return bool([x] == [y] and _reflexive(x))
    if p in _TEXTS and q in _TEXTS:
        x, y, p, q = letters(x), letters(y), tuple, tuple
    p, q = (tuple if is_record(kind) else kind for kind in (p, q))
    if p is q and p in (list, tuple):
        parts = (_same_data(run, u, v) for u, v in zip(x, y, strict=True))
        run.descend()
        same: Truth = len(x) == len(y) and settle(all_of(parts))
        run.depth -= 1
        return same
    if {p, q} == {list, SymbolicList}:
        plain, other = (x, y) if p is list else (y, x)
        parts = (_same_data(run, u, settle(other.entry(lift(i)))) for i, u in enumerate(plain))
        return settle(all_of([other.length == len(plain), *parts]))  # type: ignore[no-any-return]
    kinds = [int if is_integer(value) else type_of(value) for value in (x, y)]
    if kinds[0] is not kinds[1] and {int, str, list, tuple, type(None)}.issuperset(kinds):
        return False
    if is_class(x) and is_class(y):
        return x is y
    raise Untraceable(f"a comparison of {describe(x)} with {describe(y)}")


def _reflexive(x: Any) -> bool:
    if x != x:  # In a container, NaN is compared by identity.
        raise Untraceable("a comparison of NaN")
    return True


def same_fields(run: Run, owner: Any, x: Any, y: Any) -> Any:
    """The `__eq__` of a dataclass."""
    if type(x) is not type(y):
        return NotImplemented
    names = [field.name for field in dataclasses.fields(owner) if field.compare]
    pairs = ([run.call(getattr, value, name) for value in (x, y)] for name in names)
    return settle(
        all_of((u is v and is_modelled(type(u))) or _same_data(run, u, v) for u, v in pairs)
    )


def identical(run: Run, x: Any, y: Any) -> Truth:
    """`is`, for values whose identity the language defines."""
    for one, other in ((x, y), (y, x)):
        if one is None or one is NotImplemented or one is Ellipsis:
            return one is other
        if type(one) is bool or (type(one) is Term and one.sort == BOOL):
            return type_of(other) is bool and settle(lift(one) == other)
    kinds = type_of(x), type_of(y)
    if kinds[0] is not kinds[1]:
        return False
    if kinds[0] in ATOMS or issubclass(kinds[0], tuple | frozenset):
        raise Untraceable(f"a test of the identity of {describe(x)}")
    if not (kinds[0] in DATA or kinds[0] is FunctionType or is_modelled(kinds[0]) or is_class(x)):
        raise Untraceable(f"a test of the identity of {describe(x)}")
    if x is not y and {id(x), id(y)} <= run.inputs:
        raise Untraceable("a test of whether the arguments are one list")
    if run.cached and kinds[0] in DATA and not {id(x), id(y)} <= run.born.keys():
        raise Untraceable("a test of the identity of what a cache may hold")
    run.check_identity(x)
    run.check_identity(y)
    return x is y


def contains(run: Run, item: Any, container: Any) -> Truth:
    kind = type(container)
    if kind is View and container.part == "keys":
        container, kind = container.mapping, dict
    if kind in DICTS or kind in SETS:
        if _has_plain_keys(run, container, item):
            return bool(native(operator.contains, container, item))
        return settle(any_of(_same_data(run, key, item) for key in container))  # type: ignore[no-any-return]
    if kind in _TEXTS and type(item) in _TEXTS:
        return settle(any_of(occurrences(container, item)))  # type: ignore[no-any-return]
    if kind is range and type(item) is Term and container.step == 1:
        inside = (
            arithmetic.order("ge", item, container.start),
            arithmetic.order("lt", item, container.stop),
        )
        return settle(all_of(inside))  # type: ignore[no-any-return]
    if is_plain(item) and is_plain(container):
        return bool(native(operator.contains, container, item))
    if kind in (list, tuple, range, View):
        return settle(any_of(_same_data(run, entry, item) for entry in drain(run, container)))  # type: ignore[no-any-return]
    if (method := special(run, container, "__contains__")) is not MISSING:
        return truth(run, run.call(method, item))
    raise Untraceable(f"a search for {describe(item)} in {describe(container)}")


def occurrences(text: Any, pattern: Any) -> list[Term]:
    """For each position, that the pattern stands there."""
    s, p = letters(text), letters(pattern)
    return [
        all_of(lift(u) == v for u, v in zip(s[start:], p, strict=False))
        for start in range(len(s) - len(p) + 1)
    ]


def find_key(run: Run, container: Any, key: Any, adding: bool = False) -> Any:
    """The key or member that equals this one in this run; or else the key, which is not there."""
    if _has_plain_keys(run, container, key):
        return key
    for other in list(container) if type(container) in DICTS else _in_fixed_order(container):
        if run.fork(_same_data(run, other, key)):
            return other
    if adding:
        run.symbolic_keys[id(container)] = True
    return key


def _in_fixed_order(members: Any) -> list[Any]:
    """A script of forks must meet them in the same order in each run."""

    def rank(member: Any) -> str:
        parts = member.letters if type(member) is Text else member
        if type(parts) is tuple:
            return f"({','.join(map(rank, parts))})"
        return f"t{member.serial}" if type(member) is Term else repr(member)

    return sorted(members, key=rank)


def _has_plain_keys(run: Run, container: Any, key: Any) -> bool:
    if id(container) not in run.symbolic_keys:
        run.keep.append(container)
        run.symbolic_keys[id(container)] = not min(map(_is_plain_key, container), default=True)
    return _is_plain_key(key) and not run.symbolic_keys[id(container)]


def _is_plain_key(key: Any, depth: int = 16) -> bool:
    if type(key) is tuple and depth:  # `all` would not look at every part.
        return min((_is_plain_key(part, depth - 1) for part in key), default=True)
    if type(key) not in ATOMS and type(key) is not Text and not is_integer(key):
        raise Untraceable(f"the hash of {describe(key)}")
    return type(key) in ATOMS
