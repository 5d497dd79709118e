"""`mulproof run`: each algorithm by name, and its working."""

import random
import string

import flint
import pytest

from verify.cli import invoke
from verify.running import methods, steps


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    files = {"a": "1 2 3", "b": "4\n-5\n6\n", "half": "0.5 0.25", "text": "abaababaab"}
    for name, content in files.items():
        (tmp_path / name).write_text(content)

    def call(line, status=0):
        assert invoke(["run", *line.split()]) == status
        captured = capsys.readouterr()
        return (captured.err if status else captured.out).splitlines()

    return call


@pytest.mark.parametrize("name", methods.MULTIPLY)
def test_every_product(run, name):
    a, b = 3**6000, -(7**3000)
    assert run(f"multiply {a:#x} {b:#x} --hex --algorithm {name}") == [hex(a * b)]
    assert run(f"multiply 0 -5 --algorithm {name}") == ["0"]
    assert run(f"multiply 2^40+1 -2301 --steps --algorithm {name}")[-1] == str(-2301 * (2**40 + 1))


@pytest.mark.parametrize("name", methods.CONVOLVE)
def test_every_convolution(run, name):
    assert run(f"convolve a b --algorithm {name}") == ["4", "3", "8", "-3", "18"]
    assert run(f"convolve a b --modulus 7 --steps --algorithm {name}")[-5:] == list("43144")
    floats = list(map(float, run(f"convolve a half --steps --algorithm {name}")[-4:]))
    assert floats == pytest.approx([0.5, 1.25, 2, 0.75])


@pytest.mark.parametrize("name", methods.SEARCH)
def test_every_search(run, name):
    assert run(f"search aba text --algorithm {name}") == ["0", "3", "5"]
    assert run(f"search aba text --steps --algorithm {name}")[-3:] == ["0", "3", "5"]
    assert run(f"search longer-than-the-text text --algorithm {name}") == []


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("multiply 2301 1095", "split at 2^6: low 61 and 7, high 35 and 17"),
        ("multiply 2301 1095 --algorithm toom3", "interpolated [91, 157, 168, 92, 32]"),
        ("multiply 2301 1095 --algorithm schonhage-strassen", "signed entries [427, 1282, 595, 0]"),
        ("multiply 2301 1095 --algorithm sqrt-split", "so they are multiplied directly."),
        ("convolve a b", "butterflies: even [1, 1] ± twiddled odd [3, 48]"),
        ("convolve a b --algorithm iterative-fft", "bits reversed: [1, 0, 3, 0, 2, 0, 0, 0]"),
        ("convolve a b --algorithm schoolbook", "c1 = 1·(-5) + 2·4 = 3"),
        ("search abab text", "0  abab          letter 4 differs, shift 3"),
        (
            "search abab text --algorithm boyer-moore",
            "d1 {'a': 1, 'b': 0}, and 4 for other letters",
        ),
    ],
)
def test_the_working(run, line, shown):
    assert any(row.endswith(shown) for row in run(f"{line} --steps"))


def test_the_working_names_only_variables_that_the_code_has():
    for function, script in steps._SCRIPTS.items():
        code = function.__code__
        named = {name for line in script for _, name, _, _ in string.Formatter().parse(line)}
        assert named <= {*code.co_varnames, *code.co_cellvars, "result", None}, function


def test_long_operands_from_files(run, tmp_path):
    generator = random.Random(0)
    a, b = (flint.fmpz(generator.getrandbits(400_000)) for _ in "ab")
    (tmp_path / "x").write_text(f"{a}\r\n", "utf-16")
    (tmp_path / "y").write_text(f"-{int(b):#x}")
    assert run("multiply @x @y --output product") == []
    assert (tmp_path / "product").read_text() == f"{-a * b}\n"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("multiply 1", "two operands"),
        ("multiply 1 2 --step", "no such option: --step"),
        ("multiply 1 1.5", "'1.5' is not an integer"),
        ("multiply @a 2", "holds 3 numbers"),
        ("multiply @absent 2", "cannot read absent"),
        ("multiply 1 2 --algorithm quick", "choose from auto"),
        ("multiply 1 2 --algorithm karatsuba --cutoff 1", "at least 3"),
        ("multiply 1 2 --cutoff 9", "takes no --cutoff"),
        ("multiply 2^200 2 --steps", "up to 128 bits"),
        ("convolve a b --modulus 0", "positive"),
        ("convolve a half --modulus 7", "half holds floats"),
        ("convolve a text", "text, line 1"),
        ("convolve voice.wav a", "needs --output"),
    ],
)
def test_bad_input_gets_one_line(run, line, message):
    (error,) = run(line, 2)
    assert message in error


def test_under_an_ascii_locale(mulproof, tmp_path):
    (tmp_path / "text").write_text("été, été", "utf-8")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert mulproof("run", "search", "té", tmp_path / "text", env=ascii_only).stdout == "1\n6\n"
    shown = mulproof("run", "multiply", 2301, 1095, "--steps", env=ascii_only).stdout
    assert shown.startswith("2301 * 1095\n")
