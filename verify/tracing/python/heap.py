"""The mutable objects of a run: which it may write to, and what waiting paths saw in them.

There is one heap, which holds the running path's state. Before an object is written, each
waiting path that can see it keeps a copy of its contents.
"""

from dataclasses import dataclass, field
from types import MemberDescriptorType
from typing import Any, NamedTuple, TypeVar

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import Term
from verify.tracing.python.values import (
    DICTS,
    Frame,
    Place,
    Stream,
    SymbolicList,
    Unmergeable,
    describe,
)

T = TypeVar("T")


class Assumption(NamedTuple):
    """One part of a path condition, with the time and the places of the branches behind it."""

    term: Term
    time: int
    places: frozenset[Place]


@dataclass(eq=False, slots=True)
class Path:
    """A path that waits. `saved` maps an object's id to the object and its contents there."""

    condition: tuple[Assumption, ...]
    time: int
    saved: dict[int, tuple[Any, Any]] = field(default_factory=dict)


class Heap:
    def __init__(self) -> None:
        self.clock = 0  # Ticks whenever a path starts to wait.
        self.condition: tuple[Assumption, ...] = ()
        self.waiting: list[Path] = []
        self.born: dict[int, int] = {}  # By id, for the objects that this run made.
        self.frozen: dict[int, frozenset[Place]] = {}  # Objects whose aliases a merge has lost.
        self.inputs: set[int] = set()  # The ids of the lists that were passed in.
        self.written_inputs = False
        self.keep: list[Any] = []  # So that no id is used twice.

    def adopt(self, made: T) -> T:
        """Own a new object. Only owned objects can be written, as others outlive the call."""
        self.born[id(made)] = self.clock
        self.keep.append(made)
        return made

    def modify(self, target: Any) -> None:
        """Call this before each write."""
        born = self.born.get(id(target))
        if born is None:
            hint = "; if it is a cache, use functools.cache" if type(target) in DICTS else ""
            raise Untraceable(f"a write to {describe(target)} that outlives the call{hint}")
        self.written_inputs |= id(target) in self.inputs
        if self.frozen:
            self.check_identity(target)
        if self.waiting:
            self.remember(target, born)

    def check_identity(self, target: Any) -> None:
        if id(target) in self.frozen:
            raise Unmergeable(self.frozen[id(target)])

    def remember(self, target: Any, born: int) -> None:
        key, copy = id(target), None
        for path in self.waiting:
            if born <= path.time and key not in path.saved:
                path.saved[key] = copy = copy or (target, contents(target))

    def suspend(self, frame: Frame) -> Path:
        """Set the running path aside. Locals are written without notice, so they are copied now."""
        path = Path(self.condition, self.clock, {id(frame): (frame, contents(frame))})
        self.clock += 1
        self.waiting.append(path)
        return path

    def resume(self, path: Path) -> None:
        """Drop the running path, and go on with a waiting one."""
        self.waiting.remove(path)
        places = frozenset(p for part in self.condition + path.condition for p in part.places)
        for target, saved in path.saved.values():
            self.restore(target, saved, places)
        self.condition = path.condition

    def restore(self, target: Any, saved: Any, places: frozenset[Place]) -> None:
        kind = type(target)
        if kind is set:  # The order of its members could not be restored.
            raise Unmergeable(places)
        if kind is Stream:
            target.spoiled = places
        else:
            self.remember(target, target.born if kind is Frame else self.born[id(target)])
            install(target, saved)


def contents(target: Any) -> Any:
    """A shallow copy of what can change in an object."""
    kind = type(target)
    if kind is Frame:
        return target.variables.copy()
    if kind is list or kind in DICTS:
        return target.copy()
    if kind is SymbolicList:
        return SymbolicList(target.length, target.entry)
    if kind in (Stream, set):
        return None
    fields: dict[Any, Any] = dict(vars(target)) if kind.__dictoffset__ else {}
    for slot in _slots(kind):
        try:
            fields[slot] = slot.__get__(target)
        except AttributeError:
            continue
    return fields


def install(target: Any, saved: Any) -> None:
    kind = type(target)
    if kind is Frame:
        target.variables = saved.copy()
    elif kind is list:
        target[:] = saved
    elif kind is SymbolicList:
        target.length, target.entry = saved.length, saved.entry
    elif kind in DICTS:
        target.clear()
        target.update(saved)
    else:
        for key in contents(target):
            if isinstance(key, str):
                del vars(target)[key]
            else:
                key.__delete__(target)
        for key, value in saved.items():
            if isinstance(key, str):
                vars(target)[key] = value
            else:
                key.__set__(target, value)


def _slots(kind: type) -> list[MemberDescriptorType]:
    members = (member for base in kind.__mro__ for member in vars(base).values())
    return [member for member in members if type(member) is MemberDescriptorType]
