"""One run of a function: its path condition, its guards, and what happens at a branch.

By default both sides of a branch run, and are merged. A path that returns, breaks or continues
waits in its frame's `exits` until the others reach the same point. Where merging fails, the
function is run again, and forks there: each run then follows one side, as its script says.
"""

import ast
import contextlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from verify.kernel.circuits import Guard, Untraceable
from verify.kernel.results import Source
from verify.kernel.terms import FALSE, TRUE, Term, all_of, implies, lift, population
from verify.tracing.python.heap import Assumption, Heap, Path
from verify.tracing.python.merging import merge, select
from verify.tracing.python.oracle import Oracle
from verify.tracing.python.values import (
    MISSING,
    Dead,
    Frame,
    Place,
    Raised,
    Stream,
    Truth,
    Unknown,
    Unmergeable,
    number,
    settle,
)

Signal: TypeAlias = str | None  # How a statement ended: None, or one of these.
RETURN, BREAK, CONTINUE, DEAD = "return", "break", "continue", "dead"
Block: TypeAlias = Callable[[Frame], Signal]
Expression: TypeAlias = Callable[[Frame], Any]
Decision: TypeAlias = tuple[bool | None, bool]  # The outcome, and whether it was a fork.

CASE_LIMIT = 4096  # The most values that a symbol is split into where a plain integer is needed.
TERM_LIMIT = 8_000_000  # About 3 GB.
DEPTH_LIMIT = 200  # Of calls and iterators. Each takes a few of Python's own 1,000 levels.
STEP_LIMIT = 100_000_000  # Rounds of loops, and calls.
_CHOSEN = "chosen value"


@dataclass(frozen=True, eq=False)
class Round:
    """One round of a `while`, or of a `for` over a range. The variable `count` numbers it."""

    tree: ast.While | ast.For
    test: Expression
    body: Block
    count: str


@dataclass
class Settings:
    """What all the runs of one trace share."""

    oracle: Oracle
    stand_ins: Mapping[Any, Callable[..., Any]] = field(default_factory=dict)  # Run on symbols.
    replacements: Mapping[Any, Any] = field(default_factory=dict)  # Traced instead.
    pure: tuple[Any, ...] = ()  # Run natively, on plain arguments.
    symbolic_lengths: bool = True  # Or else fork until lengths and shifts are plain.
    always_fork: bool = False
    loops: Callable[[Round, Frame], None] | None = None  # Stands for loops of symbolic length.
    forks: set[Place] = field(default_factory=set)


class Run(Heap):
    def __init__(self, settings: Settings, script: list[Decision] | None = None) -> None:
        super().__init__()
        self.settings = settings
        self.place = Place("", 0)
        self.guards: dict[Term, Guard] = {}
        self.sources: dict[Source, None] = {}
        self.functions: set[tuple[str, str]] = set()  # By file and qualified name.
        self.assumptions: dict[str, None] = {}
        self.taken: dict[Term, bool] = {}  # The forks so far, and how each went.
        self.script = script or []
        self.decided = 0
        self.handlers = 0  # Enclosing `try` statements.
        self.bound = 0  # Enclosing comprehensions of symbolic length.
        self.steps = 0
        self.depth = 0
        self.deepest = 0
        self.ended = False
        self.deletions: Counter[int] = Counter()  # Of keys, by the id of the dict.
        self.symbolic_keys: dict[int, bool] = {}  # By id: has this dict or set any?
        self.places: dict[Term, Place] = {}  # Of each quotient, remainder, mask and comparison.
        self.cached: dict[Any, tuple[Any, int]] = {}  # Each result, and the depth of a miss.
        self.ceiling = population() + TERM_LIMIT

    def call(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        raise NotImplementedError

    def descend(self) -> None:
        self.reach(self.depth + 1)
        self.depth += 1

    def reach(self, depth: int) -> None:
        if depth > DEPTH_LIMIT:
            raise Untraceable(f"calls nested more than {DEPTH_LIMIT} deep")
        if depth > self.deepest:
            self.deepest = depth

    def step(self) -> None:
        self.steps += 1
        if self.steps > STEP_LIMIT or population() > self.ceiling:
            raise Untraceable("a run that is too long to trace")

    def guard(self, condition: Truth, what: str) -> None:
        """Go on as if the condition held; the proof has to show that it does."""
        if condition is not True and condition is not TRUE:
            if self.condition:
                condition = implies(all_of(part.term for part in self.condition), condition)
            condition = lift(condition)
            if condition not in self.guards:
                self.guards[condition] = Guard(condition, what, *self.place)

    def require(self, condition: Truth, error: Exception) -> None:
        """The real run raises this error unless the condition holds."""
        condition = settle(condition)
        if condition is False or (self.handlers and not self.fork(condition)):
            raise Raised(error)
        if not self.handlers:
            self.guard(condition, f"{type(error).__name__}: {error}")

    def decide(self, condition: Truth, insist: bool = False) -> bool | None:
        """The condition's value, if it has only one on this path."""
        return self._consult(condition, insist, fork=False)

    def fork(self, condition: Truth) -> bool:
        """The condition's value in this run. If it could be the other, another run covers that."""
        return bool(self._consult(condition, insist=True, fork=True))

    def _consult(self, condition: Truth, insist: bool, fork: bool) -> bool | None:
        if not isinstance(condition, Term):
            return condition
        if condition.op == "const":
            return condition is TRUE
        if condition.op == "not":
            opposite = self._consult(condition.args[0], insist, fork)
            return None if opposite is None else not opposite
        if condition in self.taken:
            return self.taken[condition]
        for part in self.condition:
            if part.term is condition or (part.term.op == "not" and part.term.args[0] is condition):
                return part.term is condition
        if self.decided == len(self.script):
            facts = self.forks() + [part.term for part in self.condition]
            answer = self.settings.oracle.decide(condition, facts, self.place, insist)
            self.script.append((True, True) if fork and answer is None else (answer, False))
        outcome, forked = self.script[self.decided]
        self.decided += 1
        if forked:
            if self.bound:
                raise Untraceable("a case split inside a comprehension of symbolic length")
            self.taken[condition] = bool(outcome)
        elif outcome is not None:
            self.guard(condition if outcome else ~condition, "a branch that was not followed")
        return outcome

    def forks(self) -> list[Term]:
        return [term if outcome else ~term for term, outcome in self.taken.items()]

    def resolve(self, condition: Truth, insist: bool = False) -> bool | None:
        """Which side of a branch to run; None for both."""
        settings = self.settings
        if (settings.always_fork and not self.bound) or self.place in settings.forks:
            return self.fork(condition)
        return self.decide(condition, insist)

    def concrete(self, value: Any, use: str) -> Any:
        """Fork until a symbol that can take few values is a plain integer."""
        if type(value) is not Term:
            return value
        value = number(value)
        least, most = self.settings.oracle.interval(value)
        if isinstance(least, int) and isinstance(most, int) and most - least <= CASE_LIMIT:
            low, high = least, most
        else:
            low, high = -CASE_LIMIT, CASE_LIMIT
        if not self.decide((low <= value) & (value <= high), insist=True):
            raise Untraceable(f"{use} that depends on the input and may take too many values")
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if self.fork(value <= middle) else (middle + 1, high)
        return low

    def either(self, condition: Truth, x: Any, y: Any) -> Any:
        """`x if condition else y`, for values that are already there."""
        outcome = self.decide(condition)
        if outcome is None and (merged := select(lift(condition), x, y)) is not MISSING:
            return merged
        return settle(x if (self.fork(condition) if outcome is None else outcome) else y)

    def suppose(self, condition: Term) -> None:
        """Narrow the running path, until the end of the enclosing `speculation`."""
        part = Assumption(condition, self.clock, frozenset([self.place]))
        self.condition = (*self.condition, part)

    @contextlib.contextmanager
    def speculation(self) -> Iterator[None]:
        """Run what the real code may skip. It must neither raise nor leave a trace."""
        watcher, places = Path(self.condition, self.clock), frozenset([self.place])
        self.clock += 1
        self.waiting.append(watcher)
        try:
            yield
        except (Raised, Dead):
            raise Unmergeable(places) from None
        self.waiting.remove(watcher)
        self.condition = watcher.condition
        for target, _ in watcher.saved.values():
            if type(target) is Stream:
                target.spoiled = places
            elif type(target) is not Frame or target.owner is None:
                raise Unmergeable(places)

    def choose(self, frame: Frame, condition: Truth, then: Expression, other: Expression) -> Any:
        """The value of a conditional expression."""
        outcome = self.resolve(condition)
        if outcome is not None:
            return then(frame) if outcome else other(frame)

        def keeping(expression: Expression) -> Block:
            def block(frame: Frame) -> None:
                value = expression(frame)
                frame.variables[_CHOSEN] = value

            return block

        self.branch(frame, lift(condition), keeping(then), keeping(other))
        return known(frame.variables.pop(_CHOSEN))

    def branch(self, frame: Frame, condition: Term, then: Block, other: Block) -> Signal:
        """Run both sides, and leave the running path as what goes on from here."""
        base, mark, place = self.condition, len(frame.exits), self.place
        time, places = self.clock, frozenset([place])
        self.condition = (*base, Assumption(~condition, time, places))
        second = self.suspend(frame)
        self.condition = (*base, Assumption(condition, time, places))
        first_signal = self.attempt(frame, then)
        first = None if first_signal is DEAD else self.suspend(frame)
        self.resume(second)
        self.place = place
        signal = self.attempt(frame, other)
        self.place = place
        if first is not None:
            if signal == first_signal:
                merge(self, first)
            elif signal is None:
                frame.exits.append((str(first_signal), first))
            else:
                self._leave(frame, signal)
                self.resume(first)
                signal = first_signal
        if signal is DEAD:
            raise Dead
        if len(frame.exits) == mark:  # The paths that did not come back are ruled out by guards.
            self.condition = base
        return signal

    def attempt(self, frame: Frame, block: Block) -> Signal:
        """Run a block on a path that has siblings, which an exception must not take with it."""
        try:
            return block(frame)
        except (Raised, Dead) as stop:
            return self.abandon(stop)

    def abandon(self, stop: Raised | Dead) -> Signal:
        """Rule out the running path, which has raised."""
        if isinstance(stop, Raised):
            if self.handlers:
                raise Unmergeable(self.branches()) from None
            self.guard(FALSE, f"{type(stop.error).__name__} raised")
        return DEAD

    def branches(self) -> frozenset[Place]:
        return frozenset(place for part in self.condition for place in part.places)

    def land(self, frame: Frame, mark: int, target: str, signal: Signal) -> Signal:
        """Gather the paths that wait for a target, since `exits` had the length `mark`."""
        arrived = [path for goal, path in frame.exits[mark:] if goal == target]
        if not arrived:
            return None if signal == target else signal
        frame.exits[mark:] = [exit for exit in frame.exits[mark:] if exit[0] != target]
        if signal is not None and signal != target:
            self._leave(frame, signal)
            self.resume(arrived.pop())
        while arrived:
            merge(self, arrived.pop())
        return None

    def _leave(self, frame: Frame, signal: str) -> None:
        if signal is not DEAD:
            frame.exits.append((signal, self.suspend(frame)))


def known(value: Any) -> Any:
    if type(value) is Unknown:
        raise Unmergeable(value.places)
    return value
