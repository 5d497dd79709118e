"""Statements, compiled to functions of a frame that say how they ended."""

import __future__

import ast
import importlib
import sys
from collections.abc import Callable, Iterator
from types import ModuleType
from typing import Any

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import Term, lift
from verify.tracing.python import objects
from verify.tracing.python.classes import is_stateful
from verify.tracing.python.expressions import (
    OPERATORS,
    closure,
    condition,
    expression,
    refusal,
    writer,
)
from verify.tracing.python.iteration import iterate
from verify.tracing.python.operators import in_place
from verify.tracing.python.paths import BREAK, CONTINUE, DEAD, RETURN, Block, Round, Signal
from verify.tracing.python.scopes import Scope, own_nodes
from verify.tracing.python.subscripts import delete_item, get_item, set_item
from verify.tracing.python.values import Dead, Frame, Place, Raised, Span, Stream, Unmergeable

RESULT = "returned value"
ROUND_LIMIT = 2048  # Of a loop whose test is symbolic.
_HANDLED = "handled exception"


def block(nodes: list[ast.stmt], scope: Scope) -> Block:
    steps = [(Place(scope.file, node.lineno), statement(node, scope)) for node in nodes]

    def execute(frame: Frame) -> Signal:
        run = frame.run
        for run.place, step in steps:
            if (signal := step(frame)) is not None:
                return signal
        return None

    return execute


def gather(frame: Frame, body: Block, target: str) -> Signal:
    """Run a block, and merge the paths that leave it for the target with the one that ends it."""
    run, mark = frame.run, len(frame.exits)
    base = run.condition
    try:
        signal = body(frame)
    except (Raised, Dead) as stop:
        if all(goal != target for goal, _ in frame.exits[mark:]):
            raise
        signal = run.abandon(stop)
    signal = run.land(frame, mark, target, signal)
    if signal is DEAD:
        raise Dead
    if len(frame.exits) == mark:
        run.condition = base
    return signal


def statement(node: ast.stmt, scope: Scope) -> Block:
    match node:
        case ast.Pass() | ast.Global() | ast.Nonlocal() | ast.AnnAssign(ast.Name(), _, None):
            return lambda frame: None
        case ast.Break() | ast.Continue():
            signal = BREAK if isinstance(node, ast.Break) else CONTINUE
            return lambda frame: signal
        case ast.Expr(value):
            return _assign([], value, scope)
        case ast.Assign(targets, value):
            return _assign(targets, value, scope)
        case ast.AnnAssign(target, _, ast.expr() as value):
            return _assign([target], value, scope)
        case ast.AugAssign():
            return _augmented(node, scope)
        case ast.Return(value):
            return _return(value or ast.Constant(None), scope)
        case ast.If(test, body, orelse):
            return _if(condition(test, scope), block(body, scope), block(orelse, scope))
        case ast.Assert(test, message) if __debug__:
            return _if(condition(test, scope), block([], scope), _failure(message, scope))
        case ast.While() | ast.For():
            return _loop(node, scope)
        case ast.Raise():
            return _raise(node, scope)
        case ast.Try():
            return _try(node, scope)
        case ast.FunctionDef():
            return _definition(node, scope)
        case ast.Delete([target]):
            return _delete(target, scope)
        case ast.Delete(targets):
            return block([ast.copy_location(ast.Delete([each]), node) for each in targets], scope)
        case ast.Import() | ast.ImportFrom(level=0):
            return _import(node, scope)
    return refusal(f"the statement `{ast.unparse(node).splitlines()[0]:.60}`")


def _assign(targets: list[ast.expr], source: ast.expr, scope: Scope) -> Block:
    writers, value = [writer(target, scope) for target in targets], expression(source, scope)

    def execute(frame: Frame) -> None:
        result = value(frame)
        for write in writers:
            write(frame, result)

    return execute


def _augmented(node: ast.AugAssign, scope: Scope) -> Block:
    name, operand, target = OPERATORS[type(node.op)], expression(node.value, scope), node.target
    if isinstance(target, ast.Name):
        read, write = scope.reader(target.id), writer(target, scope)
        return lambda frame: write(frame, in_place(frame.run, name, read(frame), operand(frame)))
    get: Callable[..., Any] = objects.get_attribute
    put: Callable[..., Any] = objects.set_attribute
    if isinstance(target, ast.Subscript):
        get, put = get_item, set_item
    holder = expression(target.value, scope)
    part = target.slice if isinstance(target, ast.Subscript) else ast.Constant(target.attr)
    key = expression(part, scope)

    def execute(frame: Frame) -> None:
        run, x, i = frame.run, holder(frame), key(frame)
        put(run, x, i, in_place(run, name, get(run, x, i), operand(frame)))

    return execute


def _return(node: ast.expr, scope: Scope) -> Block:
    value = expression(node, scope)

    def execute(frame: Frame) -> Signal:
        result = value(frame)
        if not scope.is_read_after_return:  # So that no merge has to copy them.
            frame.variables = {}
        frame.variables[RESULT] = result
        return RETURN

    return execute


def _if(test: Callable[[Frame], Any], then: Block, other: Block, insist: bool = False) -> Block:
    def execute(frame: Frame) -> Signal:
        holds = test(frame)
        outcome = holds if type(holds) is bool else frame.run.resolve(holds, insist)
        if outcome is None:
            return frame.run.branch(frame, holds, then, other)
        return then(frame) if outcome else other(frame)

    return execute


def _loop(node: ast.While | ast.For, scope: Scope) -> Block:
    body, finish = block(node.body, scope), block(node.orelse, scope)
    place = Place(scope.file, node.lineno)
    if isinstance(node, ast.For):
        source, write = expression(node.iter, scope), writer(node.target, scope)
    else:
        test = condition(node.test, scope)

    def leave(frame: Frame) -> Signal:
        """The `else` is outside the loop, so its own `break` would be taken for the loop's."""
        if (signal := finish(frame)) in (BREAK, CONTINUE) or any(
            isinstance(n, ast.Break | ast.Continue) for part in node.orelse for n in ast.walk(part)
        ):
            raise Untraceable("break or continue in the `else` of a loop")
        return signal or BREAK

    def while_rounds(frame: Frame) -> Signal:
        run, undecided = frame.run, 0
        if run.settings.loops:
            return _summarised(node, frame, lambda frame, _: test(frame), lambda *_: None, body)
        while True:
            run.place = place
            run.step()
            holds = test(frame)
            if (undecided := undecided + (type(holds) is Term)) > ROUND_LIMIT:
                raise Untraceable("a loop whose end depends on the input, with no bound in sight")
            signal = _if(lambda _, h=holds: h, lambda _: None, leave, insist=True)(frame)  # type: ignore[misc]
            if (signal := signal or gather(frame, body, CONTINUE)) is not None:
                return signal

    def for_rounds(frame: Frame) -> Signal:
        run, items = frame.run, source(frame)
        if type(items) is Span and run.settings.loops:
            return _summarised(
                node,
                frame,
                lambda _, i: i < items.length,
                lambda f, i: write(f, items.entry(i)),
                body,
            )
        for item in iterate(run, items):
            run.step()
            write(frame, item)
            if (signal := gather(frame, body, CONTINUE)) is not None:
                return signal
            run.place = place
        return leave(frame)

    rounds = for_rounds if isinstance(node, ast.For) else while_rounds
    return lambda frame: gather(frame, rounds, BREAK)


def _summarised(node: Any, frame: Frame, test: Any, begin: Any, body: Block) -> Signal:
    """Hand the loop over. `test` and `begin` take a frame and the number of the round."""
    count = f"rounds {node.lineno}"
    frame.variables[count] = 0

    def one_round(frame: Frame) -> Signal:
        begin(frame, lift(frame.variables[count]))
        frame.variables[count] += 1
        return body(frame)

    assert frame.run.settings.loops
    frame.run.settings.loops(
        Round(node, lambda f: test(f, f.variables[count]), one_round, count), frame
    )
    return None


def _failure(message: ast.expr | None, scope: Scope) -> Block:
    words = expression(message or ast.Constant(None), scope)

    def execute(frame: Frame) -> Signal:
        if frame.run.handlers:
            words(frame)
        raise Raised(AssertionError())

    return execute


def _raise(node: ast.Raise, scope: Scope) -> Block:
    value = expression(node.exc, scope) if node.exc else None
    cause = expression(node.cause or ast.Constant(None), scope)

    def execute(frame: Frame) -> Signal:
        run = frame.run
        if not run.handlers and node.exc:  # Whatever it would make, the call fails.
            kind = node.exc.func if isinstance(node.exc, ast.Call) else node.exc
            raise Raised(type(ast.unparse(kind), (Exception,), {})())
        error: Any = value(frame) if value else frame.variables.get(_HANDLED)
        error = run.call(error) if objects.is_class(error) else error
        reason = cause(frame)
        if not all(
            issubclass(type(e), BaseException) for e in (error, error if reason is None else reason)
        ):
            raise Untraceable("a `raise` of what may be no exception")
        raise Raised(error)

    return execute


def _try(node: ast.Try, scope: Scope) -> Block:
    for part in own_nodes(node.finalbody):
        if isinstance(part, ast.Return) or (isinstance(part, ast.Raise) and part.exc is None):
            return refusal("`return`, or a bare `raise`, in a `finally`")
    body, success, cleanup = (block(p, scope) for p in (node.body, node.orelse, node.finalbody))
    handlers = [
        (expression(h.type, scope) if h.type else None, h.name, block(h.body, scope))
        for h in node.handlers
    ]

    def guarded(frame: Frame, part: Block, otherwise: Callable[[Frame, Raised], Signal]) -> Any:
        """The signal of the part or of its handler, and whether the part ended without raising."""
        run = frame.run
        run.handlers += 1
        try:
            return part(frame), True
        except Raised as raised:
            caught = raised
        finally:
            run.handlers -= 1
        return otherwise(frame, caught), False

    def handle(frame: Frame, raised: Raised) -> Signal:
        for kinds, name, handler in handlers:
            if kinds is None or _catches(kinds(frame), raised.error):
                if name and scope.depth(name) != 0:
                    raise Untraceable(f"a write to {name}, which is not local")
                outer, mark = frame.variables.get(_HANDLED), len(frame.exits)
                frame.variables |= dict.fromkeys([_HANDLED, name or _HANDLED], raised.error)
                try:
                    return handler(frame)
                finally:
                    frame.variables.pop(name or _HANDLED, None)
                    frame.variables[_HANDLED] = outer
                    _no_waiting(frame, mark)
        raise raised

    def execute(frame: Frame) -> Signal:
        signal, clean = guarded(frame, body, handle)
        return success(frame) if clean and signal is None else signal

    def clean_up_and_raise(frame: Frame, raised: Raised) -> Signal:
        if cleanup(frame) is None:
            raise raised
        raise Untraceable("a `finally` that swallows an exception")

    def with_cleanup(frame: Frame) -> Signal:
        mark = len(frame.exits)
        try:
            signal, _ = guarded(frame, execute, clean_up_and_raise)
            _no_waiting(frame, mark)
            return cleanup(frame) or signal
        except (Raised, Dead):
            _no_waiting(frame, mark)
            raise

    return with_cleanup if node.finalbody else execute


def _no_waiting(frame: Frame, mark: int) -> None:
    """A path that has left early would miss what comes next, so it needs a run of its own."""
    if len(frame.exits) > mark:
        parts = (part for _, path in frame.exits[mark:] for part in path.condition)
        raise Unmergeable(frozenset(place for part in parts for place in part.places))


def _catches(kinds: Any, error: BaseException) -> bool:
    kinds = kinds if type(kinds) is tuple else (kinds,)
    if not all(type(kind) is type and issubclass(kind, BaseException) for kind in kinds):
        raise Untraceable("a handler for what is no class of exceptions")
    return isinstance(error, kinds)


def _definition(node: ast.FunctionDef, scope: Scope) -> Block:
    make, write = closure(node, scope), scope.writer(node.name)
    decorators = [expression(decorator, scope) for decorator in node.decorator_list]
    notes = [node.returns, *(n.annotation for n in ast.walk(node.args) if isinstance(n, ast.arg))]
    annotations = [expression(note, scope) for note in notes if note]

    def execute(frame: Frame) -> None:
        wrappers, function = [decorator(frame) for decorator in decorators], make(frame)
        postponed = frame.function.__code__.co_flags & __future__.annotations.compiler_flag
        if not postponed and sys.version_info < (3, 14):
            with frame.run.speculation():
                for annotation in annotations:
                    annotation(frame)
        for wrapper in reversed(wrappers):
            function = frame.run.call(wrapper, function)
        write(frame, function)

    return execute


def _delete(target: ast.expr, scope: Scope) -> Block:
    if isinstance(target, ast.Subscript):
        items, index = expression(target.value, scope), expression(target.slice, scope)
        return lambda frame: delete_item(frame.run, items(frame), index(frame))
    if not isinstance(target, ast.Name) or scope.depth(target.id) != 0:
        return refusal("the deletion of what is no local variable or item")
    name, read = target.id, scope.reader(target.id)

    def execute(frame: Frame) -> None:
        read(frame)
        del frame.variables[name]

    return execute


def _import(node: ast.Import | ast.ImportFrom, scope: Scope) -> Block:
    def loaded(name: str) -> ModuleType:
        if name in sys.stdlib_module_names and not is_stateful(name):
            return importlib.import_module(name)
        if type(module := sys.modules.get(name)) is not ModuleType:
            raise Untraceable(f"an import of {name}, which would run its code")
        return module

    def execute(frame: Frame) -> None:
        for alias in node.names:
            name = alias.asname or alias.name.partition(".")[0]
            if isinstance(node, ast.ImportFrom):
                value = objects.get_attribute(frame.run, loaded(str(node.module)), alias.name)
            else:
                value = loaded(alias.name) if loaded(alias.name) and alias.asname else loaded(name)
            scope.writer(name)(frame, value)

    return execute


def generating(nodes: list[ast.stmt], scope: Scope) -> Callable[[Frame], Any]:
    """The body of a generator. Paths cannot be merged across a `yield`, so branches there fork."""
    steps = [(Place(scope.file, node.lineno), _yielding(node, scope)) for node in nodes]

    def execute(frame: Frame) -> Any:
        for frame.run.place, step in steps:
            if (signal := (yield from step(frame))) is not None:
                return signal
        return None

    return execute


def _yielding(node: ast.stmt, scope: Scope) -> Callable[[Frame], Any]:
    def plain(frame: Frame) -> Any:
        yield from ()
        try:
            return step(frame)
        finally:
            _no_waiting(frame, 0)

    def loop(frame: Frame, rounds: Iterator[Any]) -> Any:
        for _ in rounds:
            frame.run.step()
            if (signal := (yield from body(frame))) in (BREAK, RETURN):
                return None if signal == BREAK else signal
        return None

    if any(isinstance(n, ast.Yield | ast.YieldFrom) for n in ast.walk(node)):
        match node:
            case ast.Expr(ast.Yield(value)):
                x = expression(value or ast.Constant(None), scope)
                return lambda frame: iter([x(frame)])
            case ast.Expr(ast.YieldFrom(value)):
                x = expression(value, scope)
                return lambda frame: _delegated(iterate(frame.run, x(frame)))
            case ast.If(test, then, orelse):
                x, sides = condition(test, scope), [generating(p, scope) for p in (orelse, then)]
                return lambda frame: sides[frame.run.fork(x(frame))](frame)
            case ast.While(test, part, []):
                x, body = condition(test, scope), generating(part, scope)
                return lambda frame: loop(frame, iter(lambda: frame.run.fork(x(frame)), False))
            case ast.For(target, source, part, []):
                x, write, body = (
                    expression(source, scope),
                    writer(target, scope),
                    generating(part, scope),
                )
                return lambda frame: loop(
                    frame, (write(frame, item) for item in iterate(frame.run, x(frame)))
                )
    step = statement(node, scope)
    return plain


def _delegated(items: Iterator[Any]) -> Iterator[Any]:
    """`yield from`. Python closes the inner generator when it frees the outer, which we miss."""
    for item in items:
        if type(items) is Stream:
            items.lent = True
        yield item
        if type(items) is Stream:
            items.lent = False
