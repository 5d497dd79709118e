"""Every matcher against `str.find`."""

import itertools
import random

import pytest

from algorithms import boyer_moore, kmp, match

MATCHERS = {
    "kmp": (kmp.find, kmp.find_all),
    "boyer-moore": (boyer_moore.find, boyer_moore.find_all),
    "naive": (match.naive_find, match.naive_find_all),
    "convolution": (match.find, match.find_all),
}
every_matcher = pytest.mark.parametrize(("find", "find_all"), MATCHERS.values(), ids=MATCHERS)


def positions(text, pattern):
    found = [text.find(pattern)]
    while found[-1] >= 0:
        found.append(text.find(pattern, found[-1] + 1))
    return found[:-1]


def words(lengths):
    return ["".join(word) for n in lengths for word in itertools.product("ab", repeat=n)]


@every_matcher
def test_short_words_agree_with_str_find(find, find_all):
    for text, pattern in itertools.product(words(range(6)), words(range(1, 4))):
        assert find(text, pattern) == text.find(pattern)
        assert find_all(text, pattern) == positions(text, pattern)


@every_matcher
def test_pieces_of_a_fibonacci_word_agree_with_str_find(find, find_all):
    previous, text = "ß", "ß字"
    while len(text) < 300:
        previous, text = text, text + previous
    generator = random.Random(0)
    for _ in range(12):
        start = generator.randrange(200)
        piece = text[start : start + generator.randrange(1, 100)]
        for pattern in (piece, piece + "ß", "字" + piece):
            assert find(text, pattern) == text.find(pattern)
            assert find_all(text, pattern) == positions(text, pattern)


@every_matcher
@pytest.mark.parametrize(
    "spell", [str.encode, list, lambda word: tuple((letter, None) for letter in word)]
)
def test_any_sequence_of_letters_will_do(find, find_all, spell):
    assert find(spell("cababa"), spell("aba")) == 1
    assert find_all(spell("cababa"), spell("aba")) == [1, 3]


@every_matcher
def test_an_empty_pattern_is_refused(find, find_all):
    for function in (find, find_all):
        with pytest.raises(ValueError, match="pattern is empty"):
            function("abc", "")


def test_the_two_letter_code_agrees_with_str_find():
    for text, pattern in itertools.product(words(range(6)), words(range(1, 4))):
        assert match.two_letter_find_all(text, pattern) == positions(text, pattern)
    assert match.two_letter_find_all([0, 1, 0, 1], [0, 1], alphabet=[0, 1]) == [0, 2]


@pytest.mark.parametrize(
    "arguments", [("abc", "a"), ("ab", "c"), ("aa", "a", "aa"), ("ab", "a", "abc")]
)
def test_the_two_letter_code_refuses_other_alphabets(arguments):
    with pytest.raises(ValueError, match="two letters"):
        match.two_letter_find_all(*arguments)
