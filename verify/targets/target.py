"""How a user names a function, and what is needed to call it."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Self

from verify.errors import InputError

Arguments = tuple[Any, ...]  # Integers, lists of integers or strings, as the kind has it.
Value = int | list[int]
Form = Literal["file", "module", "c", "library", "exec"]

WORDS = tuple(f"{sign}int{bits}" for bits in (8, 16, 32, 64) for sign in ("", "u"))

_LIBRARY = re.compile(r"\.(so(\.\d+)*|dylib|dll)$")
_FORMS = "file.py:function, package.module:function, file.c:function, lib.so:symbol or exec:COMMAND"


@dataclass(frozen=True)
class Target:
    form: Form
    place: str  # A path, a module name or a command line.
    name: str = ""  # The function; dotted for an attribute of a class or object.
    sources: tuple[str, ...] = ()  # More C files.
    cflags: tuple[str, ...] = ()
    compiler: tuple[str, ...] = ()  # A command to use whatever CC says.
    import_path: tuple[str, ...] = ()  # Searched for Python modules, after the current directory.
    hexadecimal: bool = False  # Send a program its integers in hex.

    @classmethod
    def parse(
        cls, text: str, sources: Sequence[str] = (), cflags: str = "", hexadecimal: bool = False
    ) -> Self:
        form, place, name = _split(text)
        if form != "c" and (sources or cflags):
            raise InputError("--source and --cflags apply only to a target in a .c file")
        if form != "exec" and hexadecimal:
            raise InputError("--hex applies only to an exec: target")
        for path in (place, *sources) if form in ("file", "c") else ():
            if not Path(path).is_file():
                raise InputError(f"cannot read {path}: there is no such file")
        flags = split_words(cflags, "--cflags")
        return cls(form, place, name, tuple(sources), flags, hexadecimal=hexadecimal)

    def __str__(self) -> str:
        return f"exec:{self.place}" if self.form == "exec" else f"{self.place}:{self.name}"

    @property
    def python(self) -> bool:
        return self.form in ("file", "module")

    @property
    def native(self) -> bool:
        return self.form in ("c", "library")


@dataclass(frozen=True)
class Word:
    """A C integer type."""

    bits: int
    signed: bool

    @classmethod
    def named(cls, name: str) -> Self:
        return cls(int(name.rpartition("int")[2]), not name.startswith("u"))

    @property
    def low(self) -> int:
        return -(1 << self.bits - 1) if self.signed else 0

    @property
    def high(self) -> int:
        return (1 << self.bits - self.signed) - 1


@dataclass(frozen=True)
class Signature:
    """The shape of a call."""

    kind: str
    scalar: bool  # Whether the result is one integer.
    word: Word | None = None
    wraps: bool = False  # Whether a product is as long as its operands.
    limbs: int | None = None  # The fixed length of both operands of a native `int-mul`.


def split_words(line: str, what: str) -> tuple[str, ...]:
    """Split as a POSIX shell does, without running one."""
    try:
        return tuple(shlex.split(line))
    except ValueError as error:
        raise InputError(f"cannot read {what}: {str(error).lower()}") from None


def _split(text: str) -> tuple[Form, str, str]:
    if text.startswith("exec:"):
        command = text.removeprefix("exec:").strip()
        if not split_words(command, "the command after exec:"):
            raise InputError("exec: must be followed by a command")
        return "exec", command, ""
    place, _, name = text.rpartition(":")
    if place and _is_dotted(name):
        if place.endswith(".py"):
            return "file", place, name
        if place.endswith((".c", ".ll")) and name.isidentifier():
            return "c", place, name
        if _LIBRARY.search(place):
            return "library", place, name
        if _is_dotted(place):
            return "module", place, name
    raise InputError(f"{text!r} is no target; write {_FORMS}")


def _is_dotted(name: str) -> bool:
    return all(part.isidentifier() for part in name.split("."))
