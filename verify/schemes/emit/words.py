"""How a scheme's steps are done in machine words, which is much the same in Python, C and Rust."""

import math
from dataclasses import dataclass
from typing import Literal

from verify.errors import InputError
from verify.schemes.analysis import all_forms, peak, span
from verify.schemes.programs import Step
from verify.schemes.rings import is_shift, split_twos
from verify.schemes.toom import Scheme

Language = Literal["python", "c", "rust"]
LARGEST_WORD = (1 << 63) - 1
_FEWEST_BITS = 4


def input_bound(scheme: Scheme) -> int:
    """Over Z, the largest size of a coefficient for which no int64 overflows."""
    sides = zip((scheme.evaluate_a, scheme.evaluate_b), scheme.split, strict=True)
    (first, u), (second, v) = (peak(program, [1] * length) for program, length in sides)
    back, _ = peak(scheme.interpolate, [x * y for x, y in zip(u, v, strict=True)])
    if back > LARGEST_WORD >> 2 * _FEWEST_BITS:  # Then what cancels must be counted on.
        back = max(
            span(form, scheme.stages[2].counts).magnitude
            for form in all_forms(scheme.interpolate, scheme.stages[2].inputs)
        )
    bound = min(math.isqrt(LARGEST_WORD // back), LARGEST_WORD // max(first, second))
    if not bound:
        raise InputError("this scheme overflows 64-bit words on any input; use --format python")
    return bound


def input_bits(scheme: Scheme) -> int:
    """Over GF(2)[x], the longest coefficient for which all stays within 64 bits."""
    back = scheme.stages[2]
    growth = max(c.bit_length() for form in all_forms(back.program, back.inputs) for c in form)
    if growth > 63:
        raise InputError("this scheme overflows 64-bit words on any input; use --format python")
    return (66 - growth) // 2


@dataclass(frozen=True)
class Words:
    scheme: Scheme
    language: Language

    def __post_init__(self) -> None:
        ring = self.scheme.ring
        if self.language != "python" and ring.kind == "q":
            raise InputError(
                "C and Rust have no exact rationals; use --ring z, which divides exactly"
            )
        if self.language != "python" and ring.modulus > (
            1 << 64 if ring.kind == "lanes" else 1 << 63
        ):
            raise InputError(f"{ring} does not fit 64-bit words; use --format python")

    @property
    def stored(self) -> int:
        """The bits of a word in memory."""
        modulus = self.scheme.ring.modulus
        return next(bits for bits in (8, 16, 32, 64) if (modulus or 1 << 64) <= 1 << bits)

    @property
    def working(self) -> int:
        """The bits of a word in a register. Modulo M it holds two products."""
        ring = self.scheme.ring
        if ring.kind == "mod":
            return 64 if ring.modulus <= 1 << 31 else 128
        return max(32, self.stored)

    def contract(self) -> str:
        ring, unbounded = self.scheme.ring, self.language == "python"
        if ring.kind == "z" and not unbounded:
            return (
                f"Coefficients must be at most {input_bound(self.scheme)} in size. "
                "Then no word overflows, and each division is exact."
            )
        if ring.kind == "gf2x":
            limit = "" if unbounded else f" Coefficients must be below 2^{input_bits(self.scheme)}."
            return f"Bit i of a word is the coefficient of x^i. Each division is exact.{limit}"
        if ring.kind == "lanes":
            right = ring.bits - self.scheme.bits_lost
            return (
                f"Coefficients must be below 2^{ring.bits}. Results are reduced modulo 2^{right}."
            )
        if ring.kind == "mod":
            return f"Coefficients must lie in [0, {ring.modulus}), and so do the results."
        return {
            "z": "Coefficients are any integers. Each division is exact.",
            "q": "Coefficients are integers or fractions.",
        }[ring.kind]

    def number(self, value: int) -> str:
        return f"{value}u" if self.language == "c" and self.scheme.ring.kind != "z" else str(value)

    def product(self, x: str, y: str) -> str:
        ring = self.scheme.ring
        if ring.kind == "gf2x":
            return f"carryless({x}, {y})"
        if ring.kind == "lanes":
            return self._masked(self._wrapping(x, "*", y))
        return f"{x} * {y} % {self.number(ring.modulus)}" if ring.modulus else f"{x} * {y}"

    def result(self, name: str) -> str:
        ring, lost = self.scheme.ring, self.scheme.ring.kind == "lanes" and self.scheme.bits_lost
        return f"{name} & {self._hex((ring.modulus >> lost) - 1)}" if lost else name

    def expression(self, step: Step) -> str:
        kind = self.scheme.ring.kind
        if step.divisor == 1 and [c for c, _ in step.terms] == [1]:
            return step.terms[0][1]
        if kind in ("z", "q"):
            over = "//" if (self.language, kind) == ("python", "z") else "/"
            return step.expression(" * ", over)
        return {"mod": self._modulo, "lanes": self._in_lanes, "gf2x": self._binary}[kind](step)

    def _modulo(self, step: Step) -> str:
        modulus = self.scheme.ring.modulus
        q, parts = self.number(modulus), []
        for c, name in step.terms:
            term = name if c > 0 else f"({q} - {name})"
            parts.append(term if abs(c) == 1 else f"{self.number(abs(c) % modulus)} * {term}")
        total = (
            f"({' + '.join(parts)}) % {q}" if parts[1:] else f"{parts[0]} % {q}" if parts else "0"
        )
        factor = self.scheme.ring.division(step.divisor)[1]
        return total if factor == 1 else f"{total} * {self.number(factor)} % {q}"

    def _in_lanes(self, step: Step) -> str:
        ring, total = self.scheme.ring, ""
        for c, name in step.terms:
            term = (
                name
                if abs(c) == 1
                else self._wrapping(name, "*", self.number(abs(c) % ring.modulus))
            )
            zero = f"0u{self.working}" if self.language == "rust" else self.number(0)
            total = (
                self._wrapping(total or zero, "+" if c > 0 else "-", term)
                if total or c < 0
                else term
            )
        places, factor = ring.division(step.divisor)
        total = self._masked(total or "0")
        if places:
            total = f"{_operand(total)} >> {places}"
        return (
            total
            if factor == 1
            else self._masked(self._wrapping(_operand(total), "*", self.number(factor)))
        )

    def _wrapping(self, x: str, sign: str, y: str) -> str:
        if self.language != "rust":
            return f"{x} {sign} {y}"
        return f"{x}.wrapping_{ {'+': 'add', '-': 'sub', '*': 'mul'}[sign] }({y})"

    def _masked(self, total: str) -> str:
        ring = self.scheme.ring
        if self.language != "python" and ring.bits == self.working:
            return total
        return f"{_operand(total)} & {self._hex(ring.modulus - 1)}"

    def _hex(self, value: int) -> str:
        return hex(value) + "u" * (self.language == "c")

    def _binary(self, step: Step) -> str:
        def scaled(c: int, name: str) -> str:
            if is_shift(c):
                return name if c == 1 else f"({name} << {c.bit_length() - 1})"
            return f"carryless({name}, {self._hex(int(c))})"

        parts = [scaled(c, name) for c, name in step.terms]
        total = (
            " ^ ".join(parts)
            if parts[1:]
            else parts[0].removeprefix("(").removesuffix(")" * parts[0].startswith("("))
            if parts
            else "0"
        )
        places, odd = split_twos(step.divisor)
        total = f"{_operand(total)} >> {places}" if places else total
        return total if odd == 1 else f"quotient({total}, {self._hex(int(odd))})"


def _operand(text: str) -> str:
    """In brackets, unless it is a name or a chain of calls."""
    depth = 0
    for letter in text:
        depth += (letter == "(") - (letter == ")")
        if letter == " " and not depth:
            return f"({text})"
    return text
