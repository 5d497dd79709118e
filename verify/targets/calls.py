"""The worker's side of a Runner: it holds the target, calls it and watches what it does."""

import contextlib
import inspect
import itertools
import mmap
import os
import reprlib
import sys
import time
from collections.abc import Callable, Mapping, Sequence, Set
from typing import Any

from verify.errors import InputError
from verify.targets.native import NativeFunction, flush_c_streams
from verify.targets.outcome import Misbehaviour, Outcome
from verify.targets.program import Program, ProgramEnded
from verify.targets.python import load_function
from verify.targets.target import Arguments, Signature, Target, Value
from verify.workers import describe_exception

Location = tuple[str, int]

_LONGEST_RESULT = 1 << 24
_PRINTED_BYTES = 200
_STANDARD_ERROR = 2  # The worker sends both streams to the file behind it.

_call: Callable[[Arguments], tuple[Value, bool]]
_journal: mmap.mmap


def load(target: Target, signature: Signature, library: str, journal: str) -> Location | None:
    """Make a target the one that `run` calls, and say where it is defined."""
    global _call, _journal
    with open(journal, "r+b") as file:
        _journal = mmap.mmap(file.fileno(), 0)
    if target.form == "exec":
        _call = Program(target, signature)
    elif target.native:
        _call = NativeFunction(target, signature, library)
    else:
        function = load_function(target)
        _require_arity(target, function, 1 if signature.kind == "ntt" else 2)
        _call = lambda arguments: _call_python(function, arguments, signature.scalar)  # noqa: E731
        _take_printed()
        code = getattr(inspect.unwrap(function), "__code__", None)
        return (code.co_filename, code.co_firstlineno) if code else None
    return None


def run(batch: Sequence[Arguments], seconds: float, alias: bool) -> list[Outcome]:
    """Call the target on each case until the time is up. The journal names the case in flight."""
    deadline = time.monotonic() + seconds
    outcomes = []
    for index, arguments in enumerate(batch):
        _journal[:] = index.to_bytes(len(_journal))
        outcome = _observe(tuple(map(_copy, arguments)))
        twins = len(arguments) == 2 and arguments[0] == arguments[1]
        if alias and twins and outcome.ending == "returned" and not outcome.changed:
            second = _observe((_copy(arguments[0]),) * 2)
            if (second.ending, second.value) != (outcome.ending, outcome.value):
                outcome = outcome._replace(aliased=second)
        outcomes.append(outcome)
        if outcome.ending == "died" or time.monotonic() > deadline:
            break
    return outcomes


def _observe(arguments: Arguments) -> Outcome:
    try:
        value, changed = _call(arguments)
    except Misbehaviour as error:
        return Outcome("failed", trouble=str(error), printed=_take_printed())
    except ProgramEnded as error:
        return Outcome("died", trouble=f"did not answer: {error}", printed=_take_printed())
    return Outcome("returned", value, changed=changed, printed=_take_printed())


def _call_python(
    function: Callable[..., Any], arguments: Arguments, scalar: bool
) -> tuple[Value, bool]:
    before = tuple(map(_copy, arguments))
    try:
        result = function(*arguments)
        if len(arguments) == 1 and result is None:  # A transform in place.
            return _plain(arguments[0], scalar), False
        value = _plain(result, scalar)
    except Misbehaviour:
        raise
    except BaseException as error:
        raise Misbehaviour(f"raised {describe_exception(error)}") from None
    try:
        return value, arguments != before
    except Exception:  # It left something in them that cannot even be compared.
        return value, True


def _plain(result: Any, scalar: bool) -> Value:
    """Python's own integers for whatever stands for them: NumPy's, gmpy2's, whole floats."""
    if scalar:
        return _integer(result)
    if hasattr(result, "tolist"):
        result = result.tolist()
    if not isinstance(result, str | Mapping | Set):
        try:
            entries = iter(result)
        except TypeError:
            pass
        else:
            return [
                entry if type(entry) is int else _integer(entry)
                for entry in itertools.islice(entries, _LONGEST_RESULT)
            ]
    raise Misbehaviour(f"returned {reprlib.repr(result)} where a list is due")


def _integer(value: Any) -> int:
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if not isinstance(value, bool) and value == int(value):
            return int(value)
    raise Misbehaviour(f"returned {reprlib.repr(value)} where an integer is due")


def _copy(argument: Any) -> Any:
    return argument.copy() if isinstance(argument, list) else argument


def _require_arity(target: Target, function: Callable[..., Any], count: int) -> None:
    try:
        inspect.signature(function, follow_wrapped=False).bind(*range(count))
    except TypeError as error:
        given = f"{count} argument{'s' * (count != 1)}"
        raise InputError(f"{target} cannot be called with {given}: {error}") from None
    except ValueError:  # Some built-in functions have no signature.
        pass


def _take_printed() -> str:
    """The end of what was printed since the last look. The file is emptied, so it cannot grow."""
    with contextlib.suppress(Exception):  # The target may have closed or replaced a stream.
        sys.stdout.flush()
        sys.stderr.flush()
    flush_c_streams()
    try:
        size = os.lseek(_STANDARD_ERROR, 0, os.SEEK_END)
        if not size:
            return ""
        os.lseek(_STANDARD_ERROR, max(0, size - _PRINTED_BYTES), os.SEEK_SET)
        printed = os.read(_STANDARD_ERROR, _PRINTED_BYTES)
        os.ftruncate(_STANDARD_ERROR, 0)
    except OSError:
        return ""
    return printed.decode("utf-8", "replace")
