"""Naming a live Python callable so that another process can load it."""

import contextlib
import operator
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cloudpickle  # type: ignore[import-untyped]

from verify.errors import InputError
from verify.files import write_file
from verify.targets.target import Target

_HOME = str(Path(__file__).resolve().parents[2])


def target_for(function: Callable[..., Any], folder: Path) -> Target:
    """Its own file and name if it has them; a lambda, closure or partial is copied to `folder`."""
    if not callable(function):
        raise InputError(
            f"the target must be a function or its name, not {type(function).__name__}"
        )
    path = tuple(os.path.abspath(entry) for entry in sys.path if entry != _HOME)
    module = sys.modules.get(getattr(function, "__module__", None) or "")
    name, file = getattr(function, "__qualname__", ""), getattr(module, "__file__", None) or ""
    with contextlib.suppress(AttributeError):
        # Importing a script again would run it again.
        named = operator.attrgetter(name)(module) == function
        if named and module and module.__name__ != "__main__":
            if file.endswith(".py"):
                return Target("file", _shortened(file), name, import_path=path)
            return Target("module", module.__name__, name, import_path=path)
    copy = folder / "copied_target.py"
    write_file(copy, f"import pickle\nf = pickle.loads({_pickled(function)!r})\n")
    return Target("file", str(copy), "f", import_path=path)


def _shortened(file: str) -> str:
    path = Path(file).resolve()
    return path.relative_to(Path.cwd()).as_posix() if path.is_relative_to(Path.cwd()) else file


def _pickled(function: Callable[..., Any]) -> bytes:
    """A test module may not be importable by name, so what it defines travels by value."""
    tests = [
        module
        for module in list(sys.modules.values())
        if "_pytest" in type(getattr(getattr(module, "__spec__", None), "loader", None)).__module__
        and sys.modules.get(module.__name__) is module
    ]
    for module in tests:
        cloudpickle.register_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(function))
    except Exception as error:
        raise InputError(
            f"cannot send {function!r} to another process ({error}); "
            "define it at the top level of a module"
        ) from None
    finally:
        for module in tests:
            with contextlib.suppress(ValueError):  # It may be listed under two names.
                cloudpickle.unregister_pickle_by_value(module)
