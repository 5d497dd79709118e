import inspect
import re
import runpy
import sys
from pathlib import Path

import pytest
from sympy.discrete import transforms

from verify.proving import solving
from verify.proving.suspects import Detective

ROOT = Path(__file__).parents[2]
DATA, EXAMPLES = ROOT / "tests/data", ROOT / "examples/python"
LATTICE = "--kind poly-mul --length 256 --wrap negacyclic --modulus"
ADAPTERS = {
    "kyber": (f"{LATTICE} 3329", "R.ntt_zetas[77] += 1"),
    "dilithium": (f"{LATTICE} 8380417", "R.ntt_zetas[200] += 1"),
    "sympy_ntt": ("--kind poly-mul --length 64 --modulus 998244353", ""),
}


def functions(file, prefix):
    return re.findall(rf"^def ({prefix}\w+)", (DATA / file).read_text(), re.M)


FOOLERS = [
    f"{file}:{name}"
    for file in ("foolers.py", "more_foolers.py")
    for name in functions(file, "fool_")
]


@pytest.mark.parametrize("name", FOOLERS)
def test_no_fooler_is_proved(in_process, name):
    if "annotation" in name and sys.version_info >= (3, 14):
        pytest.skip("annotations are no longer evaluated, so it is right")
    assert in_process(DATA / name, "poly-mul", length=2)[0] in (
        "refuted",
        "unknown",
    )


def test_what_the_foolers_wrap_is_proved(in_process):
    assert in_process(DATA / "foolers.py:right", "poly-mul", length=2)[0] == "proved"


@pytest.mark.parametrize("name", functions("idioms.py", "by_"))
def test_common_idioms_are_proved(in_process, name):
    verdict, result = in_process(DATA / f"idioms.py:{name}", "poly-mul", length=4, modulus=3329)
    assert verdict == "proved", result


@pytest.mark.parametrize("name", ADAPTERS)
def test_unmodified_libraries_are_proved(verdict, name):
    result = verdict("prove", EXAMPLES / f"{name}.py:multiply", *ADAPTERS[name][0].split())
    assert (result["verdict"], result["subject"]) == ("proved", "code")
    assert len(result["assumptions"]) == (2 if name == "sympy_ntt" else 0)


@pytest.mark.parametrize("name", ADAPTERS)
def test_one_changed_twiddle_is_refuted(verdict, tmp_path, name):
    options, fault = ADAPTERS[name]
    if not fault:  # SymPy makes its twiddles in each call, so the fault goes into a copy of that.
        source = inspect.getsource(transforms._number_theoretic_transform)
        source = source.replace("    h = 2\n", "    w[5] += 1\n    h = 2\n")
        fault = (
            "from sympy.discrete import transforms\n"
            "from sympy.discrete.transforms import as_int, ibin, iterable\n"
            f"{source}\ntransforms._number_theoretic_transform = _number_theoretic_transform"
        )
    (tmp_path / "changed.py").write_text((EXAMPLES / f"{name}.py").read_text() + f"\n{fault}\n")
    result = verdict("prove", "changed.py:multiply", *options.split(), cwd=tmp_path)
    assert (result["verdict"], result["method"]) == ("refuted", "unit inputs")


@pytest.mark.parametrize(
    ("file", "modulus"),
    [("mod_barrett_wide_modulus", 3500000011), ("mod_goldilocks_borrow", 2**64 - 2**32 + 1)],
)
def test_the_solver_decides_word_reductions(in_process, monkeypatch, file, modulus):
    monkeypatch.setattr(Detective, "samples", lambda self: iter(()))
    target = DATA / f"faults/{file}.py"
    assert in_process(f"{target}:fixed", "mod-mul", modulus=modulus)[0] == "proved"
    verdict, (a, b) = in_process(f"{target}:faulty", "mod-mul", modulus=modulus)
    assert verdict == "refuted" and runpy.run_path(target)["faulty"](a, b) != a * b % modulus


def test_limb_code(in_process, tmp_path):
    options = {"max_bits": 256, "unsigned": True}
    assert in_process(EXAMPLES / "limbs.py:multiply", "int-mul", **options)[0] == "proved"
    (tmp_path / "lost.py").write_text(
        (EXAMPLES / "limbs.py").read_text().replace("= carry", "= carry & ~1")
    )
    assert in_process(tmp_path / "lost.py:multiply", "int-mul", **options)[0] == "refuted"


def test_searches(in_process):
    assert in_process("algorithms.boyer_moore:find_all", "search", max_length=3)[0] == "proved"
    assert in_process("algorithms.kmp:find", "search", max_length=3, first=True)[0] == "proved"
    assert (
        in_process(DATA / "faults/search_boyer_moore_borders.py:fixed", "search", max_length=3)[0]
        == "proved"
    )


@pytest.mark.parametrize(("method", "wanted"), [("rfind", "proved"), ("find", "refuted")])
def test_a_search_by_the_methods_of_strings(in_process, tmp_path, method, wanted):
    (tmp_path / "skip.py").write_text(
        "def f(text, pattern):\n"
        "    found, end = [], len(pattern)\n"
        "    while end <= len(text):\n"
        "        if text[:end].endswith(pattern):\n"
        "            found.append(end - len(pattern))\n"
        f"        end += len(pattern) - 1 - pattern[:-1].{method}(text[end - 1])\n"
        "    return found\n"
    )
    assert in_process(tmp_path / "skip.py:f", "search", max_length=4)[0] == wanted


@pytest.mark.parametrize(("order", "wanted"), [("natural", "proved"), ("bit-reversed", "refuted")])
def test_a_transform_alone(in_process, tmp_path, order, wanted):
    source = (
        EXAMPLES / "ntt.py"
    ).read_text() + "\ndef forward(a):\n    return transform(a, ROOT**2)\n"
    (tmp_path / "forward.py").write_text(source)
    options = {"length": 64, "modulus": 7681, "root": 202**2 % 7681, "order": order}
    assert in_process(tmp_path / "forward.py:forward", "ntt", **options)[0] == wanted


@pytest.mark.parametrize(("line", "wanted"), [("a[:] = y", "proved"), ("a = y", "refuted")])
def test_a_transform_in_place(verdict, tmp_path, line, wanted):
    source = f"def f(a):\n    y = [(a[0] + a[1]) % 17, (a[0] - a[1]) % 17]\n    {line}\n"
    (tmp_path / "place.py").write_text(source)
    options = ["--kind", "ntt", "--length", 2, "--modulus", 17, "--root", 16]
    assert verdict("prove", "place.py:f", *options, cwd=tmp_path)["verdict"] == wanted


@pytest.mark.parametrize(
    ("ending", "wanted"),
    [
        ("while c and c[-1] == 0:\n        c.pop()", "proved"),
        ("while c and c[-1] <= 1:\n        c.pop()", "refuted"),
        ("while len(c) > 1 and c[0] == 0:\n        c.pop()", "refuted"),
        ("c = [0 if x == 1234 else x for x in c]", "refuted"),
    ],
)
def test_a_result_that_is_edited_by_its_values(in_process, tmp_path, monkeypatch, ending, wanted):
    monkeypatch.setattr(solving, "MAX_NODES", 0)  # As for a circuit of real size.
    source = (DATA / "idioms.py").read_text()
    source += f"\ndef f(a, b):\n    c = by_subtraction(a, b)\n    {ending}\n    return c\n"
    (tmp_path / "edited.py").write_text(source)
    assert in_process(tmp_path / "edited.py:f", "poly-mul", length=4, modulus=3329)[0] == wanted


def test_unknown_names_the_line_and_the_construct(verdict, tmp_path):
    (tmp_path / "text.py").write_text("def f(a, b):\n    return int(str(a)) * b % 7\n")
    result = verdict(
        "prove", "text.py:f", "--kind", "mod-mul", "--modulus", 7, "--timeout", 3, cwd=tmp_path
    )
    assert (result["verdict"], result["status"]) == ("unknown", 3)
    assert result["reason"].endswith("text.py, line 2: a call of str on a symbolic integer")
    assert "tests found nothing wrong" in result["notes"][0]


def test_a_stand_in_is_disclosed_and_its_certificate_rechecks(verdict, tmp_path):
    (tmp_path / "text.py").write_text(
        "from verify import assuming\n"
        "def parse(x):\n    return int(str(x))\n"
        "def same(x):\n    return x\n"
        "@assuming(stand_ins={parse: same})\n"
        "def f(a, b):\n    return parse(a) * b\n"
    )
    result = verdict("prove", "text.py:f", "--kind", "int-mul", "--certificates", "c", cwd=tmp_path)
    assert result["verdict"] == "proved" and result["all_sizes"]
    assert result["assumptions"] == ["text.parse acts as text.same does"]
    assert verdict("recheck", "c", "--strict", cwd=tmp_path)["verdict"] == "proved"
