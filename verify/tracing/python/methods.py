"""The methods of built-in types. Those that are not named here are not modelled."""

import operator
import re
from collections.abc import Callable
from typing import Any

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import FALSE, Term, any_of, ite, lift
from verify.tracing.python import arithmetic
from verify.tracing.python.comparisons import compare, find_key, occurrences, truth
from verify.tracing.python.iteration import collect, drain, iterate
from verify.tracing.python.operators import extend
from verify.tracing.python.paths import Run
from verify.tracing.python.subscripts import get_item, plain_index, set_item
from verify.tracing.python.values import (
    ATOMS,
    DICTS,
    MISSING,
    SETS,
    Raised,
    Stream,
    SymbolicDict,
    SymbolicList,
    Text,
    View,
    describe,
    is_integer,
    is_plain,
    letters,
    native,
    number,
    settle,
    text,
)

Model = Callable[..., Any]
_ATTRIBUTE_FIELD = re.compile(r"\{[^}:]*\.")  # Such a field of a format can print an address.


def call_method(run: Run, value: Any, name: str, *arguments: Any, **keywords: Any) -> Any:
    kind = type(value)
    if name == "join":
        arguments = tuple(drain(run, each) if type(each) is Stream else each for each in arguments)
    pure = kind in ATOMS and not name.startswith("_") and is_plain([*arguments, keywords])
    if pure and not (name.startswith("format") and _ATTRIBUTE_FIELD.search(value)):
        return run.adopt(native(getattr(value, name), *arguments, **keywords))
    model = _METHODS.get(dict if kind in DICTS else Text if kind is str else kind, {}).get(name)
    if model is None or (keywords and name != "sort"):
        raise Untraceable(f"the method {name} of {describe(value)}")
    return model(run, value, *arguments, **keywords)


def _writing(name: str, indexed: bool = False) -> Model:
    """A method of lists that moves entries and looks into none."""

    def model(run: Run, items: Any, *arguments: Any) -> Any:
        if indexed and arguments:
            arguments = plain_index(run, arguments[0]), *arguments[1:]
        run.modify(items)
        return native(getattr(items, name), *arguments)

    return model


def _extend(run: Run, items: Any, more: Any) -> None:
    extend(run, items, more)


def _equalities(run: Run, items: Any, item: Any) -> list[Term]:
    return [lift(truth(run, compare(run, "eq", (entry,), (item,)))) for entry in items]


def _index(run: Run, items: Any, item: Any) -> Any:
    return _first(run, _equalities(run, items, item), required=True)


def _first(run: Run, found: list[Term], required: bool = False, backward: bool = False) -> Any:
    if required:
        run.require(any_of(found), ValueError("it is not there"))
    position = lift(-1)
    for index in range(len(found))[:: 1 if backward else -1]:
        position = ite(found[index], index, position)
    return (
        run.concrete(settle(position), "a position")
        if run.settings.always_fork
        else settle(position)
    )


def _count(run: Run, items: Any, item: Any) -> Any:
    return settle(sum(map(number, _equalities(run, items, item))))


def ordered(run: Run, items: Any, /, *, key: Any = None, reverse: Any = False) -> list[Any]:
    """`sorted`, for keys of one totally ordered type, on which all stable sorts agree."""
    of_integers = type(items) in SETS and key is None and all(type(x) is int for x in items)
    entries = list(items) if of_integers else drain(run, items)
    keys = entries if key is None else [run.call(key, entry) for entry in entries]
    descending = run.concrete(plain_index(run, reverse), "an order") != 0
    if is_plain(keys):
        order = native(sorted, range(len(keys)), key=keys.__getitem__, reverse=descending)
    elif all(map(is_integer, keys)) or all(
        type(k) is tuple and all(map(is_integer, k)) for k in keys
    ):
        order = []
        for index, k in enumerate(keys):
            later = (
                run.fork(compare(run, "gt" if descending else "lt", k, keys[j])) for j in order
            )
            order.insert(
                next((at for at, is_later in enumerate(later) if is_later), len(order)), index
            )
    else:
        raise Untraceable("sorting by symbolic keys that are not integers")
    return run.adopt([entries[index] for index in order])


def _sort(run: Run, items: Any, /, *, key: Any = None, reverse: Any = False) -> None:
    if not any(key is allowed for allowed in (None, len, abs)):  # It would see an empty list.
        raise Untraceable("a sort in place by a key of the user's")
    set_item(run, items, slice(None), ordered(run, items, key=key, reverse=reverse))


def _get(run: Run, mapping: Any, key: Any, default: Any = None) -> Any:
    return mapping.get(find_key(run, mapping, key), default)


def _look_up(run: Run, table: SymbolicDict, key: Any, default: Any) -> Any:
    position = lift(number(key))
    return run.either(
        lift(table.present.entry(position)) == 1, table.values.entry(position), default
    )


def _set_default(run: Run, mapping: Any, key: Any, default: Any = None) -> Any:
    if (value := _get(run, mapping, key, MISSING)) is MISSING:
        set_item(run, mapping, key, value := default)
    return value


def _pop_key(run: Run, mapping: Any, key: Any, *default: Any) -> Any:
    key = find_key(run, mapping, key)
    run.modify(mapping)
    run.deletions[id(mapping)] += 1
    return native(mapping.pop, key, *default)


def update(run: Run, mapping: Any, other: Any) -> None:
    if type(other) not in (*DICTS, list, tuple, Stream, View):
        raise Untraceable(f"a dict made from {describe(other)}")
    for pair in iterate(run, View(other, "items") if type(other) in DICTS else other):
        if len(pair := drain(run, pair)) != 2:
            raise Raised(ValueError("a dict is made from pairs"))
        set_item(run, mapping, *pair)


def add_member(run: Run, members: Any, member: Any) -> None:
    member = find_key(run, members, member, adding=True)
    run.modify(members)
    members.add(member)


def _find(required: bool = False, backward: bool = False) -> Model:
    def model(run: Run, haystack: Any, needle: Any, start: Any = 0) -> Any:
        first = _start(run, haystack, start)
        found = [FALSE] * first + occurrences(haystack, needle)[first:]
        return _first(run, found, required, backward)

    return model


def _starts_with(run: Run, haystack: Any, needle: Any, start: Any = 0) -> Any:
    first = _start(run, haystack, start)
    return settle(any_of(occurrences(haystack, needle)[first : first + 1]))


def _ends_with(run: Run, haystack: Any, needle: Any) -> Any:
    return settle(any_of(occurrences(haystack, needle)[-1:]))


def _start(run: Run, haystack: Any, start: Any) -> int:
    first: int = plain_index(run, start)
    return max(0, first + len(letters(haystack))) if first < 0 else first


def _join(run: Run, separator: Any, parts: Any) -> Any:
    codes = [code for part in drain(run, parts) for code in letters(separator) + letters(part)]
    return text(codes[len(letters(separator)) :])


def _view(part: str) -> Model:
    return lambda run, mapping: View(mapping, part)


_READERS: dict[str, Model] = {"index": _index, "count": _count}
_METHODS: dict[type, dict[str, Model]] = {
    tuple: _READERS,
    list: {
        **_READERS,
        **{name: _writing(name) for name in ("append", "reverse", "clear")},
        **{name: _writing(name, indexed=True) for name in ("pop", "insert")},
        "copy": collect,
        "extend": _extend,
        "sort": _sort,
        "__getitem__": get_item,
    },
    SymbolicList: {
        "copy": collect,
        "extend": _extend,
        "append": lambda run, items, item: _extend(run, items, [item]),
    },
    dict: {
        **{part: _view(part) for part in ("keys", "values", "items")},
        "copy": lambda run, mapping: run.adopt(mapping.copy()),
        "get": _get,
        "pop": _pop_key,
        "setdefault": _set_default,
        "update": update,
    },
    SymbolicDict: {"get": _look_up},
    set: {"add": add_member},
    Text: {
        "endswith": _ends_with,
        "find": _find(),
        "index": _find(required=True),
        "join": _join,
        "rfind": _find(backward=True),
        "startswith": _starts_with,
    },
    Term: {
        "bit_length": arithmetic.bit_length,
        **dict.fromkeys(("__index__", "__int__"), lambda run, x: run.call(operator.index, x)),
    },
}
