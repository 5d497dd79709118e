"""Which frame holds each name, by Python's rules of scope."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from verify.kernel.circuits import Untraceable
from verify.tracing.python.values import MISSING, Frame, Raised, Unknown, Unmergeable

if TYPE_CHECKING:
    from verify.tracing.python.paths import Expression

Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef)


class Scope:
    """A function or a comprehension. Each has one frame in a run, whose parent is its parent's."""

    def __init__(
        self, tree: ast.FunctionDef | ast.Lambda | Comprehension, parent: Scope | None, file: str
    ) -> None:
        self.tree, self.parent, self.file = tree, parent, file
        self.globals: set[str] = set()
        self.compiled: Any = None
        if isinstance(tree, Comprehension):
            self.names = set(
                bound_names(n for loop in tree.generators for n in ast.walk(loop.target))
            )
            return
        nodes = list(own_nodes(tree.body if isinstance(tree.body, list) else [tree.body]))
        given = tree.args
        parameters = *given.posonlyargs, *given.args, *given.kwonlyargs, given.vararg, given.kwarg
        self.globals = {name for n in nodes if isinstance(n, ast.Global) for name in n.names}
        shared = {name for n in nodes if isinstance(n, ast.Nonlocal) for name in n.names}
        self.names = (
            {*(p.arg for p in parameters if p), *bound_names(nodes)} - self.globals - shared
        )
        self.generates = any(isinstance(n, ast.Yield | ast.YieldFrom) for n in nodes)
        lasting = (*_DEFINITIONS, ast.GeneratorExp, ast.Try)
        self.is_read_after_return = any(isinstance(n, lasting) for n in nodes)

    def depth(self, name: str) -> int | None:
        """How many frames up the name is; -1 if it is declared global, None if it is elsewhere."""
        if name in self.names or name in self.globals:
            return 0 if name in self.names else -1
        outer = self.parent.depth(name) if self.parent else None
        return outer if outer is None or outer < 0 else outer + 1

    def reader(self, name: str) -> Expression:
        depth = self.depth(name)
        if depth is None or depth < 0:
            return lambda frame: _outside(frame, name, cells=depth is None)

        def local(frame: Frame) -> Any:
            value = frame.variables.get(name, MISSING)
            if value is MISSING:
                raise Raised(UnboundLocalError(name))
            if type(value) is Unknown:
                raise Unmergeable(value.places)
            return value

        def enclosing(frame: Frame) -> Any:
            frame = _ancestor(frame, depth)
            if name not in frame.variables:
                raise Untraceable(f"a read of {name} before it is set")
            return local(frame)

        return enclosing if depth else local

    def writer(self, name: str) -> Any:
        depth = self.depth(name)

        def local(frame: Frame, value: Any) -> None:
            frame.variables[name] = value

        def enclosing(frame: Frame, value: Any) -> None:
            if depth is None or depth < 0:
                raise Untraceable(f"a write to {name}, which outlives the call")
            frame = _ancestor(frame, depth)
            if frame.owner is not None:
                raise Untraceable(f"a write to {name}, which belongs to a generator")
            frame.run.remember(frame, frame.born)
            frame.variables[name] = value

        return local if depth == 0 else enclosing


def own_nodes(roots: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """The nodes that can bind a name of the function that these belong to."""
    for node in roots:
        yield node
        if isinstance(node, _DEFINITIONS):
            body = node.body if isinstance(node.body, list) else [node.body]
            yield from own_nodes(n for n in ast.iter_child_nodes(node) if n not in body)
        elif isinstance(node, ast.comprehension):
            yield from own_nodes([node.iter, *node.ifs])
        else:
            yield from own_nodes(ast.iter_child_nodes(node))


def bound_names(nodes: Iterable[ast.AST]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, ast.Name):
            if not isinstance(node.ctx, ast.Load):
                yield node.id
        elif isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]
        elif isinstance(name := getattr(node, "name", getattr(node, "rest", None)), str):
            yield name  # A definition, a caught exception or a pattern.


def _ancestor(frame: Frame, depth: int) -> Frame:
    for _ in range(depth):
        assert frame.parent is not None
        frame = frame.parent
    if frame.owner is not None and frame.owner.spoiled is not None:
        raise Unmergeable(frame.owner.spoiled)
    return frame


def _outside(frame: Frame, name: str, cells: bool) -> Any:
    function: Any = frame.function
    if cells and name in (shared := function.__code__.co_freevars):
        try:
            return function.__closure__[shared.index(name)].cell_contents
        except ValueError:
            raise Raised(NameError(name)) from None
    for namespace in (function.__globals__, function.__builtins__):
        if type(namespace) is not dict:
            raise Untraceable("a namespace that is no plain dict")
        if name in namespace:
            return namespace[name]
    raise Raised(NameError(name))
