import json
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.errors import InputError
from verify.schemes import toom, verdicts
from verify.schemes.analysis import shifts_negatives
from verify.schemes.emit import documents
from verify.schemes.points import parse_points
from verify.schemes.programs import WEIGHTS, Cost
from verify.schemes.rings import Z, parse_ring
from verify.schemes.search import records
from verify.schemes.search.choice import default_points
from verify.schemes.search.rules import Rules

TRUTH = json.loads((Path(__file__).parents[1] / "data/toom-truth.json").read_text())
PUBLISHED = {
    (3, 2): Cost(4, 1, 0, 0),
    (3, 3): Cost(8, 3, 0, 1),
    (4, 3): Cost(12, 5, 0, 2),
    (4, 4): Cost(18, 6, 2, 3),
    (5, 5): Cost(32, 10, 6, 5),
}


def default(split, ring=Z, rules=Rules()):  # noqa: B008
    return toom.derive(split, default_points(sum(split) - 1, ring, rules), ring, rules)


@pytest.mark.parametrize("truth", TRUTH)
def test_the_matrices_are_the_known_ones(truth):
    scheme = toom.derive(tuple(truth["split"]), parse_points(",".join(truth["points"]), Z), Z)
    document = json.loads(documents.json(scheme, ""))
    assert {key: document[key] for key in truth} == truth
    assert all(result.ok for result in verdicts.of_scheme(scheme, None))


@pytest.mark.parametrize("split", PUBLISHED)
def test_the_default_sequences_tie_or_beat_the_published(split):
    assert default(split).interpolate.cost.weighted(WEIGHTS) <= PUBLISHED[split].weighted(WEIGHTS)


@pytest.mark.parametrize("split", [(1, 1), (2, 1), (4, 2), (6, 6), (7, 7), (8, 8)])
def test_a_scheme_and_its_sizes_are_proved(split):
    assert [result.verdict for result in verdicts.of_scheme(default(split), None)] == ["proved"] * 2


def test_the_small_records_are_what_their_searches_find():
    for entry in records.entries():
        if entry["budget"] <= 5000:
            assert records.search_again(entry) == entry


@pytest.mark.parametrize("split", [(3, 3), (4, 4), (5, 5)])
def test_negative_shifts_can_be_forbidden(split):
    scheme = default(split, rules=Rules(negative_shifts=False))
    assert not shifts_negatives(scheme.interpolate, scheme.stages[2].inputs)


@pytest.mark.parametrize("ring", ["z", "q", "mod:3329", "mod:2^16", "gf2x"])
def test_a_wrong_step_is_not_proved(ring):
    scheme = default((3, 3), parse_ring(ring))
    *steps, last = scheme.interpolate.steps
    wrong = replace(scheme.interpolate, steps=(*steps, last._replace(terms=last.terms[:1] * 3)))
    assert next(verdicts.of_scheme(scheme, None)).ok
    assert not next(verdicts.of_scheme(replace(scheme, interpolate=wrong), None)).ok


@pytest.mark.parametrize(("split", "bits", "status"), [(4, 13, 0), (5, 13, 0), (4, 14, 1)])
def test_coefficients_in_16_bit_lanes(mulproof, split, bits, status):
    done = mulproof("toom", split, "--ring", "mod:2^16", "--coefficient-bits", bits)
    assert done.returncode == status
    assert ("interpolation:" in done.stdout) == (status == 0)


def test_the_header_regenerates_the_file_and_check_sees_an_edit(mulproof, tmp_path):
    file = tmp_path / "toom.c"
    words = "toom", 3, "--points", "-2,-1,0,1,2", "--weights", "shift=1", "--format", "c"
    assert mulproof(*words, "--output", file).returncode == 0
    command = next(
        line for line in file.read_text().splitlines() if "mulproof toom" in line
    ).split()[2:]
    assert mulproof(*command, "--check", file).returncode == 0
    file.write_text(file.read_text().replace(" + ", " - ", 1))
    done = mulproof(*command, "--check", file)
    assert done.returncode == 1 and "(- in the file, + generated)" in done.stdout


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("3 --points 0,1,2,1,inf", "the point 1 is repeated"),
        ("3 --points 0,1,2", "needs 5 points, not 3"),
        ("2 --points 0,1/2,0.5", "1/2 and 0.5 coincide"),
        ("2 --points 0,1,8 --ring mod:7", "1 and 8 coincide in Z/7"),
        ("2 --points 0,3,inf --ring mod:9", "no unit"),
        ("1000000", "over the limit"),
        ("3 --ring q --format c", "no exact rationals"),
        ("3 --name a*/b", "C identifier"),
        ("three", "a split is written"),
    ],
)
def test_bad_input(refusal, words, message):
    assert message in refusal("toom", *words.split())


@pytest.mark.parametrize("file", ["t.c", "t.h"])
def test_the_suffix_sets_the_format(mulproof, tmp_path, file):
    assert mulproof("toom", 2, "--output", file, cwd=tmp_path).returncode == 0
    assert "#include" in (tmp_path / file).read_text()
    assert mulproof("toom", 2, "--check", file, "--format", "text", cwd=tmp_path).returncode == 1


def test_no_value_of_gf2x_is_negative(mulproof):
    done = mulproof("toom", "2", "--ring", "gf2x", "--points", "1,x,x^3", "--no-negative-shifts")
    assert done.returncode == 0


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from([*"0123,,,/-+x^ ±−", "inf", "\udcff"]), max_size=10).map("".join),
    st.sampled_from(["z", "q", "mod:7", "mod:2^16", "gf2x"]),
)
def test_points_are_refused_or_read_back_as_they_are_printed(text, name):
    ring = parse_ring(name)
    try:
        points = parse_points(text, ring)
    except InputError:
        return
    assert parse_points(",".join(map(str, points)), ring) == points
