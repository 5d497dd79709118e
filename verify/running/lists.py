"""Lists of numbers, read as people save them. What could mean two things is refused."""

import itertools
import math
import re
from collections.abc import Callable
from dataclasses import dataclass

from verify.errors import InputError
from verify.files import MEBIBYTE, read_text
from verify.running.digits import from_text

MAX_BYTES = 256 * MEBIBYTE
MAX_NUMBERS = 2**24

Note = Callable[[str], None]  # Tells the user what was set aside or assumed.

_RESPELT = str.maketrans({"−": "-", "–": "-", "‐": "-", "‑": "-", "－": "-", "“": '"', "”": '"'})
_BRACKETS = {"[": "]", "(": ")", "{": "}"}
_BLANKS = " \t\u00a0\ufeff"
_INTEGER = re.compile(r"[-+]?(?:[0-9]++(?:_[0-9]++)*+|0[xX][0-9a-fA-F]++(?:_[0-9a-fA-F]++)*+)")
_FLOAT = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
_FIELD = re.compile(r"[^,;\s]+")
_SEPARATOR = re.compile(r"[ \t]*+[,;][ \t]*+|[ \t]++")
# What starts like a number, or stands for a missing one, is never taken for a header.
_DATA = re.compile(r"\b(?:\d|(?:nan|inf|infinity|n/?a|null|none)\b)|^#", re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([, ])[0-9]{3}(?:\1[0-9]{3})*+(?:[.,][0-9]+)?")
_POINTED = re.compile(r"[-+]?[1-9][0-9]{0,2}\.[0-9]{3}$")
_TIGHT_COMMA = re.compile(r"[0-9],[0-9]")
_OTHER_SEPARATOR = re.compile(r";|[^ \t][ \t]++[^ \t]")
_PLAIN = re.compile(r"(?:-?[0-9]{1,600}+\n)++")


@dataclass(frozen=True, slots=True)
class _Row:
    path: str
    line: int
    text: str

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.path}, line {self.line}: {problem}")


def read_integer(path: str, note: Note) -> int:
    """The one integer in a file. Lines may be continued with a backslash, as `bc` writes them."""
    numbers = parse_numbers(read_text(path, MAX_BYTES).replace("\\\n", ""), path, note)
    if len(numbers) > 1:
        raise InputError(
            f"{path} holds {len(numbers)} numbers, not one; write its digits with nothing between"
        )
    if not isinstance(numbers[0], int):
        raise InputError(f"{path} holds {numbers[0]}, which is not an integer")
    return numbers[0]


def read_numbers(path: str, note: Note) -> list[int] | list[float]:
    return parse_numbers(read_text(path, MAX_BYTES), path, note)


def parse_numbers(text: str, path: str, note: Note) -> list[int] | list[float]:
    """Integers, or floats if any number is one. The list is never empty."""
    if len(text) > 2 * MAX_NUMBERS and any(
        itertools.islice(_FIELD.finditer(text), MAX_NUMBERS, None)
    ):
        raise InputError(f"{path} holds more than the limit of {MAX_NUMBERS:,} numbers")
    if _PLAIN.fullmatch(text):
        return list(map(int, text.split()))
    rows = _rows(text if text.isascii() else text.translate(_RESPELT), path, note)
    header = list(itertools.takewhile(_is_header, rows[:-1]))
    for row in header:
        note(f"{path}, line {row.line}: taking {_shown(row.text)} as a header")
    rows, bracketed = _unbracket(rows[len(header) :])
    if not rows:
        raise InputError(f"{path} holds no numbers")
    fields = [_fields(row) for row in rows]
    numbers = [
        _number(field, row) for row, line in zip(rows, fields, strict=True) for field in line
    ]
    if not bracketed:
        _check_layout(rows, fields, header, note)
    if any(isinstance(number, float) for number in numbers):
        places = (row for row, line in zip(rows, fields, strict=True) for _ in line)
        return list(map(_as_float, numbers, places))
    return [int(number) for number in numbers]


def _rows(text: str, path: str, note: Note) -> list[_Row]:
    rows, comments = [], []
    for line, raw in enumerate(text.split("\n"), 1):
        content = raw.strip(_BLANKS)
        if re.match(r"#(\s|$)", content):
            comments.append(line)
        elif content.strip(",;" + _BLANKS):
            rows.append(_Row(path, line, content))
    if comments:
        others = f" and {len(comments) - 1} more" if len(comments) > 1 else ""
        note(f"{path}, line {comments[0]}{others}: skipping a comment")
    return rows


def _is_header(row: _Row) -> bool:
    return any(map(str.isalpha, row.text[:200])) and not _DATA.search(row.text)


def _unbracket(rows: list[_Row]) -> tuple[list[_Row], bool]:
    """Take off one pair of brackets around the whole list."""
    if not rows or rows[0].text[0] not in _BRACKETS:
        return rows, False
    opening, texts = rows[0].text[0], [row.text for row in rows]
    texts[-1] = texts[-1].rstrip(",; ")
    if not texts[-1].endswith(_BRACKETS[opening]):
        raise rows[0].error(f"{opening!r} is not closed at the end of the file")
    if opening == "(" and len(rows) == 1 and len(_FIELD.findall(texts[0])) == 1:
        raise rows[0].error(f"{_shown(texts[0])} may be a list or a negative number")
    texts[-1] = texts[-1][:-1]
    texts[0] = texts[0][1:]
    inside = zip(rows, (text.strip(_BLANKS) for text in texts), strict=True)
    return [_Row(row.path, row.line, text) for row, text in inside if text], True


def _fields(row: _Row) -> list[str]:
    text = row.text.rstrip(",; \t")
    if _TIGHT_COMMA.search(text) and _OTHER_SEPARATOR.search(text):
        raise row.error(
            f"in {_shown(text)}, a comma between digits may be part of a number; "
            "write decimals with a point, and use one separator"
        )
    return _SEPARATOR.split(text)


def _number(field: str, row: _Row) -> int | float:
    if len(field) > 1 and field[0] == field[-1] and field[0] in "\"'":
        field = field[1:-1]
    elif field.startswith('"'):
        raise row.error(f"a quoted cell in {_shown(row.text)} is not one plain number")
    if _INTEGER.fullmatch(field):
        return from_text(field.replace("_", ""))
    if not _FLOAT.fullmatch(field):
        raise row.error(f"{_shown(field)} is not a number" if field else "a number is missing")
    if math.isinf(number := float(field)):
        raise row.error(f"{_shown(field)} is too large for a float")
    return number


def _check_layout(
    rows: list[_Row], fields: list[list[str]], header: list[_Row], note: Note
) -> None:
    """Refuse what may be a table, or numbers with decimal commas or grouped digits."""
    widest = max(map(len, fields))
    if widest == 1:
        return
    for row, line in zip(rows, fields, strict=True):
        grouped = _GROUPED.fullmatch(row.text.rstrip(";"))
        padded = any(field.startswith("0") for field in line[1:])
        if grouped and (len(rows) > 1 or padded or (grouped[1] == "," and widest == 2)):
            raise row.error(
                f"{_shown(row.text)} may be one number or {len(line)}; "
                "remove what groups the digits, or put the list in [brackets]"
            )
        # Where semicolons separate, a point often groups thousands.
        pointed = [field for field in line if "." in field]
        if ";" in row.text and 0 < len(pointed) < len(line) and all(map(_POINTED.match, pointed)):
            raise row.error(
                f"the point in {_shown(pointed[0])} may group thousands; "
                "remove it, or put the list in [brackets]"
            )
    if len(rows) == 1:
        return
    first = next(row for row, line in zip(rows, fields, strict=True) if len(line) == widest)
    if widest == 2 or (header and len(_FIELD.findall(header[-1].text)) > 1):
        raise first.error(
            f"{_shown(first.text)} may be a table's row or have a decimal comma; "
            "keep one column, write decimals with a point, or put the list in [brackets]"
        )
    note(f"{first.path}: reading {len(rows)} lines of up to {widest} numbers as one list")


def _as_float(number: int | float, row: _Row) -> float:
    if isinstance(number, int) and abs(number) > 2**53:
        raise row.error("an integer above 2^53 would lose digits, as the file also holds floats")
    return float(number)


def _shown(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")
