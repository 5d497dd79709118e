"""What the matchers are compared with, and the inputs on which they are."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from verify import Goal, agrees, compare, expect, integers

EXAMPLE = "babcbabcabcaabcabcabcacabc", "abcabcacab"


def occurrences(text: Sequence[Any], pattern: Sequence[Any]) -> list[int]:
    m = len(pattern)
    return [k for k in range(len(text) - m + 1) if text[k : k + m] == pattern]


def first(text: Sequence[Any], pattern: Sequence[Any]) -> int:
    m = len(pattern)
    for k in range(len(text) - m + 1):
        if text[k : k + m] == pattern:
            return k
    return -1


def on_every_word(
    find: Callable[..., Any], wanted: Callable[..., Any], size: Any
) -> Iterator[Goal]:
    """Fork on each comparison of letters, for all lengths up to those of `size`."""
    for n, m in itertools.product(range(size[0] + 1), range(1, size[1] + 1)):
        yield agrees(find, wanted, integers(f"s:{n}"), integers(f"p:{m}"), fork=True)


def words(lengths: range, letters: str = "ab") -> list[str]:
    return ["".join(word) for n in lengths for word in itertools.product(letters, repeat=n)]


def near_misses() -> Any:
    """A strategy: a text made of the prefixes and suffixes of a pattern that nearly repeats."""
    from hypothesis import strategies

    def texts(pattern: str) -> Any:
        cuts = strategies.integers(0, len(pattern))
        pieces = cuts.map(lambda k: pattern[:k]) | cuts.map(lambda k: pattern[k:]) | short
        return strategies.tuples(
            strategies.lists(pieces, max_size=12).map("".join), strategies.just(pattern)
        )

    short = strategies.text("abc", min_size=1, max_size=4)
    patterns = strategies.builds(
        lambda x, y, k, z: x + y * k + z, short, short, strategies.integers(0, 5), short
    )
    return (patterns | short).flatmap(texts)


def agree_with_a_scan(find: Callable[..., int], find_all: Callable[..., list[int]]) -> None:
    compare(find, str.find, near_misses())
    compare(find_all, occurrences, near_misses())
    for text in words(range(7)):
        for pattern in words(range(1, 4)):
            expect(find_all, (text, pattern), occurrences(text, pattern))
    expect(find, ("a", ""), ValueError)


class Letter:
    """A letter that logs the comparisons made with it. Looking it up in a dict is none."""

    def __init__(self, letter: str, position: int, log: list[tuple[int, int]] | None) -> None:
        self.letter, self.position, self.log = letter, position, log
        self.hashed = False

    def __hash__(self) -> int:
        self.hashed = True
        return ord(self.letter)

    def __eq__(self, other: Any) -> bool:
        same: bool = self.letter == other.letter
        # A dict compares a letter only with a key of the same hash, right after hashing it.
        if other.log is not None and not (other.hashed and same):
            other.log.append((other.position, self.position))
        other.hashed = False
        return same


def spelt(word: str, log: list[tuple[int, int]] | None = None) -> list[Letter]:
    return [Letter(letter, position, log) for position, letter in enumerate(word)]


def comparisons(search: Callable[..., Any], text: str, pattern: str) -> list[tuple[int, int]]:
    """The positions in the text and in the pattern of each pair of letters that is compared."""
    log: list[tuple[int, int]] = []
    search(spelt(text, log), spelt(pattern))
    return log


def mismatches(search: Callable[..., Any], text: str, pattern: str) -> list[tuple[int, int]]:
    """The start of the alignment and the letter of the pattern at each, both counted from 1."""
    log = comparisons(search, text, pattern)
    return [(k - j + 1, j + 1) for k, j in log if text[k] != pattern[j]]
