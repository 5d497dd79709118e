"""Finding claims in modules, and selecting among them."""

import difflib
import importlib
import importlib.metadata
import importlib.util
import pkgutil
import sys
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

from verify.claims.claim import Claim, Outline
from verify.errors import InputError
from verify.provers.records import recording
from verify.workers import Worker, WorkerError, describe_exception

ENTRY_POINT = "mulproof.theorems"
_IMPORT_SECONDS = 120.0


def collect(theorems: Sequence[str] = (), deep: bool = False) -> list[Outline]:
    """The claims in a user's modules or files; with none, those of the installed catalogue."""
    sources = theorems or [e.value for e in importlib.metadata.entry_points(group=ENTRY_POINT)]
    arguments = list(dict.fromkeys(sources)), bool(theorems), deep
    with Worker() as worker:
        try:
            return worker.call(_outlines, *arguments, timeout=_IMPORT_SECONDS)
        except WorkerError as error:
            raise InputError(f"cannot load {', '.join(sources)}: {error}") from None


def select(claims: Sequence[Outline], selectors: Sequence[str]) -> list[Outline]:
    """The claims with these ids or in these families, in their own order; all for no selector."""
    for selector in selectors:
        if not any(_matches(claim.id, selector) for claim in claims):
            if selector.endswith(".py"):
                raise InputError(f"{selector!r} is no claim; give a file with --theorems")
            names = {name for claim in claims for name in (claim.id, claim.id.split(".")[0])}
            nearest = difflib.get_close_matches(selector, sorted(names), 1, 0)
            raise InputError(f"no claim or family is named {selector!r}; nearest is {nearest[0]}")
    return [c for c in claims if not selectors or any(_matches(c.id, s) for s in selectors)]


def _matches(name: str, selector: str) -> bool:
    return name == selector or name.startswith(selector + ".")


def load(source: str, users: bool) -> ModuleType:
    """Import a module or file, in a worker. A user's own packages come before ours."""
    if users and str(Path.cwd()) not in sys.path[:2]:
        sys.path.insert(0, str(Path.cwd()))
    if not source.endswith(".py"):
        return importlib.import_module(source)
    path = Path(source).resolve()
    if not path.is_file():
        raise InputError(f"cannot read {source}: no such file")
    name = path.stem
    while name in sys.modules and getattr(sys.modules[name], "__file__", None) != str(path):
        name += "_"
    if name not in sys.modules:
        sys.path.insert(0, str(path.parent))
        spec = importlib.util.spec_from_file_location(name, path)
        assert spec is not None and spec.loader is not None
        sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])
    return sys.modules[name]


def claims_in(module: ModuleType) -> list[Claim]:
    return list(dict.fromkeys(v for v in vars(module).values() if isinstance(v, Claim)))


def _outlines(sources: list[str], users: bool, deep: bool) -> list[Outline]:
    homes: dict[Claim, str] = {}
    order: list[str] = []
    for source in sources:
        names = [source]
        for name in names:
            try:
                with recording() as record:
                    module = load(name, users)
            except InputError:
                raise
            except Exception as error:
                raise InputError(f"cannot load {name}: {describe_exception(error)}") from None
            if record.sources or record.assumptions:
                # No verdict would list the sources of that trace, or what it assumed.
                raise InputError(f"{name} traces code on import: do that inside a proof")
            parts = pkgutil.iter_modules(getattr(module, "__path__", []), f"{module.__name__}.")
            names += [part.name for part in parts if not part.name.endswith(".__main__")]
            order += getattr(module, "ORDER", [])
            for claim in claims_in(module):
                homes.setdefault(claim, name)
    if not homes:
        raise InputError(f"there is no Claim in {', '.join(sources) or 'any installed catalogue'}")
    seen: set[str] = set()
    for claim in homes:
        if claim.id in seen:
            raise InputError(f"two claims have the id {claim.id}")
        if not claim.checks:
            raise InputError(f'the claim {claim.id} has no check: add one with `.proof("scope")`')
        seen.add(claim.id)
    order += [claim.id.split(".")[0] for claim in homes]
    ordered = sorted(homes, key=lambda claim: [_matches(claim.id, s) for s in order].index(True))
    return [claim.outline(homes[claim], deep) for claim in ordered]
