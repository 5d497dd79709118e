"""Importing a user's Python. This changes the import system, so call it only in a Worker."""

import contextlib
import difflib
import importlib
import importlib.util
import sys
from collections.abc import Callable, Iterator, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

from verify.errors import InputError
from verify.targets.target import Target
from verify.workers import describe_exception

_HOME = Path(__file__).resolve().parents[2]
_OUR_PACKAGES = ("algorithms", "theorems", "verify")


def load_function(target: Target) -> Callable[..., Any]:
    """The function that a Python target names."""
    found: Any = load_module(target.place, target.import_path)
    for part in target.name.split("."):
        try:
            found = getattr(found, part)
        except AttributeError:
            near = difflib.get_close_matches(part, dir(found), 1)
            hint = f"; did you mean {near[0]}?" if near else ""
            raise InputError(f"{target.place} has no {target.name}{hint}") from None
    if not callable(found):
        raise InputError(f"{target} is not a function, but of type {type(found).__name__}")
    function: Callable[..., Any] = found
    return function


def load_module(place: str, import_path: Sequence[str] = ()) -> ModuleType:
    """Import a .py file or a dotted name as its project would: the user's packages come first."""
    file = Path(place).resolve() if place.endswith(".py") else None
    root, name = _import_name(file) if file else (Path.cwd(), place)
    roots = list(dict.fromkeys([str(root), str(Path.cwd()), *import_path]))
    if Path("src").is_dir():
        roots.append(str(Path("src").resolve()))
    sys.path[:] = [*roots, *(entry for entry in sys.path if entry not in roots)]
    sys.argv[:] = [place]
    try:
        with _users_first(roots):
            if file is None or "." in name:
                return importlib.import_module(name)
            return _run_file(file, name)
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot import {place}: {_describe(error)}") from None


def _describe(error: BaseException) -> str:
    if isinstance(error, ModuleNotFoundError):
        return f"{error} in the environment of {sys.executable}"
    return describe_exception(error)


def _import_name(file: Path) -> tuple[Path, str]:
    """The folder above a file's outermost package, and the file's dotted name from there."""
    root = file.parent
    while (root / "__init__.py").is_file() and root != root.parent:
        root = root.parent
    parts = file.relative_to(root).with_suffix("").parts
    return root, ".".join(part.replace(".", "_") for part in parts if part != "__init__")


def _run_file(file: Path, name: str) -> ModuleType:
    while name in sys.modules:  # A file may be called random.py.
        name += "_"
    loader: Any = SourceFileLoader(name, str(file))  # The stubs of 3.15 reject it as a loader.
    spec = importlib.util.spec_from_file_location(name, file, loader=loader)
    assert spec is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    exec(loader.source_to_code(file.read_bytes(), str(file)), vars(module))
    return module


class _Finder:
    """Answers for the names that a user's packages share with ours."""

    def __init__(self, specs: dict[str, ModuleSpec]) -> None:
        self.specs = specs

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return self.specs.get(name)


@contextlib.contextmanager
def _users_first(roots: list[str]) -> Iterator[None]:
    specs = {name: spec for name in _OUR_PACKAGES if (spec := _users_package(name, roots))}
    sys.meta_path.insert(0, _Finder(specs))
    hidden = {name: sys.modules.pop(name) for name in list(sys.modules) if _top(name) in specs}
    # Cached bytecode is dated to the second, so it could hide an edit made right after this run.
    writing, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        yield
    finally:
        sys.dont_write_bytecode = writing
        # The worker finds its next call by name, so `verify` must be ours again.
        sys.modules.update({name: ours for name, ours in hidden.items() if _top(name) == "verify"})


def _top(module: str) -> str:
    return module.partition(".")[0]


def _users_package(name: str, roots: list[str]) -> ModuleSpec | None:
    """Where the name would be found if mulproof were not installed."""
    path = [*roots, *(entry for entry in sys.path if Path(entry).resolve() != _HOME)]
    spec = PathFinder.find_spec(name, path)
    if spec is not None and spec.origin is None:  # A folder without __init__.py.
        folders = list(spec.submodule_search_locations or ())
        spec.submodule_search_locations = folders
        if not any(next(Path(folder).rglob("*.py"), None) for folder in folders):
            spec = None
    for finder in sys.meta_path:  # An editable install may come with a finder of its own.
        if spec is None and finder is not PathFinder:
            spec = finder.find_spec(name, None)
    if spec is None or (spec.origin and Path(spec.origin).resolve().parent == _HOME / name):
        return None
    return spec
