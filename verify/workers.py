"""The one way to run work in another process, under a time limit that really stops it.

A worker is a fresh interpreter, so nothing depends on `fork`. Calls and answers are pickled over
its pipes. What the work prints goes to a file, never into the pipes or onto our own output.
"""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any, Self, TypeVar

from verify.errors import InputError

T = TypeVar("T")

_HOME = str(Path(__file__).resolve().parent.parent)
_START = f"import sys; sys.path.insert(0, {_HOME!a}); from verify.workers import serve; serve()"
_START_SECONDS = 120.0
_OUTPUT_TAIL = 2000
# Each query makes and frees a solver. Left alone, glibc hands its pages back every time.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(1 << 27), "MALLOC_MMAP_THRESHOLD_": str(1 << 25)}


class WorkerError(Exception):
    """The work raised an exception, or its process died."""


class WorkerTimeout(WorkerError):
    """The work did not end in time, and its process was killed."""


class Worker:
    """A process that runs one call at a time. It restarts, empty, after a crash or a timeout."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._output: IO[bytes] | None = None
        self._answers: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def running(self) -> bool:
        return self._process is not None

    def call(self, function: Callable[..., T], *arguments: object, timeout: float | None) -> T:
        """Run a module-level function there. An InputError that it raises is raised here."""
        process = self._process or self._start()
        assert process.stdin is not None
        with contextlib.suppress(OSError):  # A dead process is reported by `_receive`.
            process.stdin.write(pickle.dumps((function, arguments)))
            process.stdin.flush()
        value: T = self._receive(process, timeout)
        return value

    def output(self) -> str:
        """The end of what the latest process printed."""
        if self._output is None:
            return ""
        self._output.seek(max(0, self._output.seek(0, os.SEEK_END) - _OUTPUT_TAIL))
        return self._output.read().decode("utf-8", "replace")

    def kill(self) -> None:
        """Stop the process and all that it started."""
        process, self._process = self._process, None
        if process is not None:
            _kill_tree(process.pid)
            process.wait()
            with contextlib.suppress(OSError):
                assert process.stdin is not None
                process.stdin.close()

    def close(self) -> None:
        self.kill()
        output, self._output = self._output, None
        if output is not None:
            output.close()

    def _start(self) -> subprocess.Popen[bytes]:
        self.close()
        self._output = tempfile.TemporaryFile("a+b")  # noqa: SIM115 - `close` closes it
        self._answers = queue.SimpleQueue()
        self._process = process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            env={**_KEEP_MEMORY, **os.environ, "PYTHONHASHSEED": "0", "PYTHONUTF8": "1"},
            start_new_session=True,
        )
        threading.Thread(target=_relay, args=(process.stdout, self._answers), daemon=True).start()
        self._receive(process, _START_SECONDS)
        return process

    def _receive(self, process: subprocess.Popen[bytes], timeout: float | None) -> Any:
        try:
            kind, value = self._answers.get(timeout=timeout)
        except queue.Empty:
            self.kill()
            raise WorkerTimeout(f"stopped at the time limit of {timeout:g} s") from None
        if kind == "value":
            return value
        if kind == "input":
            raise InputError(value)
        if kind == "error":
            raise WorkerError(value)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(1)
        self.kill()
        raise WorkerError(describe_exit(process.returncode))


def run_all(
    calls: Sequence[tuple[Callable[..., T], tuple[object, ...], float | None]], jobs: int
) -> Iterator[tuple[int, T | WorkerError | InputError, float]]:
    """Run (function, arguments, timeout) calls; yield (index, outcome, seconds) as each ends."""
    waiting = list(enumerate(calls))[::-1]
    done: queue.SimpleQueue[tuple[int, T | WorkerError | InputError, float]] = queue.SimpleQueue()

    def drain(worker: Worker) -> None:
        with worker, contextlib.suppress(IndexError):
            while True:
                index, (function, arguments, timeout) = waiting.pop()
                start = time.perf_counter()
                outcome: T | WorkerError | InputError
                try:
                    outcome = worker.call(function, *arguments, timeout=timeout)
                except (WorkerError, InputError) as error:
                    outcome = error
                except Exception as error:  # Every call must be answered, or the caller hangs.
                    outcome = WorkerError(describe_exception(error))
                done.put((index, outcome, time.perf_counter() - start))

    workers = [Worker() for _ in range(min(jobs, len(calls)))]
    try:
        for worker in workers:
            threading.Thread(target=drain, args=(worker,), daemon=True).start()
        for _ in calls:
            yield done.get()
    finally:
        waiting.clear()
        for worker in workers:
            worker.kill()


def describe_exit(status: int) -> str:
    if status >= 0:
        return f"the process exited with status {status}"
    return f"the process was killed: {signal.strsignal(-status) or f'signal {-status}'}"


def describe_exception(error: BaseException) -> str:
    """One line: what was raised, and where: in the user's code, if it passed through any."""
    if isinstance(error, SyntaxError) and error.lineno:
        return f"{error.msg} ({Path(error.filename or '').name}, line {error.lineno})"
    frames = list(traceback.extract_tb(error.__traceback__))
    ours = Path(__file__).parent
    frames = [frame for frame in frames if not Path(frame.filename).is_relative_to(ours)] or frames
    place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return " ".join(traceback.format_exception_only(error)[-1].split())[:500] + place


def serve() -> None:
    """The worker's side: answer calls until the parent goes away."""
    calls, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.set_int_max_str_digits(0)
    threading.Thread(target=_die_with, args=(os.getppid(),), daemon=True).start()
    answer = pickle.dumps(("value", None))
    while True:
        answers.write(answer)
        answers.flush()
        if not calls.peek(1):
            _kill_tree(os.getpid())
        try:
            function, arguments = pickle.load(calls)
            answer = pickle.dumps(("value", function(*arguments)))
        except InputError as error:
            answer = pickle.dumps(("input", str(error)))
        except BaseException as error:
            answer = pickle.dumps(("error", describe_exception(error)))
        with contextlib.suppress(Exception):
            sys.stdout.flush()


def _relay(pipe: IO[bytes], answers: queue.SimpleQueue[tuple[str, Any]]) -> None:
    with pipe, contextlib.suppress(Exception):
        while True:
            answers.put(pickle.load(pipe))
    answers.put(("died", None))


def _die_with(parent: int) -> None:
    """A parent that is killed outright cannot stop its workers, so they watch for it."""
    while os.getppid() == parent:
        time.sleep(0.25)
    _kill_tree(os.getpid())


def _kill_tree(pid: int) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
    else:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)
