"""A folder of certificates: saving it, and checking it again without the provers."""

import hashlib
import json
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from verify.errors import InputError
from verify.files import MEBIBYTE, read_text, write_file
from verify.kernel import certificates
from verify.kernel.errors import Rejected
from verify.kernel.judge import judge
from verify.kernel.proofs import Checker
from verify.kernel.results import Result, Source, Verdict
from verify.kernel.sources import fingerprint
from verify.provers.smt import cvc5_solver, has_cvc5

MANIFEST = "manifest.json"
SUFFIX = ".certificate.json"
MAX_BYTES = 256 * MEBIBYTE
_NAME = re.compile(r"[\w.-]+" + re.escape(SUFFIX), re.ASCII)


def save(folder: Path, results: Sequence[Result]) -> None:
    """Add the results' certificates. One for the same claim and scope is replaced."""
    listed = read_manifest(folder) if (folder / MANIFEST).exists() else {}
    for result in results:
        if result.certificate is not None:
            name = _file_name(result)
            write_file(folder / name, result.certificate)
            listed[name] = _digest(result.certificate)
    manifest = {"schema": certificates.SCHEMA, "certificates": dict(sorted(listed.items()))}
    write_file(folder / MANIFEST, json.dumps(manifest, indent=2) + "\n")


def _file_name(result: Result) -> str:
    stem = re.sub(r"[^\w.-]+", "_", result.id, flags=re.ASCII).strip("._")[-80:]
    return f"{stem}-{_digest(f'{result.id} {result.subject} {result.scope}')[:8]}{SUFFIX}"


def read_manifest(folder: Path) -> dict[str, str]:
    """The digest of each certificate, by file name."""
    path = folder / MANIFEST
    try:
        manifest = json.loads(read_text(path, 16 * MEBIBYTE))
        schema, listed = manifest["schema"], dict(manifest["certificates"].items())
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise InputError(f"{path} is not a manifest of certificates") from None
    if schema != certificates.SCHEMA:
        raise InputError(f"{path} has schema {schema!r}; this release reads {certificates.SCHEMA}")
    if strange := [name for name in listed if not _NAME.fullmatch(name)]:
        raise InputError(f"{path} lists {strange[0]!r}, which is no certificate's name")
    return listed


def contents(folder: Path) -> dict[str, str | None]:
    """Every certificate that is listed or present, with its listed digest."""
    found = {path.name: None for path in sorted(folder.glob("*" + SUFFIX))}
    everything: dict[str, str | None] = {**found, **read_manifest(folder)}
    if not everything:
        raise InputError(f"there are no certificates in {folder}")
    return dict(sorted(everything.items()))


@dataclass(frozen=True)
class Rechecked:
    """`proved`: confirmed. `unknown`: intact, but the solver's steps are unconfirmed. `refuted`:
    the certificate fails, which says nothing of the claim itself."""

    name: str
    result: Result


def recheck(folder: Path, name: str, digest: str | None, solver_seconds: float) -> Rechecked:
    """Check one certificate, giving cvc5 `solver_seconds` for each query."""
    claim = name.removesuffix(SUFFIX).rsplit("-", 1)[0]
    draft = Result(claim, Verdict.UNKNOWN, Verdict.PROVED, "model", name, "certificate")
    undecided: list[str] = []

    def second_opinion(script: str) -> str:
        answer = cvc5_solver(script, solver_seconds) if has_cvc5() and not undecided else "unknown"
        if answer == "unknown":
            undecided.append(script)  # The other steps are still checked, but nothing is proved.
        return "sat" if answer == "sat" else "unsat"

    try:
        text = read_text(folder / name, MAX_BYTES)
        if digest is None:
            raise Rejected("the manifest does not list it")
        if _digest(text) != digest:
            raise Rejected("it was altered or cut after it was saved")
        claimed, theorems = certificates.load(text)
        if _file_name(claimed) != name:
            raise Rejected("it holds another claim or scope than the one that it is named for")
        draft = claimed
        for source in draft.sources:
            _require_unchanged(source)
        result = judge(draft, theorems, Checker(second_opinion))
    except (Rejected, InputError) as failure:
        return Rechecked(name, replace(draft, verdict=Verdict.REFUTED, reason=f"{name}: {failure}"))
    if undecided:
        missing = "cvc5 is not installed: `pip install cvc5` adds it"
        why = "cvc5 could not confirm a step in time" if has_cvc5() else missing
        return Rechecked(name, replace(draft, reason=f"intact, but {why}"))
    method = "kernel and cvc5" if result.backing == "solver" else "kernel"
    return Rechecked(name, replace(result, method=method))


def _require_unchanged(source: Source) -> None:
    """A module is also looked for on this installation's path, without importing it."""
    stem = source.module.replace(".", "/")
    endings = (".py", "/__init__.py") if stem else ()
    places = [Path(source.path), *(Path(root, stem + e) for root in sys.path for e in endings)]
    try:
        found = next((fingerprint(place) for place in places if place.is_file()), None)
    except OSError as error:
        raise Rejected(f"cannot read its source {source.path:.200}: {error.strerror}") from None
    if found is None:
        raise Rejected(f"its source {source.path} is missing: run this where it was proved")
    if found.sha256 != source.sha256:
        raise Rejected(f"it is for another version of {source.path}")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "backslashreplace")).hexdigest()
