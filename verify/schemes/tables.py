"""Reading matrices: our JSON, or a plain table as people copy it from a paper or a program."""

import json
import re
from fractions import Fraction
from typing import Any

from verify.errors import InputError
from verify.schemes.matrices import Matrix
from verify.schemes.points import parse_gf2x_ratio
from verify.schemes.rings import Ring

SCHEMA = 1
_NUMBER = re.compile(
    r"[+-]?(?:[0-9]{1,4000}(?:/[+-]?0*[1-9][0-9]{0,4000})?|[0-9]{0,40}\.?[0-9]{0,40}(?:e[+-]?[0-9]{1,2})?)"
)
_FRACTION = re.compile(r"\\[dt]?frac\{([0-9]+)\}\{([0-9]+)\}")
_FRAME = re.compile(r"\\(?:begin|end)\{\w+\}|\\left|\\right|[\[\]{}|\"']")


def read_document(text: str, source: str) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise InputError(f"{source} has the same key twice")
        return dict(pairs)

    try:
        document: dict[str, Any] = json.loads(
            text, parse_float=str, parse_int=_short, object_pairs_hook=unique
        )
    except json.JSONDecodeError as error:
        raise InputError(f"{source}, line {error.lineno}: not JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(f"{source} is nested too deeply") from None
    if str(document.get("schema", SCHEMA)).removesuffix(".0") != str(SCHEMA):
        raise InputError(
            f"{source} has schema {str(document['schema'])[:20]}; this release reads {SCHEMA}"
        )
    for key in ("split", "points", "interpolation"):
        if type(document.get(key)) is not list:
            raise InputError(f"{source} needs the key {key}, with a list")
    if [type(side) for side in document["split"]] != [int, int]:
        raise InputError(f"{source}: split must be two integers, as in [3, 3]")
    return document


def _short(digits: str) -> int | str:
    return int(digits) if len(digits) < 100 else digits


def read_table(text: str) -> list[list[str]]:
    """One row a line, or between brackets. Entries are set apart by commas, spaces or &."""
    text = _FRACTION.sub(r"\1/\2", re.sub(r"#.*|```.*", "", text).replace("−", "-"))
    text = re.sub(r"[\]}]\s*,?\s*(?=[\[{])|\\\\", "\n", text)
    lines = (
        re.sub(r" ?/ ?", "/", " ".join(_FRAME.sub(" ", line).split())) for line in text.split("\n")
    )
    return [
        row
        for line in lines
        if (row := re.sub(r"[,;&]", " ", re.sub(r"(?<![^ ,;&])- ", "-", line)).split())
    ]


def read_matrix(rows: Any, shape: tuple[int, int], ring: Ring, what: str) -> Matrix:
    if type(rows) is not list or len(rows) != shape[0]:
        count = len(rows) if type(rows) is list else "no"
        raise InputError(f"{what} has {count} rows, and needs {shape[0]}")
    for number, row in enumerate(rows, 1):
        if type(row) is not list or len(row) != shape[1]:
            raise InputError(f"{what}: row {number} needs {shape[1]} entries")
    return Matrix.of_ratios(
        [
            [_entry(entry, ring, f"{what}, row {number}") for entry in row]
            for number, row in enumerate(rows, 1)
        ]
    )


def _entry(entry: Any, ring: Ring, place: str) -> tuple[int, int]:
    word = str(entry).strip().replace("−", "-").lower() if type(entry) in (int, str) else "?"
    if ring.kind == "gf2x":
        return parse_gf2x_ratio(word.replace(" ", ""))
    if not _NUMBER.fullmatch(word) or not re.search(r"[0-9]", word.partition("e")[0]):
        raise InputError(f"{place}: {str(entry)[:40]!a} is no exact number such as -1/6")
    top, _, bottom = word.partition("/")
    return (Fraction(top) / Fraction(bottom or 1)).as_integer_ratio()
