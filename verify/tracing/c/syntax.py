"""Instructions, types and constants, from the text that LLVM prints.

LLVM itself parses, upgrades and verifies the user's IR, so the text here has one spelling. It is
read because llvmlite does not expose flags, source lines or the parts of a constant.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from verify.kernel.circuits import Untraceable

Place: TypeAlias = tuple[str, int]

BINARY = ("add", "sub", "mul", "udiv", "sdiv", "urem", "srem", "shl", "lshr", "ashr")
BITWISE = ("and", "or", "xor")
CASTS = ("trunc", "zext", "sext", "bitcast", "ptrtoint", "ptrtoaddr")

_TOKEN = re.compile(r'[c%@]?"[^"]*"|[%@!#]?[-\w.$]+|[^\s,]')
_FLAGS = {"nsw", "nuw", "exact", "disjoint", "nneg", "samesign", "inbounds", "nusw", "volatile"}
# Attributes that the interpreter checks, and those that change no value.
_PROMISES = {"align", "dereferenceable", "nonnull", "range", "noalias", "byval"}
_HARMLESS = {
    *("noundef", "signext", "zeroext", "inreg", "immarg", "returned", "sret", "elementtype"),
    *("nocapture", "captures", "readonly", "readnone", "writeonly", "writable", "nofree"),
    *("dead_on_unwind", "dead_on_return", "initializes", "allocptr", "allocalign"),
    *("dereferenceable_or_null", "fastcc", "dso_local", "internal", "private", "hidden"),
    *("protected", "weak", "weak_odr", "linkonce_odr", "available_externally", "dllexport"),
}
_PASSING = {"signext", "zeroext", "inreg", "fastcc"}  # Caller and callee must agree on these.
_OTHER_TYPES = {"void", "half", "bfloat", "float", "double", "fp128", "x86_fp80", "ppc_fp128"}


class Type(NamedTuple):
    text: str  # With every named structure written out.
    bits: int = 0  # Of an integer.
    parts: tuple[Type, ...] = ()  # The fields of a structure, or the entry type of an array.
    length: int | None = None  # Of an array.


POINTER, VOID = Type("ptr"), Type("void")


@dataclass(frozen=True)
class Address:
    """A global, moved by steps of `getelementptr`."""

    name: str
    steps: tuple[tuple[Type, tuple[int, ...]], ...] = ()


# A register's name, or a constant: None is `undef` or `poison`; 0 also stands for all zeros.
Atom: TypeAlias = "str | int | Address | tuple[Atom, ...] | None"


class Tag(NamedTuple):
    """The C type of an access, and the structure that it goes through, if any."""

    scalar: str
    structure: str = ""
    members: frozenset[str] = frozenset()  # That structure, and every type inside it.

    def __str__(self) -> str:
        return f"{self.scalar} in {self.structure}" if self.structure else self.scalar

    def may_alias(self, other: Tag) -> bool:
        nested = self.structure in other.members or other.structure in self.members
        return self.scalar == other.scalar and (nested or not self.structure or not other.structure)


class Operand(NamedTuple):
    type: Type
    atom: Atom
    promises: tuple[tuple[str, tuple[int, ...] | Type], ...] = ()
    convention: str = ""  # How it is passed: extended, in a register, or as a copy on the stack.


@dataclass
class Instruction:
    op: str
    result: str = ""
    type: Type = VOID  # Of the result; for `alloca` and `getelementptr`, of the object.
    operands: list[Operand] = field(default_factory=list)
    flags: frozenset[str] = frozenset()
    labels: list[str] = field(default_factory=list)
    detail: str = ""  # A predicate, a call's convention, an `asm`, or what a check rules out.
    numbers: tuple[int, ...] = ()  # An alignment, or the path into an aggregate.
    tag: Tag | None = None  # The C type of an access, for the aliasing rules.
    place: Place = ("", 0)


class Reader:
    """The tokens of one line, without its commas."""

    def __init__(self, line: str, structures: Mapping[str, str]) -> None:
        self._tokens = ["", *reversed(_TOKEN.findall(line))]
        self._structures = structures
        self.convention = ""  # Among the attributes that were read last.

    @property
    def ahead(self) -> str:
        return self._tokens[-1]

    def take(self) -> str:
        if not self.ahead:
            raise Untraceable("a form of instruction that is not modelled")
        return self._tokens.pop()

    def accept(self, token: str) -> bool:
        return self.ahead == token and bool(self.take())

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self._unexpected()

    def number(self) -> int:
        if not self.ahead.removeprefix("-").isdigit():
            raise self._unexpected()
        return int(self.take())

    def _unexpected(self) -> Untraceable:
        return Untraceable(f"`{self.ahead or 'this form of instruction'}` is not modelled")

    def type(self) -> Type:
        if self.ahead in self._structures:
            return Reader(self._structures[self.take()], self._structures).type()
        if self.accept("["):
            length = self.number()
            self.expect("x")
            entry = self.type()
            self.expect("]")
            return Type(f"[{length} x {entry.text}]", parts=(entry,), length=length)
        packed = self.accept("<")
        if self.accept("{"):
            parts = []
            while not self.accept("}"):
                parts.append(self.type())
            text = f"{{{', '.join(part.text for part in parts)}}}"
            return Type(f"<{text}>" if packed and self.accept(">") else text, parts=tuple(parts))
        if packed:
            raise Untraceable("vector types are not modelled")
        if re.fullmatch(r"i\d+", self.ahead):
            return Type(self.ahead, bits=int(self.take()[1:]))
        if self.ahead == "ptr" or self.ahead in _OTHER_TYPES:
            return Type(self.take())
        raise self._unexpected()

    def atom(self, of: Type) -> Atom:
        if self.ahead.startswith("%"):
            return self.take()
        if self.ahead.startswith("@"):
            return Address(self.take())
        if self.accept("undef") or self.accept("poison"):
            return None
        if self.accept("zeroinitializer") or self.accept("null") or self.accept("false"):
            return 0
        if self.accept("true"):
            return 1
        if self.accept("getelementptr"):
            return self._address()
        if self.ahead.startswith('c"'):
            return tuple(unquote(self.take()[1:]))
        if of.parts:
            packed = self.accept("<")
            self.take()
            parts = tuple(self.operand().atom for _ in range(of.length or len(of.parts)))
            for _ in range(1 + packed):
                self.take()
            return parts
        if of.text in _OTHER_TYPES:
            raise Untraceable("floating point is not modelled")
        return self.number() % (1 << of.bits)

    def _address(self) -> Address:
        self.flags()
        self.expect("(")
        of, base, indices = self.type(), self.operand().atom, []
        while not self.accept(")"):
            self.type()
            indices.append(self.number())
        if not isinstance(base, Address):
            raise Untraceable("an address made from an integer is not modelled")
        return Address(base.name, (*base.steps, (of, tuple(indices))))

    def operand(self) -> Operand:
        of = self.type()
        promises = self.promises()
        return Operand(of, self.atom(of), promises, self.convention)

    def flags(self) -> frozenset[str]:
        flags = set()
        while self.ahead in _FLAGS:
            flags.add(self.take())
        return frozenset(flags)

    def promises(self) -> tuple[tuple[str, tuple[int, ...] | Type], ...]:
        promises: list[tuple[str, tuple[int, ...] | Type]] = []
        self.convention = ""
        while self.ahead in _PROMISES or self.ahead in _HARMLESS:
            name = self.take()
            if name in _PASSING:
                self.convention += f"{name} "
            if name == "align":
                promises.append((name, (self.number(),)))
            elif name == "byval":
                self.expect("(")
                promises.append((name, of := self.type()))
                self.convention += f"byval({of.text}) "
                self.expect(")")
            else:
                numbers = [int(word) for word in self.group() if word.lstrip("-").isdigit()]
                if name in _PROMISES:
                    promises.append((name, tuple(numbers)))
        return tuple(promises)

    def group(self) -> list[str]:
        """Pass over the tokens in parentheses, if any come next."""
        tokens: list[str] = []
        while self.ahead == "(" or tokens.count("(") > tokens.count(")"):
            tokens.append(self.take())
        return tokens

    def arguments(self) -> list[Operand]:
        self.expect("(")
        operands = []
        while not self.accept(")"):
            operands.append(self.operand())
        return operands

    def label(self) -> str:
        self.expect("label")
        return self.take()


def unquote(token: str) -> bytes:
    return re.sub(
        rb"\\(\\|\w\w)",
        lambda match: match[1] if match[1] == b"\\" else bytes([int(match[1], 16)]),
        token[1:-1].encode(),
    )


def plain(name: str) -> str:
    """A global's name as C spells it."""
    return unquote(name[1:]).decode(errors="replace") if name[1] == '"' else name[1:]


def read_instruction(reader: Reader) -> list[Instruction]:
    """One line, without its metadata. A promise about a result follows as an instruction."""
    result = ""
    if reader.ahead.startswith("%"):
        result = reader.take()
        reader.expect("=")
    if reader.ahead in ("tail", "musttail", "notail"):
        reader.take()
    this = Instruction(reader.take(), result)
    if this.op == "call":
        promises, this.detail = reader.promises(), reader.convention
        _read_call(reader, this)
        return [this, *promise(Operand(this.type, result, promises))]
    this.flags = reader.flags()
    _read_operands(reader, this)
    if reader.accept("align"):
        this.numbers = (reader.number(),)
    if reader.ahead:
        raise Untraceable(f"`{reader.ahead}` on `{this.op}` is not modelled")
    return [this]


def promise(operand: Operand) -> list[Instruction]:
    return [Instruction("promise", operands=[operand])] if operand.promises else []


def _read_call(reader: Reader, this: Instruction) -> None:
    this.type = reader.type()
    reader.group()  # The parameter types of a variadic function.
    if reader.accept("asm"):
        while not reader.ahead.startswith('"'):
            reader.take()
        this.op, this.detail = "asm", unquote(reader.take()).decode(errors="replace")
        this.labels = reader.take().strip('"').split(",")  # Its constraints.
    else:
        this.operands = [Operand(POINTER, reader.atom(POINTER))]
    this.operands += reader.arguments()
    if reader.ahead.startswith("#"):
        reader.take()
    if reader.ahead:
        raise Untraceable("a call with an operand bundle is not modelled")


def _read_operands(reader: Reader, this: Instruction) -> None:
    op, operands = this.op, this.operands
    if op in (*BINARY, *BITWISE, "icmp"):
        this.detail = reader.take() if op == "icmp" else ""
        first = reader.operand()
        operands += [first, Operand(first.type, reader.atom(first.type))]
        this.type = first.type
    elif op in CASTS:
        operands.append(reader.operand())
        reader.expect("to")
        this.type = reader.type()
    elif op in ("alloca", "load", "getelementptr", "store", "select", "freeze"):
        if op in ("alloca", "load", "getelementptr"):
            this.type = reader.type()
        while reader.ahead not in ("", "align"):
            operands.append(reader.operand())
    elif op in ("extractvalue", "insertvalue"):
        operands += [reader.operand() for _ in range(1 + (op == "insertvalue"))]
        this.numbers = (reader.number(),)
    elif op == "phi":
        this.type = reader.type()
        while reader.accept("["):
            operands.append(Operand(this.type, reader.atom(this.type)))
            this.labels.append(reader.take())
            reader.expect("]")
    elif op in ("br", "switch"):
        while reader.ahead:
            if reader.ahead == "label":
                this.labels.append(reader.label())
            elif not (reader.accept("[") or reader.accept("]")):
                operands.append(reader.operand())
    elif op == "ret":
        if not reader.accept("void"):
            operands.append(reader.operand())
    elif op != "unreachable":
        raise Untraceable(f"the instruction `{op}` is not modelled")
