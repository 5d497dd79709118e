"""Calling C functions, with guard bytes round every buffer. Call this only in a Worker."""

import ctypes
import struct
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from verify.errors import InputError
from verify.targets.compiler import ENTRY
from verify.targets.outcome import Misbehaviour
from verify.targets.target import Arguments, Signature, Target, Value, Word

_GUARD = b"\xa5" * 256
_ALIGNMENT = 64  # Enough for aligned vector loads.
_POSITION = Word(8 * ctypes.sizeof(ctypes.c_size_t), signed=False)


class _Buffer:
    def __init__(self, name: str, content: bytes) -> None:
        self.name, self.content = name, content
        padded = _GUARD + content + _GUARD
        self._memory = ctypes.create_string_buffer(len(padded) + _ALIGNMENT)
        self._start = -(-ctypes.addressof(self._memory) // _ALIGNMENT) * _ALIGNMENT
        ctypes.memmove(self._start, padded, len(padded))
        self.address = self._start + len(_GUARD)
        self.pointer = ctypes.c_void_p(self.address)

    @classmethod
    def output(cls, size: int) -> "_Buffer":
        """Filled with junk, which shows up code that counts on zeros."""
        return cls("the result", _GUARD[:1] * size)

    def read(self) -> bytes:
        padded = ctypes.string_at(self._start, len(self.content) + 2 * len(_GUARD))
        if not padded.startswith(_GUARD):
            raise Misbehaviour(f"wrote before the start of {self.name}")
        if not padded.endswith(_GUARD):
            raise Misbehaviour(f"wrote past the end of {self.name}")
        return padded[len(_GUARD) : -len(_GUARD)]


class NativeFunction:
    """A C function behind the Python signature of its kind."""

    def __init__(self, target: Target, signature: Signature, library: str) -> None:
        self._function = _find(target, library)
        self._signature = signature
        self._word = signature.word or _POSITION
        self._changed = False

    def __call__(self, arguments: Arguments) -> tuple[Value, bool]:
        """The result, and whether the arguments were changed."""
        self._changed = False
        value: Value
        match self._signature.kind:
            case "int-mul":
                value = self._int_mul(*arguments)
            case "poly-mul":
                value = self._poly_mul(*arguments)
            case "ntt":
                value = self._ntt(*arguments)
            case "mod-mul":
                value = self._mod_mul(*arguments)
            case _:
                value = self._search(*arguments)
        return value, self._changed

    def _int_mul(self, a: int, b: int) -> int:
        bits = self._word.bits
        a, b = (a, b) if self._limbs(a) >= self._limbs(b) else (b, a)  # As `mpn_mul` requires.
        m, n = self._limbs(a), self._limbs(b)
        u, v = _operands(
            a.to_bytes(m * bits // 8, "little"), b.to_bytes(n * bits // 8, "little"), a is b
        )
        r = _Buffer.output((m + n) * bits // 8)
        self._function(r.pointer, u.pointer, ctypes.c_ssize_t(m), v.pointer, ctypes.c_ssize_t(n))
        self._inspect(u, v)
        return int.from_bytes(r.read(), "little")

    def _limbs(self, value: int) -> int:
        return self._signature.limbs or max(1, -(-value.bit_length() // self._word.bits))

    def _poly_mul(self, a: list[int], b: list[int]) -> list[int]:
        u, v = _operands(_pack(a, self._word), _pack(b, self._word), a is b)
        wraps = self._signature.wraps
        r = _Buffer.output(len(u.content) * (1 if wraps else 2))  # Many write a zero at r[2n - 1].
        self._function(r.pointer, u.pointer, v.pointer)
        self._inspect(u, v)
        return _unpack(r.read(), self._word)[: len(a) if wraps else 2 * len(a) - 1]

    def _ntt(self, a: list[int]) -> list[int]:
        u = _Buffer("the array", _pack(a, self._word))
        self._function(u.pointer)
        return _unpack(u.read(), self._word)

    def _mod_mul(self, a: int, b: int) -> int:
        word = getattr(ctypes, f"c_{'' if self._word.signed else 'u'}int{self._word.bits}")
        self._function.restype = word
        return int(self._function(word(a), word(b)))

    def _search(self, text: str, pattern: str) -> Value:
        u, v = _operands(text.encode("latin-1"), pattern.encode("latin-1"), text is pattern)
        inputs = u.pointer, ctypes.c_size_t(len(text)), v.pointer, ctypes.c_size_t(len(pattern))
        if self._signature.scalar:
            self._function.restype = ctypes.c_void_p
            address: int | None = self._function(*inputs)
            self._inspect(u, v)
            return -1 if address is None else address - u.address
        r = _Buffer.output(len(text) * _POSITION.bits // 8)
        self._function.restype = ctypes.c_size_t
        count = self._function(r.pointer, *inputs)
        self._inspect(u, v)
        if count > len(text):
            raise Misbehaviour(f"counted {count} matches in {len(text)} letters")
        return _unpack(r.read(), _POSITION)[:count]

    def _inspect(self, u: _Buffer, v: _Buffer) -> None:
        self._changed = (u.read(), v.read()) != (u.content, v.content)


def flush_c_streams() -> None:
    if _LIBC is not None:
        _LIBC.fflush(None)


def _open_libc() -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(None)
    except (OSError, TypeError):  # Windows has no such handle.
        return None


_LIBC = _open_libc()


def _find(target: Target, library: str) -> Any:
    try:
        handle = ctypes.CDLL(str(Path(library).resolve()) if Path(library).exists() else library)
    except OSError as error:
        cause = str(error).removeprefix(f"{library}: ")
        hint = "; add the file that defines it with --source" if target.form == "c" else ""
        raise InputError(f"cannot load {target.place}: {cause}{hint}") from None
    if target.form == "c":
        return ctypes.CFUNCTYPE(None)(ctypes.c_void_p.in_dll(handle, ENTRY).value or 0)
    try:
        return handle[target.name]
    except AttributeError:
        raise InputError(
            f"{target.place} exports no {target.name}; a header may rename it, so see `nm -D`"
        ) from None


def _operands(a: bytes, b: bytes, aliased: bool) -> tuple[_Buffer, _Buffer]:
    first = _Buffer("an argument", a)
    return first, first if aliased else _Buffer("an argument", b)


def _layout(word: Word, count: int) -> str:
    code = {8: "b", 16: "h", 32: "i", 64: "q"}[word.bits]
    return f"={count}{code if word.signed else code.upper()}"


def _pack(values: Sequence[int], word: Word) -> bytes:
    return struct.pack(_layout(word, len(values)), *values)


def _unpack(data: bytes, word: Word) -> list[int]:
    return list(struct.unpack(_layout(word, 8 * len(data) // word.bits), data))
