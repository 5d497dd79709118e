"""A kind of function, and the inputs on which it must be right."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from verify.differential.notation import in_prose
from verify.errors import InputError
from verify.targets.target import WORDS, Arguments, Signature, Target, Word

_RESIDUES = ("modulus", "lazy", "input_range", "word")
OPTIONS = {
    "int-mul": ("max_bits", "unsigned", "length", "word"),
    "poly-mul": ("length", "max_length", "max_coefficient", "wrap", *_RESIDUES),
    "ntt": ("length", "root", "wrap", "order", *_RESIDUES),
    "mod-mul": _RESIDUES,
    "search": ("max_length", "first", "letters"),
}
KINDS = tuple(OPTIONS)
CHECKED_KINDS = tuple(kind for kind in KINDS if kind != "ntt")
WRAPS = ("none", "cyclic", "negacyclic")
ORDERS = ("natural", "bit-reversed")
LAST_LETTER = {"ascii": 0x7F, "bytes": 0xFF, "unicode": 0x10FFFF}

MAX_BITS = 1 << 28
MAX_LENGTH = 1 << 22
DEFAULT_BITS = 4096
DEFAULT_LENGTH = 256

_REQUIRED = {"ntt": ("length", "modulus", "root"), "mod-mul": ("modulus",)}
_EXCLUSIVE = (
    ("length", "max_length"),
    ("modulus", "max_coefficient"),
    ("input_range", "max_coefficient"),
)
_CHOICES = {"wrap": WRAPS, "order": ORDERS, "word": WORDS, "letters": tuple(LAST_LETTER)}
_LIMITS = {
    "max_bits": (1, MAX_BITS),
    "length": (1, MAX_LENGTH),
    "max_length": (1, MAX_LENGTH),
    "modulus": (2, None),
    "max_coefficient": (1, None),
    "root": (None, None),
}


@dataclass(frozen=True)
class Domain:
    """Each field is the command-line option of the same name. Bad values raise InputError."""

    kind: str
    max_bits: int | None = None
    unsigned: bool = False
    length: int | None = None
    max_length: int | None = None
    modulus: int | None = None
    max_coefficient: int | None = None
    wrap: str = "none"
    root: int | None = None
    order: str = "natural"
    lazy: bool = False
    input_range: tuple[int, int] | None = None
    first: bool = False
    letters: str = "unicode"
    word: str | None = None

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"--kind must be one of {', '.join(KINDS)}, not {self.kind!r}")
        if self.kind == "ntt" and self.wrap == "none":
            object.__setattr__(self, "wrap", "cyclic")
        self._validate_options()
        self._validate_values()
        if self.kind == "ntt":
            self._validate_root()

    @property
    def options(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        return {
            field.name: getattr(self, field.name)
            for field in dataclasses.fields(self)[1:]
            if getattr(self, field.name) != field.default
        }

    @cached_property
    def bounds(self) -> tuple[int, int] | None:
        """The least and greatest operand or coefficient; None for all integers."""
        if self.input_range:
            return self.input_range
        if self.modulus:
            return 0, self.modulus - 1
        if self.max_coefficient:
            return -self.max_coefficient, self.max_coefficient
        if self.max_bits:
            greatest = (1 << self.max_bits) - 1
            return 0 if self.unsigned else -greatest, greatest
        return None

    @property
    def longest(self) -> int | None:
        return self.length or self.max_length

    @property
    def signature(self) -> Signature:
        scalar = self.kind in ("int-mul", "mod-mul") or self.first
        word = Word.named(self.word) if self.word else None
        limbs = self.length if self.kind == "int-mul" else None
        return Signature(self.kind, scalar, word, self.wrap != "none", limbs)

    @cached_property
    def block(self) -> int:
        """How many coefficients a transform leaves together: 1 unless it is incomplete."""
        assert self.length and self.modulus and self.root is not None
        twos = (self.length & -self.length).bit_length()
        blocks = (1 << k for k in reversed(range(twos)))
        return next((block for block in blocks if self._closes(self.length // block)), 1)

    def fitted(self, target: Target) -> Self:
        """With what the form of the target implies filled in."""
        if not target.native:
            if self.word or (self.kind == "int-mul" and self.length):
                option = "--word" if self.word else "--length with int-mul"
                raise InputError(f"{option} applies only to a C function")
            return self
        if self.kind == "search":
            letters = "bytes" if self.letters == "unicode" else self.letters
            return dataclasses.replace(self, letters=letters)
        if self.kind == "int-mul":
            word = self.word or "uint64"
            width = self.length and self.length * Word.named(word).bits
            if width and (self.max_bits or 0) > width:
                raise InputError(f"--max-bits {self.max_bits} does not fit {self.length} limbs")
            bits = self.max_bits or width
            return dataclasses.replace(self, word=word, unsigned=True, max_bits=bits)
        if not self.word:
            raise InputError(f"a C {self.kind} needs --word, its integer type, such as int16")
        if self.kind == "poly-mul" and not self.length:
            raise InputError("a C poly-mul needs --length, the length of its arrays")
        if self.bounds is None:
            raise InputError("a C poly-mul needs --modulus, --max-coefficient or --input-range")
        return self

    def sized(self) -> Self:
        """With the hunt's default for a size that was not given."""
        if self.kind == "int-mul" and not self.max_bits:
            return dataclasses.replace(self, max_bits=DEFAULT_BITS)
        if self.kind in ("poly-mul", "search") and not self.longest:
            return dataclasses.replace(self, max_length=DEFAULT_LENGTH)
        return self

    def contains(self, arguments: Arguments) -> bool:
        if len(arguments) != (1 if self.kind == "ntt" else 2):
            return False
        if self.kind in ("int-mul", "mod-mul"):
            return self._holds(list(arguments))
        shape = str if self.kind == "search" else list
        if not all(type(argument) is shape for argument in arguments):
            return False
        lengths = set(map(len, arguments))
        if min(lengths) < (self.length or 1) or max(lengths) > (self.longest or MAX_LENGTH):
            return False
        if self.kind == "search":
            return ord(max("".join(arguments))) <= LAST_LETTER[self.letters]
        return (self.wrap == "none" or len(lengths) == 1) and all(map(self._holds, arguments))

    def describe(self) -> str:
        """What is computed, and on which inputs, in plain words."""
        size = f"length {self.length}" if self.length else f"lengths up to {self.max_length}"
        if self.kind == "int-mul":
            sign = "unsigned" if self.unsigned else "signed"
            return f"products of {sign} integers of up to {self.max_bits} bits"
        if self.kind == "search":
            which = "the first match" if self.first else "all matches"
            return f"{which}, for texts and patterns of {size} ({self.letters} letters)"
        ring = f" mod {in_prose(self.modulus)}" if self.modulus else ""
        ring += " (any congruent result)" if self.lazy else ""
        values = f"in [{', '.join(map(in_prose, self.bounds))}]" if self.bounds else "of any size"
        if self.kind == "mod-mul":
            return f"products{ring} of integers {values}"
        if self.kind == "poly-mul":
            wrap = "full" if self.wrap == "none" else self.wrap
            return f"{wrap} products{ring} of {size}, with coefficients {values}"
        blocks = f", in blocks of {self.block}" if self.block > 1 else ""
        return (
            f"{self.wrap} transforms{ring} of {size} with root {in_prose(self.root or 0)}, "
            f"in {self.order} order{blocks}, with coefficients {values}"
        )

    def _holds(self, values: list[Any]) -> bool:
        if set(map(type, values)) != {int}:
            return False
        if self.bounds is None:
            return not self.unsigned or min(values) >= 0
        return bool(self.bounds[0] <= min(values) and max(values) <= self.bounds[1])

    def _closes(self, exponent: int) -> bool:
        assert self.modulus and self.root is not None
        one = self.modulus - 1 if self.wrap == "negacyclic" else 1
        return pow(self.root, exponent, self.modulus) == one

    def _validate_options(self) -> None:
        given = self.options
        for name in given:
            if name not in OPTIONS[self.kind]:
                raise InputError(f"{_flag(name)} does not apply to --kind {self.kind}")
        for name in _REQUIRED.get(self.kind, ()):
            if name not in given:
                raise InputError(f"--kind {self.kind} needs {_flag(name)}")
        for one, other in _EXCLUSIVE:
            if one in given and other in given:
                raise InputError(f"give {_flag(one)} or {_flag(other)}, not both")
        if self.lazy and not self.modulus:
            raise InputError("--lazy needs --modulus")

    def _validate_values(self) -> None:
        for name, value in self.options.items():
            if name in _CHOICES and value not in _CHOICES[name]:
                choices = ", ".join(_CHOICES[name])
                raise InputError(f"{_flag(name)} must be one of {choices}, not {value!r}")
            if name in _LIMITS:
                least, greatest = _LIMITS[name]
                if type(value) is not int:
                    raise InputError(f"{_flag(name)} must be an integer, not {value!r}")
                if least is not None and value < least:
                    raise InputError(f"{_flag(name)} must be at least {least}")
                if greatest is not None and value > greatest:
                    raise InputError(f"{_flag(name)} is past the limit of {greatest}")
        if self.bounds is None or self.kind == "int-mul":
            return
        low, high = self.bounds
        if low > high:
            raise InputError("--input-range must be LOW..HIGH with LOW at most HIGH")
        if (self.longest or 1) * max(-low, high).bit_length() > MAX_BITS:
            raise InputError(f"the length times the width is past the limit of {MAX_BITS} bits")
        word = Word.named(self.word) if self.word else None
        if word and not word.low <= low <= high <= word.high:
            raise InputError(f"inputs {in_prose(low)}..{in_prose(high)} do not fit {self.word}")

    def _validate_root(self) -> None:
        assert self.length
        size = self.length // self.block
        if not self._closes(size) or (size == 1 and self.length > 1):
            order = 2 * self.length if self.wrap == "negacyclic" else self.length
            raise InputError(
                f"--root is no root for a {self.wrap} transform of length {self.length}, which "
                f"needs order {order}; `mulproof ntt` finds one"
            )
        if self.order == "bit-reversed" and size & (size - 1):
            raise InputError("--order bit-reversed needs a length that is a power of two")


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
