"""Finding and reading mulproof.toml, or [tool.mulproof] in pyproject.toml."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BeforeValidator, Field

from verify.errors import InputError
from verify.files import MEBIBYTE, read_text
from verify.gate.entries import Audit, Check, Claims, Entry, Prove, Section, Table

SECTIONS: dict[str, type[Entry]] = {
    "table": Table,
    "claims": Claims,
    "prove": Prove,
    "audit": Audit,
    "check": Check,
}
MAX_BYTES = MEBIBYTE
MAX_NESTING = 32

_NAMES = ("mulproof.toml", "pyproject.toml")
# The TOML reader takes memory quadratic in the parts of a dotted key.
_LONG_KEY = re.compile(
    rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){{{MAX_NESTING}}}"""
)

# `[check]` for `[[check]]` is a list of one.
_Tables = Annotated[
    list[dict[str, Any]],
    BeforeValidator(lambda value: [value] if type(value) is dict else value),
    Field(default_factory=list),
]


class _Document(Section):
    version: Literal[1] = Field(1, alias="schema")
    table: _Tables
    claims: _Tables
    prove: _Tables
    audit: _Tables
    check: _Tables


class Item(NamedTuple):
    """An entry, and where it is written."""

    section: str
    entry: Entry
    file: Path
    line: int | None
    number: int  # Among those of its section, from 1.

    def __str__(self) -> str:
        return _place(self.file, self.line, self.section, self.number)


@dataclass(frozen=True)
class Configuration:
    root: Path  # Paths in the entries are relative to this folder.
    items: list[Item]


def find(start: Path) -> Path:
    """The nearest configuration at or above a folder, within its repository."""
    for folder in (start, *start.parents):
        own, shared = (folder / name for name in _NAMES)
        in_shared = shared.is_file() and _tool_table(_parse(shared)[1]) is not None
        if own.is_file() and in_shared:
            raise InputError(f"both {own} and {shared} configure the gate; keep one")
        if own.is_file() or in_shared:
            return shared if in_shared else own
        if (folder / ".git").exists():
            break
    raise InputError("there is no mulproof.toml, and no [tool.mulproof] in pyproject.toml")


def load(file: Path) -> Configuration:
    """Read a configuration, and check its keys and their types."""
    text, whole = _parse(file)
    table = _tool_table(whole)
    if table is None and file.name == "pyproject.toml":
        raise InputError(f"{_shown(file)} has no [tool.mulproof]")
    if table is None or (file.name != "pyproject.toml" and set(whole) & set(SECTIONS)):
        table = whole
    try:
        if not isinstance(table, dict):
            raise InputError("tool.mulproof must be a table")
        if table.get("schema", 1) != 1:
            raise InputError(f"it has schema {table['schema']!r}; this release reads schema 1")
        document = _Document.read(table)
    except InputError as error:
        raise InputError(f"{_shown(file)}: {error}") from None
    file, items = file.absolute(), []
    for section in SECTIONS:
        tables = getattr(document, section)
        lines = _header_lines(text, section, len(tables))
        for number, (one, line) in enumerate(zip(tables, lines, strict=True), 1):
            try:
                items.append(Item(section, _entry(section, one), file, line, number))
            except InputError as error:
                raise InputError(f"{_place(file, line, section, number)}: {error}") from None
    if not items:
        wanted = ", ".join(f"[[{section}]]" for section in SECTIONS)
        raise InputError(f"{_shown(file)} lists nothing to run; add one of {wanted}")
    _refuse_rival_tables(items)
    return Configuration(file.parent, items)


def _entry(section: str, table: dict[str, Any]) -> Entry:
    if section == "check" and table.get("require") == "proved":
        raise InputError("a check is a test and proves nothing; list it under [[prove]]")
    return SECTIONS[section].read(table)


def _refuse_rival_tables(items: list[Item]) -> None:
    files: set[Path] = set()
    for item in items:
        if isinstance(item.entry, Table):
            if (path := (item.file.parent / item.entry.file).resolve()) in files:
                raise InputError(f"{item}: another table is also written to {item.entry.file}")
            files.add(path)


def _parse(file: Path) -> tuple[str, dict[str, Any]]:
    text = read_text(file, MAX_BYTES)
    too_deep = InputError(f"{_shown(file)} is nested past the limit of {MAX_NESTING} levels")
    if _LONG_KEY.search(text):
        raise too_deep
    try:
        return text, tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"{_shown(file)} is not valid TOML: {error}") from None
    except RecursionError:
        raise too_deep from None


def _tool_table(document: dict[str, Any]) -> Any:
    tools = document.get("tool")
    return tools.get("mulproof") if isinstance(tools, dict) else None


def _header_lines(text: str, section: str, count: int) -> list[int | None]:
    """The line of each entry, unless they are written inline."""
    header = re.compile(rf"\s*\[\[?\s*(?:tool\.mulproof\.)?{section}\s*\]")
    lines: list[int | None] = [
        n for n, line in enumerate(text.split("\n"), 1) if header.match(line)
    ]
    return lines if len(lines) == count else [None] * count


def _place(file: Path, line: int | None, section: str, number: int) -> str:
    where = f"line {line}, [[{section}]]" if line else f"[[{section}]] number {number}"
    return f"{_shown(file)}, {where}"


def _shown(file: Path) -> Path:
    return file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file
