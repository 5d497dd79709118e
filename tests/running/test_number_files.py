import contextlib
import random

import flint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from verify.errors import InputError
from verify.running import digits, lists


def parse(text, notes=None):
    return lists.parse_numbers(text, "f", (notes if notes is not None else []).append)


@pytest.mark.parametrize(
    "text",
    [
        "12\n-7\n1500\n",
        "12,-7,1500",
        "12; -7; 1500;\n",
        "12\t-7  1500",
        "[12, -7, 1500]\n",
        "{\n  12,\n  -7,\n  1500,\n};",
        "\n12\n\n−7\n,\n+1_500\n\n",
        '"12","-7","0x5dc"',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_lists_as_people_save_them(tmp_path, text, encoding):
    (tmp_path / "f").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert lists.read_numbers(str(tmp_path / "f"), pytest.fail) == [12, -7, 1500]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("value\n1\n2\n3\n4\n5\n6", "line 1: taking 'value' as a header"),
        ("1\n# half\n2\n3\n4\n5\n6", "line 2: skipping a comment"),
        ("1 2 3\n4 5 6", "2 lines of up to 3 numbers"),
    ],
)
def test_nothing_is_set_aside_in_silence(text, note):
    notes = []
    assert parse(text, notes) == [1, 2, 3, 4, 5, 6]
    assert note in notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no numbers"),
        ("1\nx\n3", "line 2: 'x' is not a number"),
        ("NaN\n1\n2", "line 1: 'NaN' is not a number"),
        ("1,,3", "line 1: a number is missing"),
        ('1\n""\n3', "line 2: a number is missing"),
        ('1\n"1,500"', "line 2: a quoted cell"),
        ("1,5\n2,25", "decimal comma"),
        ("1,5; 2,25", "comma between digits"),
        ("12\n1,500", "line 2: '1,500' may be one number or 2"),
        ("12;1.500;3", "may group thousands"),
        ("x,y,z\n1,2,3\n4,5,6", "table"),
        ("[1, 2", "not closed"),
        ("(7)", "negative number"),
        ("1e999", "too large"),
        (f"0.5\n{2**53 + 1}", "line 2: an integer above 2\\^53"),
    ],
)
def test_what_is_ambiguous_or_no_number_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_too_many_numbers_are_refused(monkeypatch):
    monkeypatch.setattr(lists, "MAX_NUMBERS", 10)
    assert len(parse("1\n" * 10)) == 10
    with pytest.raises(InputError, match="limit of 10"):
        parse("1\n" * 11)


@given(
    st.lists(st.integers(), min_size=1)
    | st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1),
    st.sampled_from([", ", ",", ";", " ", "\n", ",\n"]),
)
def test_a_bracketed_list_is_read_back(numbers, separator):
    read = parse(f"[{separator.join(map(repr, numbers))}]")
    assert list(map(repr, read)) == list(map(repr, numbers))


@given(st.text('0123456789-+.,; \n[]()ex_"#−٣\u00a0', max_size=14))
def test_any_text_is_read_or_refused(text):
    with contextlib.suppress(InputError):
        assert {type(number) for number in parse(text)} in ({int}, {float})


@pytest.mark.parametrize("bits", [0, 1899, 1901, 2000, 15_000, 1_000_003])
def test_long_integers_to_and_from_text(bits):
    power = 10 ** (bits // 3)
    for number in (random.Random(bits).getrandbits(bits), -(2**bits), power, 1 - power):
        text = str(flint.fmpz(number))
        assert digits.to_decimal(number) == text
        assert digits.from_text(text) == digits.from_text(hex(number)) == number
