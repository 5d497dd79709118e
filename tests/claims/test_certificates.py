import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.claims import certificates
from verify.cli import invoke
from verify.kernel.certificates import load
from verify.kernel.errors import Rejected
from verify.kernel.evaluation import Assignment, evaluate
from verify.kernel.judge import judge
from verify.kernel.proofs import Checker
from verify.kernel.terms import variables

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certified")
    shutil.copy(ROOT / "examples/theorem.py", folder)
    command = [sys.executable, "-m", "verify", "report", "--certificates", "proofs"]
    for words in (["--theorems", "theorem.py"], ["roots.halving"]):
        subprocess.run([*command, *words], cwd=folder, check=True, capture_output=True)
    return folder


@pytest.fixture
def saved(original, tmp_path, monkeypatch):
    shutil.copytree(original, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return next(Path("proofs").glob("gauss*"))


def test_intact_certificates_are_confirmed(saved, capsys):
    assert invoke(["recheck", "proofs", "--strict", "--json", "-"]) == 0
    methods = [result["method"] for result in json.loads(capsys.readouterr().out)["results"]]
    assert methods == ["kernel", "kernel and cvc5"]


def relist(path):
    manifest = json.loads(Path("proofs/manifest.json").read_text())
    manifest["certificates"][path.name] = certificates._digest(path.read_text())
    Path("proofs/manifest.json").write_text(json.dumps(manifest))


def forge(path):
    """Another operation deep in the statement, with a manifest to match."""
    document = json.loads(path.read_text())
    next(row for row in document["terms"] if row[0] == "add")[0] = "sub"
    shown = document["theorems"][0]["statement"]
    document["theorems"][0]["statement"] = shown.replace("add(a, b)", "sub(a, b)")
    path.write_text(json.dumps(document))
    relist(path)


def cut(path):
    path.write_text(path.read_text()[:-40])
    relist(path)


def swap(path):
    shutil.copy(next(Path("proofs").glob("roots*")), path)
    relist(path)


def misplace(path):
    path.write_text(path.read_text().replace("theorem.py", "a" * 5000))
    relist(path)


DAMAGE = {
    "another claim or scope": swap,
    "its source aaa": misplace,
    "altered or cut": lambda path: path.write_text(path.read_text().replace("every", "any")),
    "well-formed": cut,
    "different polynomials": forge,
    "cannot read": Path.unlink,
    "another version of theorem.py": lambda _: Path("theorem.py").write_text("# other\n"),
    "does not list": lambda path: shutil.copy(path, "proofs/extra.certificate.json"),
}


@pytest.mark.parametrize("reason", DAMAGE)
def test_damage_fails(saved, capsys, reason):
    DAMAGE[reason](saved)
    assert invoke(["recheck", "proofs", "--json", "-"]) == 1
    assert reason in capsys.readouterr().out


def test_without_cvc5_solver_steps_are_unconfirmed(saved, monkeypatch):
    monkeypatch.setattr(certificates, "has_cvc5", lambda: False)
    listed = certificates.contents(Path("proofs"))
    algebraic, solved = (
        certificates.recheck(Path("proofs"), *entry, 1).result for entry in listed.items()
    )
    assert algebraic.verdict == "proved"
    assert solved.verdict == "unknown"
    assert solved.reason == "intact, but cvc5 is not installed: `pip install cvc5` adds it"


def test_algebra_is_rechecked_by_the_standard_library_alone(saved):
    program = (
        "from verify.kernel import certificates, judge, proofs\n"
        f"draft, theorems = certificates.load(open({str(saved)!r}).read())\n"
        "print(judge.judge(draft, theorems, proofs.Checker(None)).verdict)"
    )
    done = subprocess.run(
        [sys.executable, "-S", "-c", program], env={"PYTHONPATH": str(ROOT)}, capture_output=True
    )
    assert done.stdout.strip() == b"proved"


@pytest.mark.parametrize(
    ("line", "name"), [("from pkg.wide import Q", "Q"), ("import pkg.wide", "pkg.wide.Q")]
)
def test_a_changed_constant_in_another_file_fails(mulproof, tmp_path, line, name):
    (tmp_path / "pkg").mkdir()
    (tmp_path / "pkg/__init__.py").write_text("")
    (tmp_path / "pkg/wide.py").write_text("from .narrow import Q\n")
    (tmp_path / "pkg/narrow.py").write_text("Q = 251\n")
    (tmp_path / "m.py").write_text(f"{line}\ndef f(a, b):\n    return a * b % {name}\n")
    options = "--kind", "mod-mul", "--modulus", 251, "--certificates", "c"
    assert mulproof("prove", "m.py:f", *options, cwd=tmp_path).returncode == 0
    assert mulproof("recheck", "c", cwd=tmp_path).returncode == 0
    (tmp_path / "pkg/narrow.py").write_text("Q = 250\n")
    done = mulproof("recheck", "c", cwd=tmp_path)
    assert done.returncode == 1 and "pkg/narrow.py" in done.stdout


SAMPLE = next((ROOT / "tests/formats/1/certificates").glob("gauss*")).read_text(encoding="utf-8")
VALUES = [match.span() for match in re.finditer(r'"[^"]*"(?!:)|\d+|true|false', SAMPLE)]


@settings(max_examples=300)
@given(st.sampled_from(VALUES), st.sampled_from(["0", "7", "-1", "1.5", "null", "[]", '"add"']))
def test_an_edited_certificate_is_rejected_or_still_true(span, value):
    try:
        draft, theorems = load(SAMPLE[: span[0]] + value + SAMPLE[span[1] :])
        judge(draft, theorems, Checker(lambda script: "unknown"))
    except Rejected:
        return
    for theorem in theorems:
        names = variables(theorem.proof.statement)
        values = Assignment({name: 3**k for k, name in enumerate(names, 5)})
        assert evaluate(theorem.proof.statement, values)
