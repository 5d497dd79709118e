"""Expressions, compiled to functions of a frame."""

import ast
import operator
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import INT, Term, lift, substitute, variable
from verify.tracing.python import objects
from verify.tracing.python.comparisons import compare, contains, identical, truth
from verify.tracing.python.iteration import collect, drain, iterate, symbolic
from verify.tracing.python.methods import update
from verify.tracing.python.operators import binary, unary
from verify.tracing.python.paths import Expression, Run
from verify.tracing.python.scopes import Comprehension, Scope
from verify.tracing.python.subscripts import get_item, set_item
from verify.tracing.python.values import (
    DICTS,
    MISSING,
    NUMBERS,
    Closure,
    Frame,
    Message,
    Raised,
    Span,
    Stream,
    Text,
    describe,
    is_plain,
    native,
    negation,
    settle,
)

Writer = Callable[[Frame, Any], None]

OPERATORS: dict[type, str] = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.FloorDiv: "floordiv", ast.Mod: "mod"},
    **{ast.Pow: "pow", ast.LShift: "lshift", ast.RShift: "rshift", ast.Div: "truediv"},
    **{ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor", ast.MatMult: "matmul"},
    **{ast.USub: "neg", ast.UAdd: "pos", ast.Invert: "invert"},
    **{ast.Eq: "eq", ast.NotEq: "ne", ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge"},
}
_PRINTABLE = 10**640  # Python can be set to refuse the digits of anything longer.


def refusal(construct: str) -> Callable[..., Any]:
    """What is not modelled does no harm until it runs."""

    def refuse(*_: Any) -> Any:
        raise Untraceable(construct)

    return refuse


def expression(node: ast.expr, scope: Scope) -> Expression:
    match node:
        case ast.Constant(value):
            return lambda frame: value
        case ast.Name(name):
            return scope.reader(name)
        case ast.BinOp(left, op, right):
            return _binary(OPERATORS[type(op)], expression(left, scope), expression(right, scope))
        case ast.UnaryOp(ast.Not()):
            return condition(node, scope)
        case ast.UnaryOp(op, operand):
            name, x = OPERATORS[type(op)], expression(operand, scope)
            return lambda frame: unary(frame.run, name, x(frame))
        case ast.BoolOp(op, values):
            return _connective(op, [expression(value, scope) for value in values])
        case ast.Compare(left, ops, others):
            first, rest = expression(left, scope), _chain(ops, others, scope)
            return lambda frame: rest(frame, first(frame))
        case ast.IfExp(test, body, orelse):
            holds, x, y = condition(test, scope), expression(body, scope), expression(orelse, scope)
            return lambda frame: frame.run.choose(frame, holds(frame), x, y)
        case ast.Subscript(value, index):
            return _subscript(expression(value, scope), expression(index, scope))
        case ast.Slice(lower, upper, step):
            parts = [expression(part or ast.Constant(None), scope) for part in (lower, upper, step)]
            return lambda frame: slice(*[part(frame) for part in parts])
        case ast.Attribute(value, name):
            x = expression(value, scope)
            return lambda frame: objects.get_attribute(frame.run, x(frame), name)
        case ast.Call():
            return _call(node, scope)
        case ast.List(entries) | ast.Tuple(entries):
            x = _display(entries, scope)
            if isinstance(node, ast.Tuple):
                return lambda frame: tuple(x(frame))
            return lambda frame: frame.run.adopt(x(frame))
        case ast.Set(entries):
            x = _display(entries, scope)
            return lambda frame: frame.run.call(set, x(frame))
        case ast.Dict(keys, values) if None not in keys:
            x = _display([ast.Tuple([k, v]) for k, v in zip(keys, values, strict=True) if k], scope)
            return lambda frame: frame.run.call(dict, x(frame))
        case ast.NamedExpr(target, value):
            return _named(writer(target, scope), expression(value, scope))
        case ast.Lambda():
            return closure(node, scope)
        case ast.ListComp() | ast.SetComp() | ast.DictComp() | ast.GeneratorExp():
            return _comprehension(node, scope)
        case ast.JoinedStr(values):
            parts = [expression(value, scope) for value in values]
            return lambda frame: _joined([part(frame) for part in parts])
        case ast.FormattedValue(value, conversion, spec):
            x, y = expression(value, scope), expression(spec or ast.Constant(""), scope)
            return lambda frame: _formatted(frame.run, x(frame), conversion, y(frame))
    return refusal(f"the expression `{ast.unparse(node):.60}`")


def condition(node: ast.expr, scope: Scope) -> Expression:
    """An expression of which only the truth matters."""
    match node:
        case ast.UnaryOp(ast.Not(), operand):
            x = condition(operand, scope)
            return lambda frame: negation(x(frame))
        case ast.BoolOp(op, values):
            return _connective(op, [condition(value, scope) for value in values], truths=True)
    x = expression(node, scope)
    return lambda frame: value if type(value := x(frame)) is bool else truth(frame.run, value)


def writer(node: ast.expr, scope: Scope) -> Writer:
    """The target of an assignment."""
    match node:
        case ast.Name(name):
            return scope.writer(name)  # type: ignore[no-any-return]
        case ast.Subscript(value, index):
            x, i = expression(value, scope), expression(index, scope)
            return lambda frame, new: set_item(frame.run, x(frame), i(frame), new)
        case ast.Attribute(value, name):
            x = expression(value, scope)
            return lambda frame, new: objects.set_attribute(frame.run, x(frame), name, new)
        case ast.Tuple(targets) | ast.List(targets):
            return _unpacking(targets, scope)
    return refusal(f"an assignment to {type(node).__name__}")


def _unpacking(targets: list[ast.expr], scope: Scope) -> Writer:
    star = next((i for i, target in enumerate(targets) if isinstance(target, ast.Starred)), None)
    writers = [writer(t.value if isinstance(t, ast.Starred) else t, scope) for t in targets]

    def unpack(frame: Frame, value: Any) -> None:
        run = frame.run
        if star is None:  # It is read to one past the last target.
            items = list(islice(iterate(run, value), len(writers) + 1))
        else:
            items = drain(run, value)
        if star is not None and (extra := len(items) - len(writers) + 1) >= 0:
            items[star : star + extra] = [run.adopt(items[star : star + extra])]
        if len(items) != len(writers):
            raise Raised(ValueError("the wrong number of values to unpack"))
        for write, item in zip(writers, items, strict=True):
            write(frame, item)

    return unpack


def _binary(name: str, left: Expression, right: Expression) -> Expression:
    direct = getattr(operator, name) if name in ("add", "sub", "mul") else None

    def apply(frame: Frame) -> Any:
        x, y = left(frame), right(frame)
        if direct and type(x) is int and type(y) is int:
            return direct(x, y)
        return binary(frame.run, name, x, y)

    return apply


def _subscript(value: Expression, index: Expression) -> Expression:
    def apply(frame: Frame) -> Any:
        items, i = value(frame), index(frame)
        if type(items) is list and type(i) is int and 0 <= i < len(items):
            return items[i]
        return get_item(frame.run, items, i)

    return apply


def _connective(op: ast.boolop, parts: list[Expression], truths: bool = False) -> Expression:
    first = parts[0]
    if len(parts) == 1:
        return first
    rest, goes_on = _connective(op, parts[1:], truths), isinstance(op, ast.And)

    def apply(frame: Frame) -> Any:
        value = first(frame)
        holds = value if truths else truth(frame.run, value)
        stopped = (not goes_on) if holds is value else value
        sides = (rest, lambda _: stopped) if goes_on else (lambda _: stopped, rest)
        return frame.run.choose(frame, holds, *sides)

    return apply


def _chain(ops: list[ast.cmpop], others: list[ast.expr], scope: Scope) -> Callable[..., Any]:
    op, right = type(ops[0]), expression(others[0], scope)
    rest = _chain(ops[1:], others[1:], scope) if ops[1:] else None

    def apply(frame: Frame, x: Any) -> Any:
        run, y = frame.run, right(frame)
        if op in OPERATORS:
            value = compare(run, OPERATORS[op], x, y)
        else:
            value = identical(run, x, y) if op in (ast.Is, ast.IsNot) else contains(run, x, y)
            value = negation(value) if op in (ast.IsNot, ast.NotIn) else value
        if rest is None:
            return value
        holds = truth(run, value)
        return run.choose(
            frame, holds, lambda f: rest(f, y), lambda _: holds is not value and value
        )

    return apply


def _named(write: Writer, value: Expression) -> Expression:
    def apply(frame: Frame) -> Any:
        write(frame, result := value(frame))
        return result

    return apply


def _display(entries: list[ast.expr], scope: Scope) -> Callable[[Frame], list[Any]]:
    starred = [isinstance(entry, ast.Starred) for entry in entries]
    parts = [expression(e.value if isinstance(e, ast.Starred) else e, scope) for e in entries]
    if not any(starred):
        return lambda frame: [part(frame) for part in parts]
    return lambda frame: [
        item
        for part, spread in zip(parts, starred, strict=True)
        for item in (drain(frame.run, part(frame)) if spread else [part(frame)])
    ]


def _call(node: ast.Call, scope: Scope) -> Expression:
    lone = [a.value for a in node.args if isinstance(a, ast.Starred) and len(node.args) == 1]
    callee, positional = expression(node.func, scope), _display(lone or node.args, scope)
    named = [(keyword.arg, expression(keyword.value, scope)) for keyword in node.keywords]
    implicit: Expression = refusal("super() outside a method")
    if isinstance(scope.tree, ast.FunctionDef) and scope.parent is None and scope.tree.args.args:
        receiver = (scope.tree.args.posonlyargs + scope.tree.args.args)[0].arg
        implicit = _display([ast.Name("__class__"), ast.Name(receiver)], scope)

    def apply(frame: Frame) -> Any:
        function, arguments, keywords = callee(frame), positional(frame), dict[str, Any]()
        for name, value in named:
            more = {name: value(frame)} if name else value(frame)
            if type(more) not in DICTS or any(type(k) is not str or k in keywords for k in more):
                raise Untraceable(f"keywords from {describe(more)}")
            keywords |= more
        if lone:  # Python unpacks a lone `*items` only after it has evaluated the keywords.
            arguments = drain(frame.run, arguments[0])
        if function is super and not arguments:
            arguments = implicit(frame)
        return frame.run.call(function, *arguments, **keywords)

    return apply


def closure(node: ast.FunctionDef | ast.Lambda, scope: Scope) -> Expression:
    inner, defaults = Scope(node, scope, scope.file), _display(node.args.defaults, scope)
    pairs = zip(node.args.kwonlyargs, node.args.kw_defaults, strict=True)
    named = {name.arg: expression(value, scope) for name, value in pairs if value}
    return lambda frame: Closure(
        inner, frame, tuple(defaults(frame)), {name: value(frame) for name, value in named.items()}
    )


def _comprehension(node: Comprehension, outer: Scope) -> Expression:
    if any(clause.is_async for clause in node.generators):
        return refusal("an asynchronous comprehension")
    scope = Scope(node, outer, outer.file)
    if not isinstance(node, ast.DictComp):
        entry = node.elt
    elif node.value is None:
        return refusal("unpacking in a comprehension")
    else:
        entry = ast.Tuple([node.key, node.value])
    element, source = expression(entry, scope), expression(node.generators[0].iter, outer)
    clauses = [
        (
            expression(clause.iter, scope),
            writer(clause.target, scope),
            condition(ast.BoolOp(ast.And(), clause.ifs), scope) if clause.ifs else None,
        )
        for clause in node.generators
    ]

    def items(frame: Frame, level: int, values: Iterator[Any]) -> Iterator[Any]:
        run, (_, write, test), last = frame.run, clauses[level], level == len(clauses) - 1
        for value in values:
            run.step()
            write(frame, value)
            passes = test is None or test(frame)
            filler = frame.owner.filler if frame.owner and last else MISSING
            if type(passes) is Term and filler is not MISSING:
                yield run.choose(frame, passes, _like(filler, element), lambda _, f=filler: f)  # type: ignore[misc]
            elif not run.fork(passes):
                continue
            elif last:
                yield element(frame)
            else:
                yield from items(frame, level + 1, iterate(run, clauses[level + 1][0](frame)))

    def whole(frame: Frame, values: Any) -> Span | None:
        (_, write, test), *more = clauses
        span = None if more or test else symbolic(frame.run, values)
        return span and _mapped(frame, span, write, element)

    def apply(parent: Frame) -> Any:
        run, values = parent.run, source(parent)
        frame = Frame(run, parent.function, parent, {})
        stream = Stream(run, items(frame, 0, iterate(run, values)), lambda: whole(frame, values))
        frame.owner = stream
        if isinstance(node, ast.DictComp):
            update(run, made := run.call(dict), stream)
            return made
        if isinstance(node, ast.SetComp):
            return run.call(set, stream)
        return collect(run, stream) if isinstance(node, ast.ListComp) else stream

    return apply


def _like(filler: Any, element: Expression) -> Expression:
    """The element, as a truth value if the filler is one."""
    return (lambda frame: truth(frame.run, element(frame))) if type(filler) is bool else element


def _mapped(frame: Frame, span: Span, write: Writer, element: Expression) -> Span:
    """Evaluate the element once, at a free index. Its guards must hold for every value of that."""
    run = frame.run
    index = variable(f"%entry{run.bound}")
    run.bound += 1
    with run.speculation():
        run.suppose((index >= 0) & (index < span.length))
        write(frame, settle(span.entry(index)))
        value = element(frame)
    run.bound -= 1
    if type(value) not in NUMBERS:
        raise Untraceable(f"a list of symbolic length that holds {describe(value)}")
    return Span(span.length, lambda i: substitute(lift(value), {index: i}))


def _joined(parts: list[Any]) -> Any:
    return "".join(parts) if all(type(part) is str for part in parts) else Message()


def _formatted(run: Run, value: Any, conversion: int, spec: Any) -> Any:
    if (is_plain(value) or type(value) is type) and type(spec) is str:
        convert = {ord("r"): repr, ord("s"): str, ord("a"): ascii}.get(conversion)
        return native(format, native(convert, value) if convert else value, spec)
    for part in value if type(value) in (list, tuple) else [value]:
        if spec != "" or not (
            is_plain(part) or type(part) is Text or objects.type_of(part) in NUMBERS
        ):
            raise Untraceable(f"the conversion of {describe(value)} to text")
        if type(part) is Term and part.sort == INT:
            run.guard((part > -_PRINTABLE) & (part < _PRINTABLE), "an integer too long to print")
        elif is_plain(part):
            native(repr, part)
    return Message()
