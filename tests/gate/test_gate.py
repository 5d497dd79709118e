"""`mulproof gate`, the pytest helper, the hook and the action, on the example project."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from verify.testing import assert_proved, assert_tested

ROOT = Path(__file__).parents[2]


@pytest.fixture
def project(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples/project", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    return tmp_path


def edit(file, old, new):
    Path(file).write_text(Path(file).read_text().replace(old, new))


def test_the_projects_own_tests_pass(project):
    assert subprocess.run([sys.executable, "-m", "pytest", "-q"]).returncode == 0


def test_the_hook_passes(project):
    (hook,) = yaml.safe_load(Path(".pre-commit-config.yaml").read_text())["repos"][0]["hooks"]
    (published,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    assert hook["entry"] == published["entry"]
    assert subprocess.run(hook["entry"].split()).returncode == 0


@pytest.mark.skipif(not shutil.which("bash"), reason="it needs bash")
def test_the_action_annotates_a_failure_and_writes_the_summary(project):
    edit("kernels.py", "- low[i] - high[i]", "- low[i]")
    step = yaml.safe_load((ROOT / "action.yml").read_text())["runs"]["steps"][-1]
    env = {**os.environ, "SHARD": "1/1", "GITHUB_ACTIONS": "true", "GITHUB_STEP_SUMMARY": "summary"}
    done = subprocess.run(["bash", "-c", step["run"]], env=env, capture_output=True, text=True)
    assert done.returncode == 1 and ",file=kernels.py,line=4::" in done.stdout
    assert "1 refuted" in Path("summary").read_text()


def test_a_stale_table_fails_until_it_is_updated(project, mulproof):
    fresh = Path("toom4.c").read_text()
    edit("toom4.c", ">> 3", ">> 2")
    done = mulproof("gate", "--only", "table")
    assert done.returncode == 1 and "stale" in done.stdout
    assert mulproof("gate", "--only", "table", "--update").returncode == 0
    assert Path("toom4.c").read_text() == fresh


def test_the_shards_make_up_the_list(project, mulproof):
    shards = [
        json.loads(mulproof("gate", "--shard", f"{i}/2", "--json", "-").stdout) for i in (1, 2)
    ]
    first, second = ({result["id"] for result in shard["results"]} for shard in shards)
    assert first and second and not first & second and len(first | second) == 3


def test_a_test_does_not_meet_a_demand_for_a_proof(tmp_path, mulproof):
    (tmp_path / "mulproof.toml").write_text(
        '[[claims]]\nselect = "example.kmp"\nrequire = "proved"\n'
    )
    done = mulproof("gate", cwd=tmp_path)
    assert done.returncode == 1 and "tested but must be proved" in done.stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("max-length", "max-lenght", "unknown key 'max-lenght'; did you mean max-length?"),
        ("mulproof.prove", "mulproof.proof", "did you mean prove?"),
        ("length = 16", 'length = "many"', "length"),
        ("schema = 1", "schema = 2", "schema"),
        ("schema = 1", "schema = ", "line 5"),
        ("tool.mulproof", "tool.other", "mulproof.toml"),
    ],
)
def test_a_mistake_in_the_configuration_is_named(project, refusal, old, new, message):
    edit("pyproject.toml", old, new)
    assert message in refusal("gate")


def test_the_helpers_fail_with_a_counterexample(project):
    with pytest.raises(AssertionError, match="call: "):
        assert_tested(lambda a, b: a * b % 2**64, "int-mul", max_bits=40, unsigned=True)
    edit("kernels.py", "range(n - 1)", "range(n - 2)")
    with pytest.raises(AssertionError, match="refuted"):
        assert_proved("kernels.py:karatsuba", "poly-mul", length=2)
