import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.cli.audit import _audit
from verify.errors import InputError
from verify.schemes.points import parse_points
from verify.schemes.rings import GF2X, Z
from verify.schemes.sequences import parse_sequence

STEPS = """\
# Toom-3 at 0, 1, -1, 2, inf
w3 = (w3 - w2) / 3
w2 = (w1 - w2) >> 1
w1 -= w0
w3 = (w3 - w1) / 2
w1 = w1 - w2 - w4
w3 = w3 - 2*w4
w2 = w2 - w3
"""
ROWS = ["1 0 0 0 0", "-1/2 1 -1/3 -1/6 2", "-1 1/2 1/2 0 -1", "1/2 -1/2 -1/6 1/6 -2", "0 0 0 0 1"]


def audit(text, points="0,1,-1,2,inf", **options):
    nothing = dict.fromkeys(["ring", "coefficient_bits", "split", "inputs", "outputs"])
    return _audit("file", text, {**nothing, "points": points, **options})[1]


def test_a_right_sequence_gives_its_cost_and_its_loss():
    (result,) = audit(STEPS)
    assert result.verdict == "proved" and "to w0, w2, w1, w3, w4" in result.scope
    assert result.notes[0] == "cost: 8 add, 3 shift, 0 multiply, 1 divide"
    assert "loses 1 top bits" in result.notes[1]


def test_an_inexact_step_is_named_with_its_inputs():
    (result,) = audit(STEPS.replace("(w3 - w1) / 2", "(w3 - w1) / 4"))
    assert result.verdict == "refuted" and result.reason.startswith("line 5")
    assert result.counterexample.arguments == "([0, 1, 0], [0, 0, 1])"


def test_a_signed_divisor_is_no_comment():
    assert audit(STEPS + "w0 = w0 // +2")[0].verdict == "refuted"


def test_a_wrong_step_and_a_wrong_order_are_refuted():
    assert audit(STEPS.replace("2*w4", "w4"))[0].verdict == "refuted"
    assert audit(STEPS + "# from src/*.c\nw1 += w0")[0].verdict == "refuted"
    assert audit(STEPS, outputs="w0,w1,w2,w3,w4")[0].verdict == "refuted"


@pytest.mark.parametrize(("bits", "verdict"), [(15, "proved"), (16, "refuted")])
def test_the_width_of_coefficients(bits, verdict):
    assert audit(STEPS, ring="mod:2^16", coefficient_bits=bits)[1].verdict == verdict


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(ROWS),
        "\n\n".join(row.replace(" ", ", ").replace("-", "−") for row in ROWS),
        "[" + ",".join(f"[{row.replace(' ', ',')}]" for row in ROWS) + "]",
        " \\\\ ".join(row.replace(" ", " & ").replace("1/6", r"\frac{1}{6}") for row in ROWS),
        "\n".join(ROWS).replace("1/2", "0.5").replace(" ", "\t"),
    ],
)
def test_a_table_as_people_write_it(text):
    assert audit(text)[0].verdict == "proved"


def test_a_wrong_entry_is_named():
    (result,) = audit("\n".join(ROWS).replace("-1/3", "1/3"))
    assert result.verdict == "refuted" and result.counterexample
    assert "row 1, column 2 is 1/3, and should be -1/3" in result.reason


@pytest.mark.parametrize(("entry", "verdict"), [("6/5", "refuted"), ("1", "proved")])
def test_a_fraction_in_an_evaluation_over_q(entry, verdict):
    rows = [[entry, 0, 0], [1, 1, 1], [1, -1, 1], [1, 2, 4], [0, 0, 1]]
    document = {"split": [3, 3], "points": [], "interpolation": [row.split() for row in ROWS]}
    assert audit(json.dumps(document | {"evaluation_a": rows}), ring="q")[0].verdict == verdict


def test_a_sequence_of_comments_cannot_skip_the_width():
    document = {"split": [3, 3], "points": [], "interpolation": [row.split() for row in ROWS]}
    with pytest.raises(InputError, match="no assignment"):
        audit(json.dumps(document | {"sequence": ["# none"]}), ring="mod:2^8", coefficient_bits=8)


@pytest.mark.parametrize("ring", ["z", "q", "mod:3329", "mod:2^16", "gf2x"])
def test_our_own_json(mulproof, ring):
    text = mulproof("toom", "4x2", "--ring", ring, "--format", "json").stdout
    assert [result.verdict for result in audit(text, None)] == ["proved"] * 2
    document = json.loads(text)
    changes = [
        {"sequence_a": [*document["sequence_a"], "u1 = u0"]},
        {"lcm_denominator": 5},
        {"cost_b": dict.fromkeys(document["cost_b"], 0)},
    ]
    for change in changes + [{"bits_lost_by_sequence": 0}] * (ring != "gf2x"):
        assert audit(json.dumps(document | change), None)[-1].verdict == "refuted"
    document["evaluation_b"][1][1] = "0"
    assert "evaluation_b, row 1, column 1" in audit(json.dumps(document), None)[0].reason


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("w0 = __import__('os').system('true')", "expected an operator"),
        ("w0 = w1 * w2", "must be linear"),
        ("w0 = t1 + w9", "--inputs"),
        ("w0 = " + "(" * 999 + "w1", "over the limit"),
        ("w0 = w1 << 99999999", "over the limit"),
        ('{"split": [3, 3]}', "needs the key points"),
        ('{"a": ' + "[" * 10**5, "nested too deeply"),
        ("1 2\n3 4", "has 2 rows"),
        ("", "is empty"),
        ("w0 = w1 /* unclosed", "never closed"),
        ("w1 = w1 // w0", "a divisor must be a constant"),
        ("w1 = w1 * 010", "octal"),
    ],
    ids=range(12),
)
def test_bad_input(text, message):
    with pytest.raises(InputError, match=message):
        audit(text)


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from(
            [
                *[
                    "w0",
                    "w1",
                    "w2",
                    "c0",
                    "x",
                    "0",
                    "1",
                    "2",
                    "3",
                    "1/2",
                    ".5",
                    "inf",
                    "=",
                    "+=",
                    "(",
                    ")",
                    "+",
                    "-",
                    "*",
                    "/",
                    ">>",
                    "^",
                    ",",
                    ";",
                    "[",
                    "]",
                    "{",
                    "}",
                    '"',
                    "#",
                ],
                "\n",
            ]
        ),
        max_size=14,
    )
)
def test_any_text_gives_a_verdict_or_an_input_error(words):
    for text in (" ".join(words), "w1 = " + "".join(words)):
        for ring in ("z", "gf2x", "mod:2^8", "mod:9"):
            with contextlib.suppress(InputError):
                assert audit(text, "0,1,inf", ring=ring)[0].verdict in ("proved", "refuted")
        with contextlib.suppress(InputError):
            assert parse_points(text, Z) and parse_points(text, GF2X)


@given(
    st.recursive(
        st.sampled_from(["w0", "w1"]),
        lambda x: st.one_of(
            st.builds("({} + {})".format, x, x),
            st.builds("{} - {}".format, x, x),
            st.builds("-3 * {}".format, x),
            st.builds("({} << 2)".format, x),
        ),
    )
)
def test_a_parsed_expression_means_what_it_does_in_python(text):
    held = {"w0": 1009, "w1": -17}
    wanted = eval(text, dict(held))
    for step, _ in parse_sequence(f"r = {text}", Z, ""):
        held[step.target] = sum(c * held[name] for c, name in step.terms)
    assert held["r"] == wanted


@pytest.mark.parametrize(
    ("step", "ring"),
    [
        ("w0 = w0 >> 1", "mod:3329"),
        ("w0 = w0 // 3", "mod:2^16"),
        ("uint8_t t = w0", "mod:2^16"),
        ("uint8_t t = w0", "mod:3329"),
        ("unsigned t = w0", "mod:2^64"),
    ],
)
def test_a_step_that_would_round_or_truncate_is_refused(step, ring):
    with pytest.raises(InputError, match="line 1"):
        audit(step, ring=ring)
