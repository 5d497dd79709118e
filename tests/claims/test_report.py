"""`mulproof report` and `explain`, on claims that pass, fail, crash and hang."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

from verify.cli import COMMANDS

UNRULY = """
import os
from verify import Claim, agrees, expect, implies, integers, prove

(a,) = integers("a")

def double(a):
    return 0 if a == 7 else a + a

def twice(a):
    return 2 * a

def forever():
    open("pid", "w").write(str(os.getpid()))
    while True:
        pass

def claim(name, kind, check):
    globals()[name] = Claim(f"my.{name}", name)
    getattr(globals()[name], kind)("scope")(check)

claim("hangs", "proof", forever)
claim("raises", "proof", lambda: 1 // 0)
claim("dies", "proof", lambda: os._exit(9))
claim("vacuous", "proof", lambda: prove(implies((a > 0) & (a < 0), a == 5)))
claim("empty", "proof", lambda: [])
claim("idle", "test", lambda: print("noise"))
claim("seven", "proof", lambda: agrees(double, twice, a))
claim("fine", "test", lambda: expect(twice, (2,), 4))
"""


def test_each_unruly_claim_is_reported_and_the_others_still_run(mulproof, tmp_path):
    (tmp_path / "mine.py").write_text(UNRULY)
    done = mulproof("report", "--theorems", "mine.py", "--timeout", 5, "--json", "-", cwd=tmp_path)
    results = json.loads(done.stdout)["results"]
    assert [result["verdict"] for result in results] == [
        *("unknown", "error", "error", "unknown", "unknown", "error", "refuted", "tested")
    ]
    assert "time limit" in results[0]["reason"]
    assert results[6]["counterexample"]["arguments"] == "(7,)"
    assert done.returncode == 1


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_ctrl_c_leaves_no_process_and_no_file(tmp_path):
    (tmp_path / "mine.py").write_text(UNRULY)
    words = "report", "my.hangs", "--theorems", "mine.py", "--json", "out.json"
    process = subprocess.Popen([sys.executable, "-m", "verify", *words], cwd=tmp_path)
    while not (tmp_path / "pid").exists() or not (tmp_path / "pid").read_text():
        assert process.poll() is None
        time.sleep(0.05)
    process.send_signal(signal.SIGTERM)
    assert process.wait() == 130
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)
    assert not list(tmp_path.glob("*.json")) and not list(tmp_path.glob(".*.tmp"))


def test_the_order_does_not_depend_on_the_jobs(mulproof):
    runs = [mulproof("report", "roots", "--jobs", jobs).stdout.splitlines()[:-1] for jobs in (1, 3)]
    assert runs[0] == runs[1]
    assert max(map(len, runs[0])) <= 80


def test_an_ascii_locale_gets_ascii(mulproof):
    done = mulproof("explain", "fft.correct", env={"LC_ALL": "C", "PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0 and done.stdout.isascii() and "def fft(" in done.stdout
    assert "\x1b" not in done.stdout


def test_a_misspelt_claim_names_the_nearest(refusal):
    assert "nearest is fft.inversion" in refusal("report", "fft.inverson")


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_and_loads_nothing_heavy(command):
    program = (
        f"import sys; from verify.cli import invoke; invoke([{command!r}, '--help'])\n"
        "assert not {'sympy', 'z3', 'numpy', 'hypothesis', 'pydantic'} & set(sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    assert "Example" in done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 80


@pytest.mark.parametrize("command", ["explain", "toom 2"])
def test_a_closed_pipe_is_no_refutation(command):
    reader, writer = os.pipe()
    os.close(reader)
    words = [sys.executable, "-m", "verify", *command.split()]
    done = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize("line", ["def (", "0 <= integers('x')[0] < 5"])
def test_a_mistake_in_a_theorem_file_names_its_line(refusal, tmp_path, line):
    (tmp_path / "mine.py").write_text(f"from verify import *\n{line}\n")
    assert "(mine.py, line 2)" in refusal("report", "--theorems", tmp_path / "mine.py")


ASSUMING = """
from verify import Claim, agrees, integers, lemma

def helper(a):
    return a + 1

def same(a):
    return a

@lemma
def assumed():
    return agrees(lambda a: helper(a), same, *integers("a"), stand_ins={helper: same}).proof

claim = Claim("my.claim", "It adds nothing.")
claim.proof("first")(assumed)
claim.proof("second")(assumed)
"""


def test_a_shared_lemma_keeps_its_assumption(mulproof, tmp_path):
    (tmp_path / "mine.py").write_text(ASSUMING)
    done = mulproof("report", "--theorems", "mine.py", "--jobs", 1, "--json", "-", cwd=tmp_path)
    results = json.loads(done.stdout)["results"]
    assert [r["assumptions"] for r in results] == [["mine.helper acts as same does"]] * 2


def test_a_trace_outside_any_proof_is_refused(refusal, tmp_path):
    (tmp_path / "mine.py").write_text(ASSUMING + "assumed()\n")
    assert "on import" in refusal("report", "--theorems", tmp_path / "mine.py")
