"""The working of a search: which letters the real matcher compared, and how far it shifted."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

from verify.running.steps import Line, working


class _Watched(Sequence[str]):
    """A word that logs each letter read from it."""

    def __init__(self, word: str, log: list[tuple["_Watched", int]]) -> None:
        self.word, self.log = word, log

    def __len__(self) -> int:
        return len(self.word)

    def __getitem__(self, index: Any) -> Any:
        self.log.append((self, index))
        return self.word[index]

    def __iter__(self) -> Any:
        return iter(self.word)


def search_working(
    find_all: Callable[..., list[int]], text: str, pattern: str
) -> tuple[list[int], list[Line], list[str]]:
    """The positions, the matcher's tables, and a picture of its alignments."""
    log: list[tuple[_Watched, int]] = []
    watched_text, watched_pattern = _Watched(text, log), _Watched(pattern, log)
    positions, tables = working(find_all, watched_text, watched_pattern)
    # Each matcher compares by reading a letter of the pattern, and then one of the text.
    compared = [
        (k - j, j)
        for (first, j), (second, k) in itertools.pairwise(log)
        if first is watched_pattern and second is watched_text
    ]
    if not compared:
        return positions, tables, []
    alignments = [
        (start, [j for _, j in group])
        for start, group in itertools.groupby(compared, lambda pair: pair[0])
    ]
    width = max(len(text), alignments[-1][0] + len(pattern))
    picture = [f"     {_narrow(text)}"]
    for (start, read), following in itertools.zip_longest(alignments, alignments[1:]):
        letters = "".join(c if j in read else "." for j, c in enumerate(_narrow(pattern)))
        if start in positions:
            outcome = "match"
        elif pattern[read[-1]] != text[start + read[-1]]:
            outcome = f"letter {read[-1] + 1} differs"
        else:
            outcome = "the text ends"
        shift = f", shift {following[0] - start}" if following else ""
        picture.append(f"{start:3}  {(' ' * start + letters).ljust(width)}  {outcome}{shift}")
    picture.append(f"{len(compared)} comparisons; a dot is a letter that was not compared")
    return positions, tables, picture


def _narrow(word: str) -> str:
    return "".join(letter if letter.isprintable() else "~" for letter in word)
