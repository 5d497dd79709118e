"""Reading a sequence of assignments such as `w3 = (w3 - w1) / 3`. Nothing in it is ever run."""

import re
from typing import NamedTuple, NoReturn, TypeAlias

from verify.errors import InputError
from verify.schemes.gf2x import Gf2x
from verify.schemes.programs import Step, positive_first
from verify.schemes.rings import Ring, is_shift

MAX_STEPS = 10_000
MAX_DEPTH = 50
MAX_BITS = 1 << 14  # Of a constant, and of all the constants that one value passes through.

_SPELLINGS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "←": "=", "÷": "/"})
# `//` divides when it stands between an operand and a constant; elsewhere it opens a comment.
_COMMENT = re.compile(
    r"/\*(?s:.*?)(?:\*/|\Z)|#.*|(?:^|(?<=;))[ \t]*+//.*|//(?!=|[ \t]*+(?:[-+0-9(]|x\b)).*", re.M
)
_DIVISION_BY_NAME = re.compile(r"//\s*[A-Za-z_]{1,2}\[?[0-9]+\]?\s*(?:$|[-+*/);])")
_TOKEN = re.compile(
    r"0[xX][0-9a-fA-F]+|[0-9]+(?:[uU]?[lL]{0,2}(?!\w))?|[A-Za-z_]\w*(?:\[[0-9]+\])?"
    r"|:=|<-|\*\*|(?:<<|>>|//|[-+*/^])=?|\S",
    re.ASCII,
)
_NAME = re.compile(r"[A-Za-z_]\w*(?:\[[0-9]+\])?", re.ASCII)
_DECLARATION = re.compile(r"const|let|mut|int|long|unsigned|u?int[0-9]+_t")

_Sum: TypeAlias = list[tuple[int, str]]
_Value: TypeAlias = int | _Sum


class Line(NamedTuple):
    """Where a step was written."""

    number: int
    text: str


def parse_sequence(text: str, ring: Ring, source: str) -> list[tuple[Step, Line]]:
    """The steps. A nested expression becomes several, whose inner names start with `%`."""
    steps: list[tuple[Step, Line]] = []
    bits: dict[str, int] = {}
    for number, line in enumerate(
        _without_comments(text.translate(_SPELLINGS), source).split("\n"), 1
    ):
        for statement in " ".join(line.split()).split(";"):
            if statement := statement.strip():
                parser = _Parser(statement, ring, f"{source}, line {number}", len(steps))
                for step in parser.assignment():
                    sizes = (bits.get(name, 0) + c.bit_length() - 1 for c, name in step.terms)
                    bits[step.target] = max(sizes, default=0) + step.divisor.bit_length() - 1
                    parser.limit(bits[step.target])
                    steps.append((step, Line(number, statement)))
    return steps


def _without_comments(text: str, source: str) -> str:
    """The lines stay where they were."""

    def blank(comment: re.Match[str]) -> str:
        start, problem = comment.start(), ""
        if comment[0].startswith("/*") and not comment[0][2:].endswith("*/"):
            problem = "this /* is never closed"
        elif (
            _DIVISION_BY_NAME.match(comment[0])
            and text[text.rfind("\n", 0, start) + 1 : start].strip()[-1:] not in ";"
        ):
            problem = "is this // a comment? Write # for one; a divisor must be a constant"
        if problem:
            raise InputError(f"{source}, line {text.count(chr(10), 0, start) + 1}: {problem}")
        return "\n" * comment[0].count("\n") or " "

    return _COMMENT.sub(blank, text)


def _width(declared: list[str]) -> int | None:
    """The bits of the C type that these words name, if they name one."""
    if exact := re.search("[0-9]+", " ".join(declared)):
        return int(exact[0][:9])
    return 64 if "long" in declared else 32 if {"int", "unsigned"} & set(declared) else None


def plain_name(name: str) -> str:
    """`w[3]` is `w3`."""
    return name.replace("[", "").replace("]", "")


class _Parser:
    """Recursive descent, with the precedence that C and Python share."""

    def __init__(self, statement: str, ring: Ring, place: str, earlier_steps: int) -> None:
        self.ring, self.place, self.earlier_steps = ring, place, earlier_steps
        self.steps: list[Step] = []
        self.depth = 0
        if len(statement) > 10 * MAX_STEPS:
            self.fail(f"the statement is over the limit of {10 * MAX_STEPS} characters")
        self.tokens: list[str] = ["", *reversed(_TOKEN.findall(statement))]

    def fail(self, problem: str) -> NoReturn:
        raise InputError(f"{self.place}: {problem}")

    def unexpected(self, wanted: str) -> NoReturn:
        found = ascii(self.tokens[-1][:20]) if self.tokens[-1] else "the end of the statement"
        self.fail(f"expected {wanted}, found {found}")

    def limit(self, bits: int) -> None:
        if bits > MAX_BITS:
            self.fail(f"the constants are over the limit of {MAX_BITS} bits")

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def assignment(self) -> list[Step]:
        declared = []
        while _DECLARATION.fullmatch(self.tokens[-1]):
            declared.append(self.tokens.pop())
        width = _width(declared)
        if width is not None and self.ring.modulus and (self.ring.modulus - 1) >> width:
            self.fail(f"a word of {width} bits is too narrow for {self.ring}")
        if not _NAME.fullmatch(self.tokens[-1]):
            self.unexpected("an assignment such as w3 = (w3 - w1) / 3")
        target = plain_name(self.tokens.pop())
        if self.ring.kind == "gf2x" and target == "x":
            self.fail("x is the variable of GF(2)[x], and cannot be assigned")
        if update := self.take("+=", "-=", "*=", "/=", "//=", "<<=", ">>=", "^="):
            rest = self.tokens[1:] if update in ("<<=", ">>=") else [")", *self.tokens[1:], "("]
            self.tokens = ["", *rest, update[:-1], target]
        elif not self.take("=", ":=", "<-"):
            self.unexpected(f"= after {target[:20]}")
        value = self.linear(self.expression())
        if self.tokens[-1]:
            self.unexpected("an operator")
        if self.steps and value == [(1, self.steps[-1].target)]:
            self.steps[-1] = self.steps[-1]._replace(target=target)
        else:
            self.emit(value, target=target)
        return self.steps

    def expression(self) -> _Value:
        value = self.shifted()
        while self.ring.kind == "gf2x" and self.take("^"):
            value = self.add(value, self.shifted())
        return value

    def shifted(self) -> _Value:
        value = self.sum()
        while operator := self.take("<<", ">>"):
            power = 1 << self.exponent()
            if self.tokens[-1] in ("+", "-", "*", "/", "//"):
                self.fail(f"{self.tokens[-1]} binds tighter than {operator}: bracket the shift")
            self.check_rounding(operator, power)
            power = Gf2x(power) if self.ring.kind == "gf2x" else power
            value = self.multiply(value, power) if operator == "<<" else self.divide(value, power)
        return value

    def sum(self) -> _Value:
        value = self.product()
        while operator := self.take("+", "-"):
            value = self.add(value, self.multiply(self.product(), -1 if operator == "-" else 1))
        return value

    def product(self) -> _Value:
        value = self.factor()
        while operator := self.take("*", "/", "//"):
            self.check_rounding(operator, other := self.factor())
            value = (self.multiply if operator == "*" else self.divide)(value, other)
        return value

    def check_rounding(self, operator: str, divisor: _Value) -> None:
        """Where `/` multiplies by an inverse, `//` and `>>` would do something else."""
        shifts = self.ring.kind == "lanes" and isinstance(divisor, int) and is_shift(divisor)
        if operator in ("//", ">>") and self.ring.kind not in ("z", "gf2x") and not shifts:
            self.fail(
                f"{operator} is no division in {self.ring}: write / to multiply by the inverse"
            )

    def factor(self) -> _Value:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            self.fail(f"the expression is over the limit of {MAX_DEPTH} levels")
        if sign := self.take("+", "-"):
            value = self.multiply(self.factor(), -1 if sign == "-" else 1)
        elif isinstance(value := self.atom(), int) and self.take("^", "**"):
            base, value = value, self.ring.constant(1)
            for _ in range(self.exponent()):
                value = self.multiply(value, base)
        self.depth -= 1
        return value

    def atom(self) -> _Value:
        token = self.tokens[-1]
        if self.take("("):
            value = self.expression()
            if not self.take(")"):
                self.unexpected("an operator or )")
            return value
        if self.ring.kind == "gf2x" and self.take("x"):
            return Gf2x(2)
        if _NAME.fullmatch(token):
            return [(self.ring.constant(1), plain_name(self.tokens.pop()))]
        number = self.number()
        if self.ring.kind == "gf2x" and number > 1:
            self.fail(f"write a constant of GF(2)[x] as a polynomial such as x+1, not {token[:20]}")
        return self.ring.constant(number)

    def number(self) -> int:
        if not "0" <= self.tokens[-1][:1] <= "9":
            self.unexpected("a name or an integer")
        digits = self.tokens.pop().lower().rstrip("ul")
        self.limit(4 * len(digits))
        if re.match("0[0-9]", digits):
            self.fail(f"{digits[:20]} is octal in C: write it without the leading zero")
        return int(digits, 16 if "x" in digits else 10)

    def exponent(self) -> int:
        self.limit(exponent := self.number())
        return exponent

    def linear(self, value: _Value) -> _Sum:
        if isinstance(value, int) and value:
            self.fail("a constant cannot be added or assigned: a step must be linear")
        return [] if isinstance(value, int) else value

    def add(self, x: _Value, y: _Value) -> _Value:
        if isinstance(x, int) and isinstance(y, int):
            return x + y
        return self.linear(x) + self.linear(y)

    def multiply(self, x: _Value, y: _Value) -> _Value:
        factor, other = (x, y) if isinstance(x, int) else (y, x)
        if not isinstance(factor, int):
            self.fail("two values cannot be multiplied: a step must be linear")
        if isinstance(other, int):
            self.limit(factor.bit_length() + other.bit_length())
            return factor * other
        if len(other) > 1 and abs(factor) != 1:
            other = self.emit(other)
        return [(factor * coefficient, name) for coefficient, name in other]

    def divide(self, value: _Value, divisor: _Value) -> _Value:
        if not isinstance(divisor, int) or not divisor:
            self.fail("a divisor must be a constant other than 0")
        if not isinstance(value, int):
            return self.emit([(-c if divisor < 0 else c, n) for c, n in value], abs(divisor))
        if value % divisor:
            self.fail("a constant cannot be a fraction: write 3*w / 2 for 3/2 * w")
        return value // divisor

    def emit(self, terms: _Sum, divisor: int = 1, target: str = "") -> _Sum:
        count = self.earlier_steps + len(self.steps)
        if count >= MAX_STEPS:
            self.fail(f"the sequence is over the limit of {MAX_STEPS} steps")
        self.steps.append(Step(target or f"%{count}", positive_first(terms), divisor))
        return [(self.ring.constant(1), self.steps[-1].target)]
