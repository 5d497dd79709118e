"""Fingerprints that tie a result to the source that it is about."""

import hashlib
from pathlib import Path

from verify.kernel.results import Source


def fingerprint(path: str | Path, module: str = "") -> Source:
    """Hash a file. A path inside the current directory is kept relative, so that it can move."""
    file = Path(path).resolve()
    digest = hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
    if file.is_relative_to(Path.cwd()):
        file = file.relative_to(Path.cwd())
    return Source(file.as_posix(), digest, module)
