"""From a code object to the syntax tree that compiles to exactly that code."""

import ast
import dis
import functools
import hashlib
import linecache
import warnings
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType

from verify.kernel.circuits import Untraceable
from verify.kernel.results import Source
from verify.kernel.sources import fingerprint

Definition = ast.FunctionDef | ast.Lambda

# Instructions that a lambda has whatever its body is.
_FRAMING = ("RESUME", "RETURN_VALUE", "COPY_FREE_VARS", "MAKE_CELL")


def find_definition(function: FunctionType) -> tuple[Definition, Source]:
    """The tree of a function, and the file that it was read from."""
    code = function.__code__
    file, module = code.co_filename, str(function.__globals__.get("__name__", ""))
    if Path(file).is_file():
        content, source = Path(file).read_bytes(), fingerprint(file, module)
    else:
        content = "".join(linecache.getlines(file)).encode()
        source = Source(file, hashlib.sha256(content).hexdigest(), module)
    if not content:
        raise Untraceable(f"a call of {code.co_qualname}, which has no source")
    codes, definitions = _parse(content, file)
    found = definitions.get((code.co_name, code.co_firstlineno), [])
    if len(found) > 1:
        found = _holding(code, found)
    if not found or not any(code == other for other in codes):
        raise Untraceable(f"a call of {code.co_qualname}, whose source is not the code that runs")
    return found[0], source


@functools.lru_cache(maxsize=256)
def _parse(
    content: bytes, file: str
) -> tuple[list[CodeType], dict[tuple[str, int], list[Definition]]]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(content, file)
            codes = list(_nested(compile(tree, file, "exec", dont_inherit=True)))
    except (SyntaxError, ValueError):
        return [], {}
    definitions: dict[tuple[str, int], list[Definition]] = {}
    pending: list[tuple[ast.AST, str]] = [(tree, "")]
    while pending:
        node, owner = pending.pop()
        if isinstance(node, ast.FunctionDef):
            line = min(part.lineno for part in (node, *node.decorator_list))  # type: ignore[attr-defined]
            definitions.setdefault((node.name, line), []).append(node)
        elif isinstance(node, ast.Lambda):
            definitions.setdefault(("<lambda>", node.lineno), []).append(node)
        _mangle(node, owner)
        for child in ast.iter_child_nodes(node):
            if isinstance(node, ast.ClassDef) and isinstance(child, ast.stmt):
                pending.append((child, node.name.lstrip("_")))
            else:
                pending.append((child, owner))
    return codes, definitions


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _mangle(node: ast.AST, owner: str) -> None:
    """Inside a class, the compiler rewrites private names."""
    if owner and not isinstance(node, ast.keyword):
        for field in ("attr", "id", "arg", "name", "asname", "names"):
            value = getattr(node, field, None)
            if isinstance(value, str):
                setattr(node, field, _private(value, owner))
            elif isinstance(node, ast.Global | ast.Nonlocal) and field == "names":
                node.names = [_private(name, owner) for name in node.names]


def _private(name: str, owner: str) -> str:
    return f"_{owner}{name}" if name.startswith("__") and not name.endswith("__") else name


def _holding(code: CodeType, lambdas: list[Definition]) -> list[Definition]:
    """Of the lambdas on one line, the innermost whose body holds all of the code."""
    spans = [
        ((at.lineno, at.col_offset), (at.end_lineno, at.end_col_offset))
        for instruction in dis.get_instructions(code)
        if instruction.opname not in _FRAMING
        and (at := instruction.positions) is not None
        and at.col_offset is not None
        and (at.col_offset, at.end_col_offset) != (0, 0)
    ]
    holding = [
        node
        for node in lambdas
        if isinstance(node, ast.Lambda)
        and spans
        and all(
            (node.body.lineno, node.body.col_offset) <= start
            and end <= (node.body.end_lineno, node.body.end_col_offset)
            for start, end in spans
        )
    ]
    return [max(holding, key=lambda node: node.col_offset)] if holding else []
