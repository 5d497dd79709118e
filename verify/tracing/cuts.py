"""Cutting a function at its loops, so that each part can be traced on its own.

A loop becomes two functions of the variables that it mentions, its test and its body, and a call
of a placeholder takes its place. The statements themselves are the function's own. Whatever could
behave differently after the cut is refused.
"""

import ast
import copy
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from types import FunctionType
from typing import Any

from verify.kernel.circuits import Untraceable
from verify.tracing.python.source import derive, find_definition

# Variables and functions that the cut adds. No Python source can have such a name.
RETURNED, RESULT, COMPARISONS = "%returned", "%result", "%comparisons"
NEW, PUT, GET = "%new", "%put", "%get"

_STATEMENTS = (
    *(ast.Assign, ast.AugAssign, ast.AnnAssign, ast.Expr, ast.Pass, ast.Assert, ast.Raise),
    *(ast.If, ast.While, ast.For, ast.Return),
)
_SCOPES = (ast.Lambda, ast.comprehension, ast.NamedExpr, ast.Yield, ast.YieldFrom)


@dataclass(frozen=True)
class Cut:
    """One loop. All three functions take the variables in `names`."""

    names: tuple[str, ...]
    state: tuple[str, ...]  # Those that the loop writes.
    grown: frozenset[str]  # The lists that it appends to.
    test: FunctionType  # Gives whether to go on, and the count of comparisons.
    body: FunctionType  # Gives the state after one round.
    placeholder: FunctionType  # Must give the state after the last round.


class Parts:
    """`main` is the function without its loops; it gives its result and a count of comparisons.

    With `wholly`, inner loops are cut too, each `==` and `!=` between two entries of sequences is
    counted, and the operations on a dict are calls of `namespace[NEW]`, `[PUT]` and `[GET]`.
    """

    def __init__(self, function: FunctionType, wholly: bool) -> None:
        tree = copy.deepcopy(find_definition(function)[0])
        self._function, self._wholly = function, wholly
        if not isinstance(tree, ast.FunctionDef) or function.__code__.co_freevars:
            raise self._refusal(tree, "a lambda or a closure")
        self._locals = function.__code__.co_varnames
        parameters = [node.arg for node in ast.walk(tree.args) if isinstance(node, ast.arg)]
        self._check(tree, parameters)
        self.namespace = {**function.__globals__}
        self.namespace.update({name: self._placeholder() for name in (NEW, PUT, GET)})
        self.cuts: list[Cut] = []  # In the order of the source.
        if wholly:
            _Counting().visit(tree)
            _Dictionaries(tree).visit(tree)
        added = {RETURNED: False, RESULT: 0, COMPARISONS: 0}
        start = [_assign(name, ast.Constant(value)) for name, value in added.items()]
        body = self._block([*start, *tree.body, ast.Return(None)], parameters, None, True)
        self.main = self._define(tree, tree.args, body)

    def _check(self, tree: ast.FunctionDef, parameters: list[str]) -> None:
        nodes = list(_walk(tree.body))
        for node in nodes:
            unknown = isinstance(node, ast.stmt) and not isinstance(node, _STATEMENTS)
            if unknown or isinstance(node, _SCOPES):
                raise self._refusal(node, type(node).__name__.lower())
            if isinstance(node, ast.While | ast.For) and node.orelse:
                raise self._refusal(node, "a loop with `else`")
        # A loop hands back a new list for one that it writes, which an alias would not see.
        self._containers = _written(nodes)
        for node in nodes:
            for name in (child for child in ast.iter_child_nodes(node) if _is_name(child)):
                shared = name.id in parameters or name.id not in self._locals  # type: ignore[attr-defined]
                if name.id in self._containers and (shared or not self._keeps_private(node, name)):  # type: ignore[attr-defined]
                    raise self._refusal(name, "a write to a list or dict that may be shared")

    def _keeps_private(self, node: ast.AST, name: ast.AST) -> bool:
        match node:
            case ast.Assign([target], value) | ast.AnnAssign(target, _, value) if target is name:
                repeated = value.left if isinstance(value, ast.BinOp) else value
                return isinstance(repeated, ast.List | ast.Dict)
            case ast.Subscript(value) | ast.Return(value):
                return value is name
            case ast.Call(ast.Name("len")):
                return self._is_builtin("len")
        return isinstance(node, ast.Attribute) and node.attr in ("append", "get")

    def _block(
        self, block: list[ast.stmt], bound: list[str], state: list[str] | None, cutting: bool
    ) -> list[ast.stmt]:
        """`bound` gathers the variables set so far; `state` is that of the enclosing cut."""
        made: list[ast.stmt] = []
        for node in block:
            if isinstance(node, ast.For) and cutting:
                made += self._block(self._as_while(node), bound, state, cutting)
                bound.remove(node.target.id)  # type: ignore[attr-defined]
            elif isinstance(node, ast.While) and cutting:
                made += self._cut(node, bound, state)
            elif isinstance(node, ast.If | ast.While | ast.For):
                node.body = self._block(node.body, bound, state, cutting)
                node.orelse = self._block(node.orelse, bound, state, cutting)
                made.append(node)
            elif isinstance(node, ast.Return):
                value = node.value or ast.Constant(None)
                if state is None:
                    made.append(ast.Return(ast.Tuple([value, _load(COMPARISONS)], ast.Load())))
                else:
                    made += [_assign(RESULT, value), _assign(RETURNED, ast.Constant(True))]
                    made.append(ast.Return(_tuple(state)))
            else:
                bound += [name for name in _names([node], ast.Store) if name not in bound]
                made.append(node)
        return made

    def _cut(self, loop: ast.While, bound: list[str], outer: list[str] | None) -> list[ast.stmt]:
        """A variable that is first set inside the loop does not outlive its round."""
        nodes, test = list(_walk([loop])), loop.test
        returns = any(isinstance(node, ast.Return) for node in nodes)
        added = [COMPARISONS, RETURNED, RESULT] if returns else [COMPARISONS]
        names = [name for name in bound if name in {*_names([loop]), *added}]
        written = {*_names([loop], ast.Store), *_written(nodes), *added}
        state = [name for name in names if name in written]
        if returns:
            test = ast.BoolOp(ast.And(), [ast.UnaryOp(ast.Not(), _load(RETURNED)), test])
        truth = ast.UnaryOp(ast.Not(), ast.UnaryOp(ast.Not(), test))
        testing = ast.Return(ast.Tuple([truth, _load(COMPARISONS)], ast.Load()))

        position = len(self.cuts)
        body = self._block(loop.body, list(names), state, self._wholly)
        arguments = ast.arguments([], list(map(ast.arg, names)), None, [], [], None, [])
        cut = Cut(
            tuple(names),
            tuple(state),
            frozenset(_written(node for node in nodes if isinstance(node, ast.Attribute))),
            self._define(loop, arguments, [testing]),
            self._define(loop, arguments, [*body, ast.Return(_tuple(state))]),
            self._placeholder(),
        )
        self.cuts.insert(position, cut)
        self.namespace[callee := f"%loop{len(self.cuts)}"] = cut.placeholder
        call = ast.Assign([_tuple(state, ast.Store())], _call(callee, *map(_load, names)))
        after = [ast.If(_load(RETURNED), [ast.Return(_load(RESULT))], [])] if returns else []
        return [ast.copy_location(call, loop), *self._block([*after], bound, outer, False)]

    def _as_while(self, loop: ast.For) -> list[ast.stmt]:
        """`for i in range(..)`, by steps of 1 or -1. Afterwards i is not set."""
        match loop:
            case ast.For(ast.Name(name), ast.Call(ast.Name("range"), [*limits], [])):
                step = ast.unparse(limits.pop()) if len(limits) == 3 else "1"
                limits = [ast.Constant(0), *limits] if len(limits) == 1 else limits
                steady = self._is_builtin("range") and name not in _names(loop.body, ast.Store)
                if steady and step in ("1", "-1") and len(limits) == 2:
                    stop = f"%stop of {name}"
                    order = ast.Lt() if step == "1" else ast.Gt()
                    test = ast.Compare(_load(name), [order], [_load(stop)])
                    moved = ast.BinOp(_load(name), ast.Add(), ast.Constant(int(step)))
                    # `range` takes only integers, and so does `|`.
                    ends: list[ast.expr] = [ast.BinOp(x, ast.BitOr(), ast.Constant(0)) for x in limits]
                    return [
                        ast.Assign([_tuple([name, stop], ast.Store())], ast.Tuple(ends, ast.Load())),
                        ast.copy_location(ast.While(test, [*loop.body, _assign(name, moved)], []), loop),
                        ast.Delete([ast.Name(name, ast.Del())]),
                    ]
        raise self._refusal(loop, "a `for` that does not count up or down by 1")

    def _define(self, place: ast.AST, arguments: ast.arguments, body: list[ast.stmt]) -> Any:
        # Every local stays local, so that one that is not set is never taken for a global.
        never = ast.If(ast.Constant(False), [_assign(n, ast.Constant(0)) for n in self._locals], [])
        tree = ast.FunctionDef(self._function.__name__, arguments, [never, *body], [], None)
        ast.fix_missing_locations(ast.copy_location(tree, place))
        return derive(self._function, tree, self.namespace)

    def _placeholder(self) -> Any:
        return lambda *_: None

    def _is_builtin(self, name: str) -> bool:
        return name not in self._locals and name not in self._function.__globals__

    def _refusal(self, node: ast.AST, what: str) -> Untraceable:
        code = self._function.__code__
        line = getattr(node, "lineno", code.co_firstlineno)
        return Untraceable(f"{what}, in a function that is cut at its loops", code.co_filename, line)


class _Counting(ast.NodeTransformer):
    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        self.generic_visit(node)
        match node:
            case ast.Compare(ast.Subscript(), [ast.Eq() | ast.NotEq()], [ast.Subscript()]):
                more = ast.BinOp(_load(COMPARISONS), ast.Add(), ast.Constant(1))
                count = ast.NamedExpr(ast.Name(COMPARISONS, ast.Store()), more)
                return ast.Subscript(ast.Tuple([count, node], ast.Load()), ast.Constant(1), ast.Load())
        return node


class _Dictionaries(ast.NodeTransformer):
    def __init__(self, tree: ast.FunctionDef) -> None:
        self.names: set[str] = set()

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        self.generic_visit(node)
        match node:
            case ast.Assign([ast.Name(name)], ast.Dict([], [])):
                self.names.add(name)
                return _assign(name, _call(NEW))
            case ast.Assign([ast.Subscript(ast.Name(name), key)], value) if name in self.names:
                return _assign(name, _call(PUT, value, _load(name), key))
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        match node:
            case ast.Call(ast.Attribute(table, "get"), [key, default], []):
                return _call(GET, table, key, default)
        return node


def _walk(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    return (inner for node in nodes for inner in ast.walk(node))


def _is_name(node: ast.AST) -> bool:
    return isinstance(node, ast.Name)


def _names(nodes: Iterable[ast.AST], use: type = ast.expr_context) -> list[str]:
    found = (n.id for n in _walk(nodes) if isinstance(n, ast.Name) and isinstance(n.ctx, use))
    return list(dict.fromkeys(found))


def _written(nodes: Iterable[ast.AST]) -> set[str]:
    """The lists and dicts that these nodes write to by name."""
    found = set()
    for node in nodes:
        match node:
            case ast.Subscript(ast.Name(name), _, ast.Store()) | ast.Attribute(ast.Name(name), "append"):
                found.add(name)
    return found


def _load(name: str) -> ast.expr:
    return ast.Name(name, ast.Load())


def _tuple(names: Iterable[str], use: ast.expr_context | None = None) -> ast.expr:
    return ast.Tuple([ast.Name(name, use or ast.Load()) for name in names], use or ast.Load())


def _assign(name: str, value: ast.expr) -> ast.stmt:
    return ast.Assign([ast.Name(name, ast.Store())], value)


def _call(name: str, *arguments: ast.expr) -> ast.expr:
    return ast.Call(_load(name), list(arguments), [])
