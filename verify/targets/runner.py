"""Calling a target in a process of its own, whatever it does there."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from verify.errors import InputError
from verify.kernel.results import Source
from verify.kernel.sources import fingerprint
from verify.targets import calls
from verify.targets.compiler import build
from verify.targets.outcome import Outcome
from verify.targets.target import Arguments, Signature, Target
from verify.workers import Worker, WorkerError, WorkerTimeout

LOAD_SECONDS = 120.0

_SLICE_SECONDS = 0.1


class Runner:
    """Builds and loads a target on first use, and loads it again after a crash or a hang."""

    def __init__(self, target: Target, signature: Signature) -> None:
        self.target = target
        self.location: calls.Location | None = None
        self._signature = signature
        self._worker = Worker()
        self._folder = tempfile.TemporaryDirectory(prefix="mulproof-", ignore_cleanup_errors=True)
        self._journal = Path(self._folder.name, "journal")
        self._journal.write_bytes(bytes(4))
        self._library = "" if target.form == "c" else target.place

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._worker.close()
        self._folder.cleanup()

    def start(self) -> None:
        """Have the target loaded, or raise an InputError that says why it cannot be."""
        if self._worker.running:
            return
        try:
            if not self._library:
                folder = Path(self._folder.name)
                built = self._worker.call(build, self.target, folder, timeout=LOAD_SECONDS)
                self._library = str(built)
            setting = self.target, self._signature, self._library, str(self._journal)
            self.location = self._worker.call(calls.load, *setting, timeout=LOAD_SECONDS)
        except WorkerError as error:
            raise InputError(f"cannot load {self.target}: {error}") from None

    def forget(self) -> None:
        """Make the next call the first of a fresh process."""
        self._worker.kill()

    def run(
        self, batch: Sequence[Arguments], timeout: float, alias: bool = True
    ) -> list[tuple[int, Outcome]]:
        """(index, outcome) for as many leading cases as fit a short slice of time.

        If the process is lost, so are the outcomes before that of the case in flight.
        """
        self.start()
        try:
            outcomes = self._worker.call(
                calls.run, batch, _SLICE_SECONDS, alias, timeout=timeout + _SLICE_SECONDS
            )
        except WorkerTimeout:
            last = Outcome("hung", trouble=f"gave no answer in {timeout:g} s")
        except WorkerError as error:
            last = Outcome("died", trouble=f"did not return: {error}")
        else:
            if outcomes[-1].ending == "died":
                self.forget()
            return list(enumerate(outcomes))
        self.forget()
        in_flight = min(int.from_bytes(self._journal.read_bytes()), len(batch) - 1)
        return [(in_flight, last._replace(printed=self._worker.output()[-200:]))]

    def call(self, arguments: Arguments, timeout: float, alias: bool = True) -> Outcome:
        return self.run([arguments], timeout, alias)[0][1]

    def sources(self) -> tuple[Source, ...]:
        """Fingerprints of the files known to hold the target."""
        files = [self.location[0]] if self.location else [self.target.place, *self.target.sources]
        return tuple(fingerprint(file) for file in files if Path(file).is_file())
