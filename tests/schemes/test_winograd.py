import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
import sympy
import wincnn

from verify.schemes import verdicts, winograd
from verify.schemes.points import parse_points
from verify.schemes.rings import Z


@pytest.mark.parametrize(
    ("m", "r", "points"),
    [(2, 3, "0,1,-1"), (4, 3, "0,1,-1,2,-2"), (6, 3, "0,1,-1,2,-2,1/2,-1/2"), (3, 2, "2,-3/2,0")],
)
def test_the_matrices_are_wincnns(m, r, points):
    ours = winograd.derive(m, r, parse_points(points + ",inf", Z))
    theirs = wincnn.cookToomFilter(tuple(map(sympy.Rational, points.split(","))), m, r)[:3]
    assert [sympy.Matrix(matrix.strings()) for matrix in ours.matrices.values()] == list(theirs)
    assert verdicts.proved("", "", [winograd.filters([ours])]).ok
    wrong = replace(ours, g=winograd.derive(m, r, ours.points[::-1]).g)
    assert not verdicts.proved("", "", [winograd.filters([ours, wrong])]).ok


@pytest.mark.parametrize(("m", "usual"), [(4, "0,±1,±2,inf"), (6, "0,±1,±2,±3,inf")])
def test_the_default_points_err_less_than_the_usual(m, usual):
    chosen, plain = (
        winograd.measured_error([winograd.derive(m, 3, points)] * 2, "float32")
        for points in (winograd.default_points(m, 3), parse_points(usual, Z))
    )
    assert 0 < chosen < plain


def test_a_rectangular_tile_in_numpy(mulproof):
    exec(mulproof("winograd", "4x2", "3x5", "--format", "numpy").stdout, x := {})
    g, d = (np.random.default_rng(0).normal(size=shape) for shape in ((3, 5), (6, 6)))
    products = (x["G_rows"] @ g @ x["G_columns"].T) * (x["BT_rows"] @ d @ x["BT_columns"].T)
    direct = [[(g * d[i : i + 3, j : j + 5]).sum() for j in range(2)] for i in range(4)]
    assert np.allclose(x["AT_rows"] @ products @ x["AT_columns"].T, direct)


@pytest.mark.parametrize(
    ("form", "command"),
    [("c", "gcc -c -Wall -Werror"), ("rust", "rustc --crate-type=lib -D warnings")],
)
@pytest.mark.parametrize("words", ["winograd 4x2 3x5", "ntt --modulus 2^64-2^32+1 --size 64"])
def test_the_tables_compile(mulproof, tmp_path, form, command, words):
    if not shutil.which(command.split()[0]):
        pytest.skip("it needs the compiler")
    file = tmp_path / f"table.{form.replace('ust', 's')}"
    assert mulproof(*words.split(), "--format", form, "--output", file).returncode == 0
    assert subprocess.run([*command.split(), file], cwd=tmp_path).returncode == 0


def test_bad_input(refusal):
    assert "is repeated" in refusal("winograd", 2, 3, "--points", "0,1,1")
    assert "needs 4 points, not 2" in refusal("winograd", 2, 3, "--points", "0,1")
    assert "the limits are" in refusal("winograd", 100, 3)
