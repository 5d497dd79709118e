"""`mulproof check` on targets that misbehave, and its families as strategies."""

import ast
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.differential.domain import Domain
from verify.differential.notation import expression, parse_integer
from verify.errors import InputError
from verify.strategies import arguments, families

INTEGERS = ["--kind", "int-mul", "--max-bits", "64", "--cases", "300"]


@pytest.mark.parametrize(
    ("deed", "status", "words"),
    [
        ("raise ValueError('no')", 1, "ValueError: no"),
        ("sys.exit(3)", 1, "SystemExit"),
        ("os._exit(3)", 1, "status 3"),
        ("os.abort()", 1, "killed"),
        ("return None", 1, "None"),
        ("while True: pass", 3, "hangs"),
        ("print('{'); os.write(1, b'noise')", 0, "it prints"),
    ],
)
def test_a_target_that_misbehaves(verdict, tmp_path, deed, status, words):
    (tmp_path / "f.py").write_text(
        f"import os, sys\ndef f(a, b):\n    if a == -1:\n        {deed}\n    return a * b\n"
    )
    result = verdict("check", "f.py:f", *INTEGERS, "--timeout", 1, cwd=tmp_path)
    assert result["status"] == status and words in str(result)
    if status:
        assert ast.literal_eval(result["counterexample"]["arguments"])[0] == -1


def test_a_target_that_changes_its_arguments(verdict, tmp_path):
    (tmp_path / "f.py").write_text(
        "def f(a, b):\n    c = (a[0] * b[0],)\n    a.append(1)\n    return c\n"
    )
    result = verdict(
        "check", "f.py:f", "--kind", "poly-mul", "--length", 1, "--cases", 50, cwd=tmp_path
    )
    assert result["status"] == 0 and "changes its arguments" in result["notes"][0]


def test_a_failure_is_shrunk_saved_and_tried_first(verdict, tmp_path):
    (tmp_path / "f.py").write_text("def f(a, b):\n    return a * b + (a >> 15000 > 0)\n")
    words = "check", "f.py:f", "--kind", "int-mul", "--max-bits", 20000
    first, second = (verdict(*words, "--seed", seed, cwd=tmp_path) for seed in (0, 1))
    assert first["counterexample"]["call"] in ("f(2**15000, 0)", "f(2**15001 - 1, 0)")
    assert "at case 1 (saved from an earlier run)" in second["notes"][0]


def test_a_project_with_packages_named_like_ours(verdict, tmp_path):
    for package in ("algorithms", "theorems"):
        (tmp_path / package).mkdir()
        (tmp_path / package / "__init__.py").write_text("ONE = 1\n")
    source = "from theorems import ONE\ndef multiply(a, b):\n    return a * b * ONE\n"
    (tmp_path / "algorithms/karatsuba.py").write_text(source)
    for command, wanted in (("check", "tested"), ("prove", "proved")):
        words = (
            command,
            "algorithms.karatsuba:multiply",
            *INTEGERS[: 6 if command == "check" else 4],
        )
        done = subprocess.run(
            [Path(sys.executable).with_name("mulproof"), *words],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0 and wanted in done.stdout
    (tmp_path / "test_it.py").write_text(
        "from algorithms.karatsuba import multiply\nfrom verify.testing import *\n"
        "def test():\n    assert_tested(multiply, 'int-mul', cases=50)\n"
        "    assert_proved(multiply, 'int-mul')\n"
    )
    assert subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path).returncode == 0


@pytest.mark.skipif(not shutil.which("cc"), reason="it needs a C compiler")
def test_c_source(verdict, tmp_path):
    (tmp_path / "f.c").write_text("unsigned f(unsigned a, unsigned b) { return a * b % Q; }\n")
    for q, wanted in ((65521, "tested"), (65537, "refuted")):
        words = "--kind", "mod-mul", "--word", "uint32", "--modulus", q, f"--cflags=-DQ={q}"
        assert verdict("check", "f.c:f", *words, "--cases", 500, cwd=tmp_path)["verdict"] == wanted


def test_bad_targets(refusal, tmp_path):
    (tmp_path / "f.py").write_text("def multiply(a, b): ...\n")
    assert "did you mean multiply?" in refusal("check", f"{tmp_path}/f.py:multipy", *INTEGERS)
    assert "no such file" in refusal("check", "absent.py:f", *INTEGERS)
    assert "--modulus" in refusal("check", f"{tmp_path}/f.py:multiply", "--kind", "mod-mul")


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("int-mul", {"max_bits": 300}),
        ("int-mul", {"max_bits": 1, "unsigned": True}),
        ("poly-mul", {"max_length": 20, "max_coefficient": 5}),
        ("poly-mul", {"length": 8, "modulus": 17, "wrap": "negacyclic"}),
        ("poly-mul", {"max_length": 20, "modulus": 10**18}),
        ("mod-mul", {"modulus": 2**61 - 1}),
        ("mod-mul", {"modulus": 2**64 - 1}),
        ("search", {"max_length": 40}),
    ],
)
@settings(max_examples=60)
@given(data=st.data())
def test_every_family_stays_in_its_domain(kind, options, data):
    family = data.draw(st.sampled_from(list(families(kind))))
    drawn = data.draw(arguments(kind, family=family, **options))
    assert Domain(kind, **options).sized().contains(drawn)
    assert [eval(expression(argument)) for argument in drawn] == list(drawn)


@given(st.text("0123456789x^*+- _", max_size=9))
def test_an_integer_is_read_as_python_reads_it(text):
    try:
        value = parse_integer(text)
    except InputError:
        return
    assert value == eval(re.sub(r"\b(0_?)+(?=\d)", "", text.strip()).replace("^", "**"))
