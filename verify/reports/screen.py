"""Lines of text that are right on any terminal: narrow, piped, colourless or ASCII."""

import re
import shutil
import textwrap
import unicodedata
from typing import IO

from rich.console import Console
from rich.text import Text

from verify.reports.model import printable

_WIDEST = 110
_SPELLINGS = {
    **dict(zip("·×−–—‘’“”∗⋅", "**---''\"\"**", strict=True)),
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≡": "==", "≈": "~", "→": "->", "←": "<-", "⇒": "=>"},
    **{"±": "+-", "∓": "-+", "√": "sqrt ", "∞": "inf", "∈": "in", "Σ": "sum", "Π": "product"},
    **{"⌈": "ceil(", "⌉": ")", "⌊": "floor(", "⌋": ")", "✓": "+", "✗": "x", "⁻": "-"},
}
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿ]+")


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # Rich would exit 1, which means "refuted".


class Screen:
    """Writes to one stream. Text is never read as markup, and control characters are spelt out."""

    def __init__(self, stream: IO[str]) -> None:
        self._console = _Console(file=stream, soft_wrap=True, highlight=False)
        self.width = min(max(shutil.get_terminal_size().columns, 40), _WIDEST)

    def spell(self, text: str) -> str:
        """The text as this stream can show it."""
        text = printable(text)
        if text.isascii() or self._console.encoding.startswith("utf"):
            return text
        return "".join(map(_in_ascii, _SUPERSCRIPTS.sub(r"^\g<0>", text)))

    def line(self, *parts: str | tuple[str, str]) -> None:
        """One line, never wrapped, of plain or (text, style) parts."""
        line = Text()
        for part in parts:
            text, style = (part, "") if isinstance(part, str) else part
            line.append(self.spell(text), style)
        line.rstrip()
        if line.plain.lstrip().startswith("::"):  # A CI runner would obey such a line.
            line.plain = line.plain.replace("::", r"\x3a:", 1)
        self._console.print(line)

    def paragraph(
        self, text: str, indent: int = 0, label: str = "", style: str = "", hang: int = 0
    ) -> None:
        """Prose, wrapped under its label. Lines after the first go `hang` further in."""
        wrapper = textwrap.TextWrapper(
            max(self.width - indent - len(label), 20),
            subsequent_indent=" " * hang,
            break_long_words=False,
            break_on_hyphens=False,
        )
        lines = [piece for line in self.spell(text).split("\n") for piece in wrapper.wrap(line)]
        self._hang(lines, indent, label, style)

    def verbatim(self, text: str, indent: int = 0, label: str = "", style: str = "") -> None:
        """Text to be pasted: not wrapped, and escaped rather than respelt."""
        encoding = self._console.encoding
        lines = text.encode(encoding, "backslashreplace").decode(encoding).split("\n")
        self._hang(lines, indent, label, style)

    def _hang(self, lines: list[str], indent: int, label: str, style: str) -> None:
        for line in lines:
            self.line(" " * indent, (label, "dim"), (line, style))
            label = " " * len(label)


def _in_ascii(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if (plain := unicodedata.normalize("NFKD", character).encode("ascii", "ignore")) != b"":
        return plain.decode()
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        return name.split()[-1].title() if "CAPITAL" in name else name.split()[-1].lower()
    return ascii(character)[1:-1]
