"""The functions of the standard library that are modelled. Any other is refused."""

import cmath
import contextlib
import copy
import functools
import itertools
import math
import operator
from abc import ABCMeta
from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from types import FunctionType, UnionType
from typing import Any

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import BOOL, Term, all_of, lift
from verify.provers import library
from verify.tracing.python import arithmetic, methods, objects
from verify.tracing.python.classes import is_modelled, is_record
from verify.tracing.python.comparisons import compare, contains, truth
from verify.tracing.python.iteration import collect, drain, iterate, length, span_of, symbolic
from verify.tracing.python.operators import binary, in_place, unary
from verify.tracing.python.paths import Run
from verify.tracing.python.subscripts import get_item, plain_index, set_item
from verify.tracing.python.values import (
    ATOMS,
    DICTS,
    MISSING,
    NUMBERS,
    Closure,
    Method,
    Partial,
    Raised,
    Span,
    Stream,
    Super,
    SymbolicDict,
    SymbolicList,
    Text,
    describe,
    is_integer,
    is_plain,
    letters,
    native,
    negation,
    number,
    settle,
    text,
)

Model = Callable[..., Any]

# These run natively when all their arguments are plain data. None returns an argument's part.
PURE: frozenset[Any] = frozenset(
    {abs, bin, bool, bytes, chr, complex, divmod, float, format, hex, int, oct, ord, pow, range}
    | {repr, round, str, Fraction, int.from_bytes, bytes.fromhex}
    | {
        f
        for module in (math, cmath)
        for name, f in vars(module).items()
        if callable(f) and name[0] != "_"
    }
    - {math.prod}
)


def _integer(run: Run, x: Any, hook: str = "__int__") -> Any:
    if is_integer(x):
        return number(x)
    if (method := objects.special(run, x, hook)) is not MISSING and is_integer(
        x := run.call(method)
    ):
        return number(x)
    raise Untraceable(f"the conversion of {describe(x)} to an integer")


def _power(run: Run, base: Any, exp: Any, mod: Any = None) -> Any:
    if mod is None:
        return binary(run, "pow", base, exp)
    if not all(map(is_integer, (base, exp, mod))):
        raise Untraceable(f"a modular power of {describe(base)}")
    exponent = run.concrete(exp, "an exponent")
    if Term not in (type(base), type(mod)):
        return native(pow, base, exponent, mod)
    return arithmetic.modular_power(run, base, exponent, number(mod))


def _divmod(run: Run, x: Any, y: Any) -> Any:
    if not (is_integer(x) and is_integer(y)):
        raise Untraceable(f"divmod of {describe(x)}")
    return binary(run, "floordiv", x, y), binary(run, "mod", x, y)


def _range(run: Run, *limits: Any) -> Any:
    if not run.settings.symbolic_lengths or not all(map(is_integer, limits)):
        return native(range, *(plain_index(run, limit) for limit in limits))
    start, stop, step = map(number, (0, *limits, 1) if len(limits) == 1 else (*limits, 1)[:3])
    if type(step) is not int or abs(step) != 1 or len(limits) > 3:
        raise Untraceable("a range of symbolic length whose step is not 1 or -1")
    room = lift(stop - start if step == 1 else start - stop)
    return Span(run.either(room >= 0, room, 0), lambda i: start + i if step == 1 else start - i)


@contextlib.contextmanager
def _filling(items: Any) -> Iterator[Callable[[Any], None]]:
    """Lets a consumer say what a generator expression may yield in place of a skipped item."""

    def fill(filler: Any) -> None:
        if type(items) is Stream:
            items.filler = filler

    try:
        yield fill
    finally:
        fill(MISSING)


def _fold(run: Run, name: str, neutral: int, items: Any, total: Any) -> Any:
    def filler() -> Any:
        is_number = type(total) is int or (type(total) is Term and total.sort != BOOL)
        return neutral if is_number else MISSING

    with _filling(items) as fill:
        fill(filler())
        for item in iterate(run, items):
            if type(item) in (float, complex) and name == "add":  # Its rounding is not that of +.
                raise Untraceable("a sum of floating-point numbers")
            fill(MISSING)
            run.step()
            total = binary(run, name, total, item)
            fill(filler())
    return total


def _sum(run: Run, items: Any, /, start: Any = 0) -> Any:
    if type(start) in (str, bytes, Text):
        raise Raised(TypeError("sum takes no strings"))
    if (span := symbolic(run, items)) is not None:
        return binary(
            run, "add", start, library.total(span.length, lambda i: number(span.entry(i)))
        )
    return _fold(run, "add", 0, items, start)


def _every(negated: bool) -> Model:
    """`all`, or else `any` as not all not."""

    def model(run: Run, items: Any, /) -> Any:
        with _filling(items) as fill:
            fill(not negated)
            truths = (truth(run, item) for item in iterate(run, items))
            holds = _conjunction(run, map(negation, truths) if negated else truths)
        return negation(holds) if negated else holds

    return model


def _conjunction(run: Run, truths: Iterator[Any]) -> Any:
    for first in truths:
        if (outcome := run.resolve(first)) is False:
            return False
        if outcome is None:
            break
    else:
        return True
    parts = [first]
    with run.speculation():
        run.suppose(lift(first))
        for part in truths:
            parts.append(part)
            if part is False:
                break
            run.suppose(lift(part))
    return settle(all_of(parts))


def _extreme(name: str) -> Model:
    def model(run: Run, *given: Any, key: Any = None, default: Any = MISSING) -> Any:
        best = rank = MISSING
        for item in iterate(run, given[0] if len(given) == 1 else given):
            new = item if key is None else run.call(key, item)
            wins = best is MISSING or truth(run, compare(run, name, new, rank))
            best, rank = run.either(wins, item, best), run.either(wins, new, rank)
        if (best is MISSING and default is MISSING) or (len(given) != 1 and default is not MISSING):
            raise Raised(ValueError("no items") if len(given) == 1 else TypeError("bad arguments"))
        return default if best is MISSING else best

    return model


def _zip(run: Run, *parts: Any, strict: Any = False) -> Stream:
    sources, exact = [iterate(run, part) for part in parts], run.fork(truth(run, strict))

    def items() -> Iterator[Any]:
        try:
            yield from zip(*sources, strict=exact)
        except ValueError as error:
            if not str(error).startswith("zip()"):
                raise
            raise Raised(error) from None

    def whole() -> Span | None:
        if not any(type(part) in (SymbolicList, Span) for part in parts):
            return None
        spans = [span_of(run, part) for part in parts]
        size = spans[0].length
        for span in spans[1:]:
            if exact:
                run.require(span.length == size, ValueError("zip of unequal lengths"))
            else:
                size = lift(run.either(span.length < size, span.length, size))
        return Span(size, lambda i: tuple(settle(span.entry(i)) for span in spans))

    return Stream(run, items(), whole, resumes=True)


def _enumerate(run: Run, iterable: Any, start: Any = 0) -> Stream:
    first = _integer(run, start, "__index__")

    def whole() -> Span | None:
        span = symbolic(run, iterable)
        return span and Span(span.length, lambda i: (settle(first + i), settle(span.entry(i))))

    return Stream(
        run, ((first + i, x) for i, x in enumerate(iterate(run, iterable))), whole, resumes=True
    )


def _reversed(run: Run, items: Any, /) -> Stream:
    if type(items) in (list, tuple, range, str, bytes):
        return Stream(run, reversed(items))
    if type(items) is Text:
        return Stream(run, iterate(run, Text(items.letters[::-1])))
    raise Untraceable(f"reversed on {describe(items)}")


def _map(run: Run, function: Any, first: Any, /, *more: Any) -> Stream:
    rows = zip(*[iterate(run, part) for part in (first, *more)], strict=False)
    return Stream(run, (run.call(function, *row) for row in rows), resumes=True)


def _starmap(run: Run, function: Any, rows: Any, /) -> Stream:
    return Stream(
        run, (run.call(function, *drain(run, row)) for row in iterate(run, rows)), resumes=True
    )


def _flatten(run: Run, parts: Any, /) -> Stream:
    return Stream(run, (item for part in iterate(run, parts) for item in iterate(run, part)))


def _partial(run: Run, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
    if not _callable(run, function):
        raise Raised(TypeError("it is not callable"))
    return Partial(function, arguments, keywords)


def _selecting(function: Any) -> Model:
    """An iterator that passes on some items, as a test decides."""

    def model(run: Run, test: Any, items: Any, /) -> Stream:
        def passes(item: Any) -> bool:
            itself = test is None and function is filter
            return run.fork(truth(run, item if itself else run.call(test, item)))

        return Stream(run, function(passes, iterate(run, items)))

    return model


def _next(run: Run, stream: Any, /, *default: Any) -> Any:
    if type(stream) is not Stream:
        raise Untraceable(f"next on {describe(stream)}")
    try:
        return next(stream, *default)
    except StopIteration as error:
        raise Raised(error) from None


def _reduce(run: Run, function: Any, items: Any, /, *initial: Any) -> Any:
    stream = itertools.chain(initial, iterate(run, items))
    if (value := next(stream, MISSING)) is MISSING or len(initial) > 1:
        raise Raised(TypeError("reduce has no first item"))
    for item in stream:
        value = run.call(function, value, item)
    return value


def _accumulate(run: Run, items: Any, func: Any = operator.add, *, initial: Any = None) -> Stream:
    step = functools.partial(run.call, func)
    return Stream(run, itertools.accumulate(iterate(run, items), step, initial=initial))


def _rearranging(function: Any, iterables: int | None) -> Model:
    """An iterator that moves items and looks into none. Its first arguments are iterables."""

    def model(run: Run, *given: Any, **options: Any) -> Stream:
        sources, rest = given[:iterables], given[len(given) if iterables is None else iterables :]
        if not is_plain([*rest, options]):
            raise Untraceable(f"{function.__name__} with a symbolic option")
        made = native(function, *[iterate(run, source) for source in sources], *rest, **options)
        return Stream(run, made, resumes=True)

    return model


def _is_subclass(run: Run, kind: Any, wanted: Any, /) -> bool:
    if type(wanted) in (tuple, UnionType):
        parts = wanted if type(wanted) is tuple else wanted.__args__
        if any(type(part) is tuple for part in parts):  # Deep enough, it would overflow the stack.
            raise Untraceable("a test of type against nested tuples")
        return any(_is_subclass(run, kind, part) for part in parts)
    standard = type(wanted) is ABCMeta and wanted.__module__ in ("numbers", "collections.abc")
    if objects.is_class(kind) and objects.is_class(wanted):
        if type(wanted) is not ABCMeta or wanted in kind.__mro__:
            return wanted in kind.__mro__
        if kind in objects.DATA and (standard or wanted is Fraction or not _has_hook(wanted)):
            return issubclass(kind, wanted)
    raise Untraceable("a test of type that a metaclass answers")


def _has_hook(kind: type) -> bool:
    bases = [base for base in kind.__mro__ if base is not object]
    return any("__subclasshook__" in vars(base) for base in bases)


def _is_instance(run: Run, value: Any, wanted: Any, /) -> bool:
    kind = objects.type_of(value)
    if not (kind in objects.DATA or is_modelled(kind) or is_record(kind) or kind is slice):
        raise Untraceable(f"a test of the type of {describe(value)}")
    return _is_subclass(run, kind, wanted)


def _get_attribute(run: Run, value: Any, name: str, /, *default: Any) -> Any:
    if type(name) is not str or len(default) > 1:
        raise Untraceable("getattr with a symbolic name")
    run.handlers += len(default)
    try:
        return objects.get_attribute(run, value, name)
    except Raised as raised:
        if default and isinstance(raised.error, AttributeError):
            return default[0]
        raise
    finally:
        run.handlers -= len(default)


def _callable(run: Run, value: Any, /) -> bool:
    if type(value) in (Closure, Method, Partial, FunctionType):
        return True
    return objects.type_of(value) is type(value) and callable(value)


def _dict(run: Run, source: Any = (), /, **named: Any) -> Any:
    made: Any = run.adopt({})
    if run.settings.loops:
        made = SymbolicDict(*(run.adopt(SymbolicList(0, lambda _: 0)) for _ in range(2)))
    methods.update(run, made, source)
    methods.update(run, made, named)
    return made


def _from_keys(run: Run, keys: Any, value: Any = None, /) -> Any:
    return _dict(run, Stream(run, ((key, value) for key in iterate(run, keys))))


def _default_dict(run: Run, factory: Any = None, /) -> Any:
    if factory is not None and not _callable(run, factory):
        raise Raised(TypeError("it is not callable"))
    made: defaultdict[Any, Any] = run.adopt(defaultdict())
    made.default_factory = factory
    return made


def _set(run: Run, items: Any = (), /) -> Any:
    made: set[Any] = run.adopt(set())
    for item in iterate(run, items):
        methods.add_member(run, made, item)
    return made


def _copy(run: Run, value: Any, /, deep: bool = False, seen: Any = None) -> Any:
    kind, seen = type(value), {} if seen is None else seen
    if kind in ATOMS or kind in NUMBERS or kind is Text or (kind is tuple and not deep):
        return value
    if kind is list and deep:
        run.check_identity(value)
        if id(value) not in seen:
            seen[id(value)] = run.adopt([])
            run.descend()
            seen[id(value)] += [_copy(run, item, True, seen) for item in value]
            run.depth -= 1
        return seen[id(value)]
    if (kind is list or kind in DICTS) and not deep:
        return run.adopt(value.copy())
    raise Untraceable(f"a copy of {describe(value)}")


def _ord(run: Run, letter: Any, /) -> Any:
    if type(letter) is not Text or len(letter.letters) != 1:
        raise Untraceable(f"ord on {describe(letter)}")
    return letters(letter)[0]


def _chr(run: Run, code: Any, /) -> Any:
    code = lift(_integer(run, code, "__index__"))
    run.guard((code >= 0) & (code <= 0x10FFFF), "a code that is no letter")
    return text([settle(code)])


def _super(run: Run, after: Any, receiver: Any, /) -> Super:
    owner = receiver if objects.is_class(receiver) else type(receiver)
    if not is_modelled(owner) or after not in owner.__mro__:
        raise Untraceable(f"super on {describe(receiver)}")
    return Super(after, receiver)


def _operator(apply: Model, name: str) -> Model:
    return lambda run, *operands: apply(run, name, *operands)


_BINARY = "add sub mul floordiv mod pow lshift rshift and or xor truediv"
# A model is given no keyword but these, whatever its own parameters are called.
KEYWORDS: dict[Any, set[str] | None] = {
    **dict.fromkeys((dict, functools.partial), None),
    **{function: {"key", "default"} for function in (max, min)},
    **{function: {"start"} for function in (enumerate, math.prod, sum)},
    itertools.accumulate: {"func", "initial"},
    itertools.count: {"start", "step"},
    itertools.product: {"repeat"},
    itertools.zip_longest: {"fillvalue"},
    pow: {"base", "exp", "mod"},
    sorted: {"key", "reverse"},
    zip: {"strict"},
}
MODELS: dict[Any, Model] = {
    **{getattr(operator, f"__{name}__"): _operator(binary, name) for name in _BINARY.split()},
    **{
        getattr(operator, name): _operator(compare, name)
        for name in ["eq", "ne", "lt", "le", "gt", "ge"]
    },
    **{getattr(operator, name): _operator(unary, name) for name in ["neg", "pos", "invert", "abs"]},
    **{f: _rearranging(f, None) for f in (itertools.product, itertools.zip_longest)},
    **{
        f: _rearranging(f, 1)
        for f in (itertools.islice, itertools.pairwise, itertools.cycle, itertools.combinations)
    },
    **{f: _selecting(f) for f in (filter, itertools.dropwhile, itertools.takewhile)},
    itertools.accumulate: _accumulate,
    itertools.chain: lambda run, *parts: _flatten(run, parts),
    itertools.chain.from_iterable: _flatten,
    itertools.starmap: _starmap,
    functools.partial: _partial,
    operator.iadd: _operator(in_place, "add"),
    itertools.count: _rearranging(itertools.count, 0),
    itertools.repeat: lambda run, item, *times: Stream(
        run, itertools.repeat(item, *(plain_index(run, count) for count in times))
    ),
    abs: _operator(unary, "abs"),
    all: _every(negated=False),
    any: _every(negated=True),
    bool: truth,
    callable: _callable,
    chr: _chr,
    copy.copy: lambda run, value: _copy(run, value),
    copy.deepcopy: lambda run, value: _copy(run, value, deep=True),
    defaultdict: _default_dict,
    dict: _dict,
    dict.fromkeys: _from_keys,
    divmod: _divmod,
    enumerate: _enumerate,
    functools.reduce: _reduce,
    getattr: _get_attribute,
    hasattr: lambda run, value, name: _get_attribute(run, value, name, MISSING) is not MISSING,
    int: lambda run, x: _integer(run, x),
    isinstance: _is_instance,
    issubclass: _is_subclass,
    iter: lambda run, items: (
        found if type(found := iterate(run, items)) is Stream else Stream(run, found)
    ),
    len: length,
    list: lambda run, items=(): collect(run, items),
    map: _map,
    math.prod: lambda run, items, /, *, start=1: _fold(run, "mul", 1, items, start),
    max: _extreme("gt"),
    min: _extreme("lt"),
    next: _next,
    object.__init__: lambda run, value: None,
    object.__new__: objects.allocate,
    object.__setattr__: objects.store_attribute,
    operator.contains: lambda run, items, item: contains(run, item, items),
    operator.getitem: get_item,
    operator.index: lambda run, x: _integer(run, x, "__index__"),
    operator.not_: lambda run, x: negation(truth(run, x)),
    operator.setitem: set_item,
    ord: _ord,
    pow: _power,
    range: _range,
    reversed: _reversed,
    set: _set,
    setattr: objects.set_attribute,
    slice: lambda run, *limits: native(slice, *limits),
    sorted: methods.ordered,
    sum: _sum,
    super: _super,
    tuple: lambda run, items=(): tuple(drain(run, items)),
    type: lambda run, value: objects.type_of(value),
    zip: _zip,
}
