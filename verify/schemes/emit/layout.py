"""What all emitters share: headers, aligned matrices and lists of numbers."""

import json
import re
import textwrap
from collections.abc import Iterable, Sequence

VERSION = 1  # Of every generated file.
WIDTH = 100
Rows = Sequence[Sequence[str]]


def header(title: str, command: str, *paragraphs: str, width: int = WIDTH) -> list[str]:
    """The lines of an opening comment. The command stays on one, so that it can be pasted."""
    lines = [
        title,
        "",
        f"Generated (format {VERSION}); do not edit. To regenerate:",
        f"  {command}",
    ]
    for paragraph in paragraphs:
        lines += ["", *textwrap.wrap(paragraph, width - 4)]
    return lines


def commented(lines: Iterable[str], mark: str) -> list[str]:
    return [f"{mark} {line}".rstrip() for line in lines]


def docstring(lines: Sequence[str]) -> list[str]:
    """The command may be longer than a linter allows."""
    long = "  # noqa: E501" * any(len(line) > WIDTH for line in lines)
    return [f'"""{lines[0]}', *lines[1:], f'"""{long}']


def aligned(rows: Rows, gap: str = "  ") -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [gap.join(x.rjust(width) for x, width in zip(row, widths, strict=True)) for row in rows]


def filled(entries: Iterable[object], width: int = WIDTH) -> list[str]:
    """Indented lines of entries, each followed by a comma."""
    words = [f"{entry}," for entry in entries]
    each = max(1, (width - 4) // (max(map(len, words)) + 1))
    return ["    " + " ".join(words[i : i + each]) for i in range(0, len(words), each)]


def latex_matrix(name: str, rows: Rows) -> list[str]:
    def entry(text: str) -> str:
        sign, (top, _, bottom) = "-" * text.startswith("-"), text.lstrip("-").partition("/")
        return latex_powers(
            rf"{sign}\frac{{{top.strip('()')}}}{{{bottom.strip('()')}}}" if bottom else text
        )

    body = [f"  {line} \\\\" for line in aligned([list(map(entry, row)) for row in rows], " & ")]
    columns = "r" * len(rows[0])
    return [rf"\[ {name} = \left(\begin{{array}}{{{columns}}}", *body, r"\end{array}\right) \]"]


def latex_powers(text: str) -> str:
    return re.sub(r"\^([0-9]+)", r"^{\1}", text)


def as_json(document: dict[str, object]) -> str:
    """One line for each key, or for each row of a matrix or step of a sequence."""

    def spelt(key: str, value: object) -> str:
        if (
            isinstance(value, list)
            and value
            and (isinstance(value[0], list | dict) or key.startswith("sequence"))
        ):
            return "[\n" + ",\n".join(f"    {json.dumps(row)}" for row in value) + "\n  ]"
        return json.dumps(value)

    return "{\n" + ",\n".join(f'  "{k}": {spelt(k, v)}' for k, v in document.items()) + "\n}\n"


def joined(lines: Iterable[str]) -> str:
    return "\n".join(lines) + "\n"
