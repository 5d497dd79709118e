"""One-line tests of a user's own functions, for pytest or any other runner."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from verify.gate.entries import Check, Function, Prove
from verify.gate.functions import examine
from verify.gate.requirements import require
from verify.kernel.results import Result
from verify.reports.model import details, outcome
from verify.targets.objects import target_for

__all__ = ["assert_proved", "assert_tested"]

Subject = Callable[..., Any] | str

_LONGEST_VALUE = 2000


def assert_tested(function: Subject, kind: str, *, seed: int = 0, **options: Any) -> Result:
    """Fail unless `mulproof check` finds nothing wrong.

    `function` is a callable or a TARGET. The keywords are the command's options, as in
    `assert_tested(multiply, "int-mul", max_bits=4096, seconds=2)`.
    """
    __tracebackhide__ = True
    return _insist(Check, function, seed, kind=kind, **options)


def assert_proved(function: Subject, kind: str, *, seed: int = 0, **options: Any) -> Result:
    """Fail unless `mulproof prove` proves the function on every input of the domain.

    For example, `assert_proved(karatsuba, "poly-mul", length=8)`.
    """
    __tracebackhide__ = True
    return _insist(Prove, function, seed, kind=kind, **options)


def _insist(section: type[Check | Prove], function: Subject, seed: int, **options: Any) -> Result:
    __tracebackhide__ = True
    if isinstance(function, str):
        entry = section.from_keywords(target=function, **options)
        result = examine(entry, *entry.resolve(), seed)
    else:
        with tempfile.TemporaryDirectory(prefix="mulproof-") as folder:
            entry = section.from_keywords(target=repr(function), **options)
            result = _examine_object(entry, function, seed, Path(folder))
    (result,) = require([replace(result, id=entry.name or result.id)], entry.require)
    if not result.ok:
        raise AssertionError(f"{result.id}: {outcome(result)}\n{details(result, _LONGEST_VALUE)}")
    return result


def _examine_object(
    entry: Function, function: Callable[..., Any], seed: int, folder: Path
) -> Result:
    target = target_for(function, folder)
    if Path(target.place).parent != folder:
        return examine(entry, target, entry.domain(), seed)
    # A copy has no lasting name under which to save its failures.
    result = examine(entry, target, entry.domain(), seed, save=False)
    return replace(result, id=getattr(function, "__qualname__", repr(function)))
