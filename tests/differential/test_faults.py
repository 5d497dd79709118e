"""The hunt finds planted faults, accuses no fix, and agrees with work that is not ours."""

import ast
import ctypes.util
import json
import shutil
from pathlib import Path

import pytest

from verify.differential.domain import Domain
from verify.differential.failures import replay
from verify.differential.hunt import hunt
from verify.targets.target import Target

ROOT = Path(__file__).parents[2]
ENTRIES = [
    (folder / entry["file"], Domain(entry["kind"], **entry["options"]), entry.get("witness"))
    for folder in (ROOT / "tests/data/faults", ROOT / "tests/data/more_faults")
    for entry in json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
]
FAULTS = [pytest.param(file, domain, id=file.name) for file, domain, _ in ENTRIES]
WITNESSES = [pytest.param(*entry, id=entry[0].name) for entry in ENTRIES if entry[2]]
PEERS = """
import flint, numpy

def nmod(a, b):
    product = flint.nmod_poly(a, 2**61 - 1) * flint.nmod_poly(b, 2**61 - 1)
    return [int(c) for c in product.coeffs()]

def rounded(a, b):
    n = len(a) + len(b) - 1
    spectrum = numpy.fft.rfft(a, 2 * n) * numpy.fft.rfft(b, 2 * n)
    return numpy.rint(numpy.fft.irfft(spectrum)[:n]).astype("int64")

def words(a, b):
    return numpy.convolve(a, b)
"""


@pytest.mark.parametrize(("file", "domain"), FAULTS)
def test_a_fault_is_found_and_its_fix_is_not_accused(file, domain):
    result = hunt(Target.parse(f"{file}:faulty"), domain, seconds=60)
    assert result.verdict == "refuted"
    assert replay(
        Target.parse(f"{file}:faulty"), domain, ast.literal_eval(result.counterexample.arguments)
    )
    assert hunt(Target.parse(f"{file}:fixed"), domain, cases=60).verdict == "tested"


@pytest.mark.parametrize(("file", "domain", "witness"), WITNESSES)
def test_a_witness_tells_a_fault_from_its_fix(file, domain, witness):
    arguments = eval(witness)
    assert domain.contains(arguments)
    assert replay(Target.parse(f"{file}:faulty"), domain, arguments)
    assert not replay(Target.parse(f"{file}:fixed"), domain, arguments)


def test_every_fault_is_in_a_manifest():
    assert {file for file, _, _ in ENTRIES} == set(ROOT.glob("tests/data/*faults/*.py"))


@pytest.mark.parametrize(
    ("name", "options", "wanted"),
    [
        ("nmod", {"modulus": 2**61 - 1}, "tested"),
        ("rounded", {"max_coefficient": 1000}, "tested"),
        ("rounded", {"max_coefficient": 2**24}, "refuted"),
        ("words", {"max_coefficient": 2**20}, "tested"),
        ("words", {"max_coefficient": 2**30}, "refuted"),
    ],
)
def test_python_peers(tmp_path, name, options, wanted):
    (tmp_path / "peers.py").write_text(PEERS)
    domain = Domain("poly-mul", max_length=256, **options)
    assert hunt(Target.parse(f"{tmp_path}/peers.py:{name}"), domain, cases=500).verdict == wanted


@pytest.mark.skipif(not ctypes.util.find_library("gmp"), reason="it needs GMP")
def test_gmp():
    target = Target.parse(f"{ctypes.util.find_library('gmp')}:__gmpn_mul")
    result = hunt(target, Domain("int-mul", max_bits=2**20), cases=2000)
    assert result.verdict == "tested" and "modulo a random prime" in result.notes[0]


@pytest.mark.skipif(not shutil.which("node"), reason="it needs Node")
def test_node():
    target = Target.parse(f"exec:node {ROOT / 'examples/bigint.js'}")
    assert hunt(target, Domain("int-mul", max_bits=20000), cases=1000).verdict == "tested"
