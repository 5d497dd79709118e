"""What the interpreter handles beside Python's own values, and the ways in which a run stops."""

from __future__ import annotations

import sys
from abc import ABCMeta
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from types import EllipsisType, FunctionType, GenericAlias, NoneType, UnionType
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from verify.kernel.circuits import Untraceable
from verify.kernel.definitions import sequence
from verify.kernel.terms import BOOL, INT, Operand, Term, ite, lift

if TYPE_CHECKING:
    from verify.tracing.python.paths import Run
    from verify.tracing.python.scopes import Scope

Truth: TypeAlias = Term | bool
Entry: TypeAlias = Callable[[Term], Any]

NUMBERS = frozenset({int, bool, Term})
ATOMS = frozenset({int, bool, float, complex, Fraction, str, bytes, range, NoneType})
DICTS = frozenset({dict, defaultdict})
SETS = frozenset({set, frozenset})
MISSING: Any = object()
_TYPING_MODULES = ("builtins", "collections.abc", "typing")


class Place(NamedTuple):
    file: str
    line: int


class Raised(Exception):
    """The traced code raised `error`. This is all that its handlers can catch."""

    def __init__(self, error: BaseException) -> None:
        self.error = error


class Dead(Exception):
    """No path leads on from here, and guards already say so."""


class Unmergeable(Exception):
    """Two paths differ by more than terms can express, so the branches at `places` must fork."""

    def __init__(self, places: frozenset[Place]) -> None:
        self.places = places


class Model:
    """Stands for a value of the real run. Traced code never sees its attributes."""

    __slots__ = ()


class SymbolicList(Model):
    """A list whose length is a term. `entry(i)` matters only for 0 <= i < length."""

    __slots__ = ("entry", "length")

    def __init__(self, length: Operand, entry: Entry) -> None:
        self.length, self.entry = lift(length), entry

    @property
    def sequence(self) -> Term:
        return sequence(lambda i: lift(self.entry(i)))


class SymbolicDict(Model):
    """A dict of any size, from integers to integers. Both lists are indexed by the key."""

    __slots__ = ("present", "values")

    def __init__(self, present: SymbolicList, values: SymbolicList) -> None:
        self.present, self.values = present, values


class Span(Model):
    """A range with symbolic bounds, or a view of any sequence by its length and entries."""

    __slots__ = ("entry", "length")

    def __init__(self, length: Operand, entry: Entry) -> None:
        self.length, self.entry = lift(length), entry


class Text(Model):
    """A string of known length. Its letters are code points, plain or symbolic."""

    __slots__ = ("letters",)

    def __init__(self, letters: Iterable[Operand]) -> None:
        self.letters = tuple(letters)


class View(Model):
    """The "keys", "values" or "items" of a dict."""

    __slots__ = ("mapping", "part")

    def __init__(self, mapping: dict[Any, Any], part: str) -> None:
        self.mapping, self.part = mapping, part


class Message(Model):
    """A string formatted from symbols. It can be given to an exception, and nothing else."""

    __slots__ = ()


class Unknown(Model):
    """A local that two merged paths disagree on. It does no harm unless it is read."""

    __slots__ = ("places",)

    def __init__(self, places: frozenset[Place]) -> None:
        self.places = places


class Method(Model):
    """A function, or the name of a built-in method, with its receiver."""

    __slots__ = ("function", "receiver")

    def __init__(self, function: Any, receiver: Any) -> None:
        self.function, self.receiver = function, receiver


class Closure(Model):
    """A function that the traced code defined."""

    __slots__ = ("defaults", "frame", "keyword_defaults", "scope")

    def __init__(
        self, scope: Scope, frame: Frame, defaults: tuple[Any, ...], keywords: dict[str, Any]
    ) -> None:
        self.scope, self.frame = scope, frame
        self.defaults, self.keyword_defaults = defaults, keywords


class Partial(Model):
    __slots__ = ("args", "func", "keywords")

    def __init__(self, func: Any, args: tuple[Any, ...], keywords: dict[str, Any]) -> None:
        self.func, self.args, self.keywords = func, args, keywords


class Super(Model):
    """The members of the receiver that come after a class in its order of resolution."""

    __slots__ = ("after", "receiver")

    def __init__(self, after: type, receiver: Any) -> None:
        self.after, self.receiver = after, receiver


class Frame(Model):
    """The variables of one call or comprehension. `function` supplies globals and real cells."""

    __slots__ = ("born", "exits", "function", "owner", "parent", "run", "variables")

    def __init__(
        self, run: Run, function: FunctionType, parent: Frame | None, variables: dict[str, Any]
    ) -> None:
        self.run, self.function, self.parent, self.variables = run, function, parent, variables
        self.born = run.clock
        self.owner: Stream | None = None  # The generator that these variables belong to.
        self.exits: list[tuple[str, Any]] = []  # Paths that wait at a return, break or continue.


class Stream(Model):
    """An iterator. It cannot be rewound, so paths that disagree on its position spoil it.

    `span` gives the whole of it at once if its length is symbolic, and else None.
    `filler`, if a consumer sets it, is what a generator expression yields for a skipped item.
    `resumes` says that the real one would go back to its sources if it were read past its end.
    `lent` says that a generator is paused in a `yield from` of it, and closes it if it is dropped.
    """

    __slots__ = ("born", "filler", "items", "lent", "position", "resumes", "run", "span", "spoiled")

    def __init__(
        self,
        run: Run,
        items: Iterator[Any],
        span: Callable[[], Span | None] = lambda: None,
        resumes: bool = False,
    ) -> None:
        self.run, self.items, self.span, self.resumes = run, items, span, resumes
        self.born, self.position, self.filler = run.clock, 0, MISSING
        self.spoiled: frozenset[Place] | None = None
        self.lent = False

    def __iter__(self) -> Stream:
        return self

    def __next__(self) -> Any:
        self.advance()
        self.run.descend()
        try:
            return next(self.items)
        except StopIteration:
            if self.resumes:
                self.spoiled = frozenset()
            raise
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            # A model's own error must not pass for one of native code that reads this stream.
            raise Untraceable(f"a use that is not modelled ({error})") from error
        except Raised as raised:
            self.spoiled = frozenset()  # Some real iterators could go on after this.
            if isinstance(raised.error, StopIteration):
                raise Untraceable("StopIteration raised inside an iterator") from None
            raise
        finally:
            self.run.depth -= 1

    def advance(self) -> None:
        if self.run.ended:
            raise Untraceable("an iterator that outlives its call")
        if self.spoiled is not None:
            raise Unmergeable(self.spoiled)
        if self.lent:
            raise Untraceable("an iterator that an unfinished `yield from` may have closed")
        if self.run.waiting:
            self.run.remember(self, self.born)
        self.position += 1


def settle(value: Any) -> Any:
    """A constant term is always handled as the plain value."""
    return value.value if type(value) is Term and value.op == "const" else value


def number(value: Any) -> Any:
    """A truth value as the integer that it is in arithmetic."""
    if type(value) is Term:
        return ite(value, 1, 0) if value.sort == BOOL else value
    return int(value) if type(value) is bool else value


def negation(truth: Truth) -> Truth:
    return ~truth if isinstance(truth, Term) else not truth


def is_integer(value: Any) -> bool:
    return value.sort in (INT, BOOL) if type(value) is Term else type(value) in NUMBERS


def is_plain(value: Any, depth: int = 16) -> bool:
    """Is it built-in data through and through, so that native code runs nobody's methods on it?"""
    kind = type(value)
    if kind in ATOMS:
        return True
    if kind is dict:
        value = [*value, *value.values()]
    elif kind is slice:
        value = value.start, value.stop, value.step
    elif kind not in (list, tuple):  # Not sets, whose order native code could reveal.
        return False
    return depth > 0 and all(type(item) is int or is_plain(item, depth - 1) for item in value)


def is_typing(value: Any) -> bool:
    """Is it what annotations are made of, with no code of the user's behind its operators?"""
    kind = type(value)
    if kind in (list, tuple):
        return all(map(is_typing, value))
    if kind in (type, ABCMeta):
        return value.__module__ in _TYPING_MODULES or not hasattr(value, "__class_getitem__")
    return kind in (NoneType, EllipsisType, GenericAlias, UnionType) or kind.__module__ == "typing"


def letters(value: Any) -> tuple[Operand, ...]:
    if type(value) is Text:
        return value.letters
    if type(value) is not str:
        raise Untraceable(f"{describe(value)} where a string is due")
    return tuple(map(ord, value))


def text(codes: Iterable[Any]) -> Text | str:
    made = Text(codes)
    plain = [code for code in made.letters if type(code) is int]
    return "".join(map(chr, plain)) if len(plain) == len(made.letters) else made


def native(function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Any:
    """Run an operation that looks into no symbol, so that its errors are the real run's too."""
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(sys.int_info.default_max_str_digits)
    try:
        return function(*arguments, **keywords)
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        if type(error) is ValueError and "set_int_max_str_digits" in str(error):
            raise Untraceable("a conversion that depends on Python's limit on digits") from None
        raise Raised(error) from None
    finally:
        sys.set_int_max_str_digits(digits)


def describe(value: Any) -> str:
    """What a value is, for a message. This runs none of the value's own code."""
    if type(value) is Term:
        return "a symbolic " + {INT: "integer", BOOL: "truth value"}.get(value.sort, "ring element")
    if isinstance(value, Model):
        names = {Text: "string", Message: "string", SymbolicList: "list", Span: "range"}
        if type(value) in names:
            return f"a symbolic {names[type(value)]}"
        return {Stream: "an iterator", View: "a view of a dict"}.get(type(value), "a function")
    return f"a value of type {full_name(type(value))}"


def full_name(function: Any) -> str:
    module = getattr(function, "__module__", None)
    name = getattr(function, "__qualname__", None) or type(function).__qualname__
    return str(name) if module in (None, "builtins") else f"{module}.{name}"
