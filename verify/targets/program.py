"""The line protocol of `exec:` targets: a line for each argument, and one line in answer."""

import contextlib
import os
import re
import subprocess

from verify.errors import InputError
from verify.targets.outcome import Misbehaviour
from verify.targets.target import Arguments, Signature, Target, Value, split_words
from verify.workers import describe_exit

_NUMBER = re.compile(rb"[-+]?(?:0[xX][0-9a-fA-F]+|[0-9]+)")
_SPARE_BYTES = 1 << 20


class Program:
    """A running program behind the Python signature of its kind."""

    def __init__(self, target: Target, signature: Signature) -> None:
        self._scalar = signature.scalar
        self._write = hex if target.hexadecimal else str
        command = split_words(target.place, "the command")
        try:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, "PYTHONINTMAXSTRDIGITS": "0"},
            )
        except OSError as error:
            raise InputError(f"cannot run {command[0]}: {error.strerror}") from None

    def __call__(self, arguments: Arguments) -> tuple[Value, bool]:
        requests, answers = self._process.stdin, self._process.stdout
        assert requests is not None and answers is not None
        request = "".join(" ".join(map(self._write, _numbers(one))) + "\n" for one in arguments)
        with contextlib.suppress(OSError):  # If it has ended, there will be no answer.
            requests.write(request.encode())
            requests.flush()
        longest = _SPARE_BYTES + 64 * len(request)
        line = answers.readline(longest)
        if not line:
            raise ProgramEnded(describe_exit(self._process.wait()))
        if len(line) == longest:
            raise Misbehaviour(f"answered with a line of more than {longest} bytes")
        return parse_answer(line, self._scalar), False


class ProgramEnded(Exception):
    """The program exited or crashed without answering."""


def parse_answer(line: bytes, scalar: bool) -> Value:
    words = line.split()
    if not all(map(_NUMBER.fullmatch, words)) or (scalar and len(words) != 1):
        wanted = "one integer" if scalar else "a list of integers"
        shown = line.strip()[:80].decode("utf-8", "replace")
        raise Misbehaviour(f"answered {shown!r}, which is not {wanted}")
    numbers = [int(word, 16 if b"x" in word.lower() else 10) for word in words]
    return numbers[0] if scalar else numbers


def _numbers(argument: int | list[int] | str) -> list[int]:
    if isinstance(argument, str):
        return list(map(ord, argument))
    return [argument] if isinstance(argument, int) else argument
