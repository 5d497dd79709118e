"""What users stored with an earlier release still opens. Never edit a sample: add a folder."""

import json
import shutil
from pathlib import Path

import pytest


@pytest.fixture(params=sorted((Path(__file__).parent / "formats").iterdir()), ids=lambda p: p.name)
def stored(request, tmp_path):
    shutil.copytree(request.param, tmp_path, dirs_exist_ok=True)
    shutil.copytree(tmp_path / "failures", tmp_path / ".mulproof/failures")
    return tmp_path


def test_the_configuration_its_tables_and_its_saved_failure(stored, mulproof):
    done = mulproof("gate", cwd=stored)
    assert done.returncode == 0 and "saved from an earlier run" in done.stdout


def test_the_certificates(stored, mulproof):
    done = mulproof("recheck", "certificates", "--strict", cwd=stored)
    assert done.returncode == 0 and "3 proved" in done.stdout


def test_a_report_keeps_its_keys_and_their_values(stored, mulproof):
    old = json.loads((stored / "report.json").read_text(encoding="utf-8"))
    new = json.loads(
        mulproof("report", "--theorems", "theorem.py", "--json", "-", cwd=stored).stdout
    )
    assert old.keys() <= new.keys()
    for key, value in old["results"][0].items():
        assert key == "seconds" or new["results"][0][key] == value
