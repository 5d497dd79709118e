"""The modules that traced code imports. Their constants are in a proof, though none was traced."""

import ast
import functools
import sys
from collections.abc import Iterable, Iterator
from importlib.util import resolve_name
from pathlib import Path

from verify.kernel.results import Source
from verify.kernel.sources import fingerprint

_ENGINE = Path(__file__).resolve().parent.parent


def with_imports(traced: Iterable[Source]) -> tuple[Source, ...]:
    """Add what a project imports, at any remove, and an installed file's imports of its package."""
    sources = list(traced)
    pending, seen = list(sources), {source.path for source in sources}
    while pending:
        importer = pending.pop()
        for name in _imported(importer):
            file = Path(getattr(sys.modules.get(name), "__file__", None) or "")
            top, installed = name.partition(".")[0], _is_installed(file)
            foreign = installed and top != importer.module.partition(".")[0]
            if file.suffix != ".py" or not file.is_file() or top in sys.stdlib_module_names:
                continue
            if foreign or file.resolve().is_relative_to(_ENGINE):
                continue
            if (source := fingerprint(file, name)).path not in seen:
                seen.add(source.path)
                sources.append(source)
                pending += [] if installed else [source]
    return tuple(sources)


def _is_installed(file: Path) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(file.parts)


@functools.cache
def _imported(source: Source) -> tuple[str, ...]:
    """Names that may be those of modules."""
    if not source.module or not Path(source.path).is_file():
        return ()
    package = getattr(sys.modules.get(source.module), "__package__", None) or ""
    nodes = ast.walk(ast.parse(Path(source.path).read_bytes()))
    return tuple(name for node in nodes for name in _names(node, package))


def _names(node: ast.AST, package: str) -> Iterator[str]:
    if isinstance(node, ast.Import):
        for parts in (alias.name.split(".") for alias in node.names):
            yield from (".".join(parts[: k + 1]) for k in range(len(parts)))
    elif isinstance(node, ast.ImportFrom) and node.level <= package.count(".") + bool(package):
        base = resolve_name("." * node.level + (node.module or ""), package)
        yield from (base, *(f"{base}.{alias.name}" for alias in node.names))
