"""Failures kept from earlier runs, in one JSON file for each target and kind."""

import hashlib
import json
from pathlib import Path
from typing import Any

from verify.differential.domain import Domain
from verify.errors import InputError
from verify.files import MEBIBYTE, read_text, write_file
from verify.targets.target import Arguments, Target

DEFAULT_FOLDER = Path(".mulproof/failures")
SCHEMA = 1

_MAX_KEPT = 8
_MAX_BYTES = 256 * MEBIBYTE


class SavedFailures:
    def __init__(self, folder: Path, target: Target, domain: Domain) -> None:
        self._header = {"schema": SCHEMA, "target": str(target), "kind": domain.kind}
        digest = hashlib.sha256(ascii((str(target), domain.kind)).encode()).hexdigest()
        self.path = folder / f"{digest[:16]}.json"

    def load(self) -> list[Arguments]:
        """The latest first."""
        return read_failures(self.path) if self.path.is_file() else []

    def add(self, arguments: Arguments) -> None:
        kept = [arguments, *(old for old in self.load() if old != arguments)][:_MAX_KEPT]
        failures = [list(map(_encode, one)) for one in kept]
        write_file(self.path, json.dumps({**self._header, "failures": failures}) + "\n")


def read_failures(path: Path) -> list[Arguments]:
    try:
        document = json.loads(read_text(path, _MAX_BYTES))
        if document["schema"] != SCHEMA:
            raise InputError(f"{path} is from another version of mulproof; delete it")
        return [tuple(map(_decode, one)) for one in document["failures"]]
    except (ValueError, TypeError, KeyError, RecursionError):
        raise InputError(f"{path} is not a file of saved failures; delete it") from None


def _encode(argument: int | list[int] | str) -> object:
    if isinstance(argument, str):
        return {"text": argument}
    return hex(argument) if isinstance(argument, int) else list(map(hex, argument))


def _decode(stored: Any) -> object:
    if isinstance(stored, dict):
        return stored["text"]
    return [int(entry, 16) for entry in stored] if isinstance(stored, list) else int(stored, 16)
