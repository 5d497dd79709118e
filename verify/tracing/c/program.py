"""A linked LLVM module: its functions, globals, data layout and source lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import llvmlite.binding as llvm

from verify.errors import InputError
from verify.kernel.circuits import Untraceable
from verify.tracing.c.linkage import Linkage
from verify.tracing.c.syntax import (
    POINTER,
    Atom,
    Instruction,
    Operand,
    Place,
    Reader,
    Tag,
    Type,
    plain,
    promise,
    read_instruction,
    unquote,
)

_NAME = r'(?:"[^"]*"|[-\w.$]+)'
_STRUCTURE = re.compile(rf"^(%{_NAME}) = type (.*)$", re.M)
_GLOBAL = re.compile(rf"^(@{_NAME}) = ((?:\w+(?:\(\w+\))? )*?)(global|constant) (.*)$", re.M)
_FUNCTION = re.compile(rf"^define ([^@\n]*(@{_NAME})\(.*) \{{\n((?:.*\n)*?)\}}$", re.M)
_NODE = re.compile(r"^(!\d+) = (.*)$", re.M)
_LABEL = re.compile(rf"({_NAME}):")
_ATTACHMENT = re.compile(r", !([\w.]+) (!\d+)")
# Metadata that cannot make a run undefined, or that is checked.
_KNOWN = {
    *("dbg", "tbaa", "tbaa.struct", "range", "nonnull", "noundef", "llvm.loop", "prof"),
    *("nosanitize", "srcloc", "annotation", "unpredictable", "DIAssignID", "inline_history"),
}


@dataclass(frozen=True)
class Definition:
    parameters: list[Operand]
    returns: Type
    blocks: dict[str, list[Instruction]]  # The entry comes first.
    place: Place
    convention: str


@dataclass(frozen=True)
class Global:
    type: Type
    atom: Atom
    constant: bool
    alignment: int


class Program:
    def __init__(self, modules: Sequence[tuple[str, str]]) -> None:
        """Link modules, each given as the name of its file and its text."""
        self._context = llvm.create_context()
        self._linkage = Linkage()
        module = self._link(modules)
        self._layout = llvm.create_target_data(module.data_layout)
        if module.data_layout.startswith("E"):
            raise Untraceable("big-endian machines are not modelled")
        self._file = modules[0][0]
        text = str(module)
        self._structures = dict(_STRUCTURE.findall(text))
        self._globals = {name: rest for name, *rest in _GLOBAL.findall(text)}
        self._functions = {name: (head, body) for head, name, body in _FUNCTION.findall(text)}
        self._nodes: dict[str, str] = dict(_NODE.findall(text))
        self._shapes: dict[Type, tuple[int, tuple[int, ...]]] = {}
        self._files: dict[str, str] = {}

    def _link(self, modules: Sequence[tuple[str, str]]) -> llvm.ModuleRef:
        linked = None
        for file, text in modules:
            try:
                module = llvm.parse_assembly(text, self._context)
                module.verify()
                self._linkage.add(str(module))
                if linked is None:
                    linked = module
                else:
                    linked.link_in(module)
            except RuntimeError as error:
                cause = " ".join(str(error).splitlines()[:2]).replace("<string>:", "line ")
                version = llvm.llvm_version_info[0]
                raise InputError(f"LLVM {version} cannot take the IR of {file}: {cause}") from None
        return linked

    def defines(self, name: str) -> bool:
        return name in self._functions

    def has_data(self, name: str) -> bool:
        return name in self._globals

    def size(self, of: Type) -> int:
        """The distance between neighbours in an array."""
        return self._shape(of)[0]

    def part(self, of: Type, index: int) -> tuple[Type, int]:
        """The type and offset of a field or entry."""
        if of.length is not None:
            return of.parts[0], index * self.size(of.parts[0])
        return of.parts[index], self._shape(of)[1][index]

    def _shape(self, of: Type) -> tuple[int, tuple[int, ...]]:
        if of not in self._shapes:
            probe = llvm.parse_assembly(f"@probe = external global {of.text}", self._context)
            native = probe.get_global_variable("probe").global_value_type
            fields = range(len(of.parts) if of.length is None else 0)
            offsets = tuple(self._layout.get_element_offset(native, index) for index in fields)
            self._shapes[of] = self._layout.get_abi_size(native), offsets
        return self._shapes[of]

    def variable(self, name: str) -> Global | None:
        """A global variable; None if the name is a function's."""
        if name not in self._globals:
            return None
        linkage, kind, rest = self._globals[name]
        if "extern" in linkage:
            raise missing(name)
        operand = Reader(rest, self._structures).operand()
        alignment = re.search(r', align (\d+)[^"]*$', rest)
        return Global(
            operand.type, operand.atom, kind == "constant", int(alignment[1]) if alignment else 1
        )

    def _is_closed(self, name: str, callers: tuple[str, ...] = ()) -> bool:
        """Can it reach no memory but its own locals and constants?"""
        if name in self._globals:
            return self._globals[name][1] == "constant" and "@" not in self._globals[name][2]
        if name not in self._functions or name in callers:
            return name.startswith("@llvm.") or name in callers
        head, body = self._functions[name]
        used = set(re.findall(f"@{_NAME}", body))
        return not re.search(r"\bptr\b", head) and all(
            self._is_closed(x, (*callers, name)) for x in used
        )

    def function(self, name: str) -> Definition:
        head, body = self._functions[name]
        self._linkage.check(name, self._is_closed)
        debug = re.search(r"!dbg (!\d+)", head)
        place = self._place(debug[1]) if debug else (self._file, 0)
        reader = Reader(head, self._structures)
        promises, returns = reader.promises(), reader.type()
        convention = reader.convention
        reader.take()
        parameters = reader.arguments()
        lines = re.sub(r"\n +(?=i\d+ -?\w+, label|\])", " ", body).splitlines()  # Join a switch.
        numbered = sum(str(parameter.atom)[1:].isdigit() for parameter in parameters)
        blocks: dict[str, list[Instruction]] = {}
        label = f"%{numbered}"
        for line in map(str.strip, lines):
            if match := _LABEL.match(line):
                label = f"%{match[1]}"
            elif line and not line.startswith("#dbg_"):
                for instruction in self._instructions(line, place):
                    block = blocks.setdefault(label, [])
                    if instruction.op == "ret" and instruction.operands:
                        block += promise(instruction.operands[0]._replace(promises=promises))
                    block.append(instruction)
        return Definition(parameters, returns, blocks, place, convention)

    def _instructions(self, line: str, place: Place) -> list[Instruction]:
        """What cannot be read stops a run only if the run reaches it."""
        attached = dict(_ATTACHMENT.findall(line))
        if "dbg" in attached:
            place = self._place(attached["dbg"])
        try:
            if unknown := sorted(attached.keys() - _KNOWN):
                raise Untraceable(f"the metadata `!{unknown[0]}` is not modelled")
            instructions = read_instruction(Reader(_ATTACHMENT.sub("", line), self._structures))
        except Untraceable as error:
            return [Instruction("unmodelled", detail=error.construct, place=place)]
        first = instructions[0]
        if "tbaa" in attached:
            first.tag = self._tag(attached["tbaa"])
        if "range" in attached:
            ends = tuple(map(int, re.findall(r" (-?\d+)", self._nodes[attached["range"]])))
            instructions += promise(Operand(first.type, first.result, (("range", ends),)))
        if "nonnull" in attached:
            instructions += promise(Operand(POINTER, first.result, (("nonnull", ()),)))
        for instruction in instructions:
            instruction.place = place
        return instructions

    def _tag(self, node: str) -> Tag | None:
        """None if the access may alias anything."""

        def name(of: str) -> str:
            found = re.search(r'!"([^"]*)"', self._nodes[of])
            return found[1] if found and found[1] else of

        def members(of: str) -> frozenset[str]:
            return frozenset([name(of)]).union(*map(members, re.findall(r"!\d+", self._nodes[of])))

        base, access = re.findall(r"!\d+", self._nodes[node])[:2]
        scalar = "a pointer" if re.match(r"any |p\d+ ", name(access)) else name(access)
        if scalar not in ("short", "int", "long", "long long", "__int128", "a pointer"):
            return None
        return Tag(scalar) if base == access else Tag(scalar, name(base), members(base))

    def _place(self, node: str) -> Place:
        line = re.search(r"\bline: (\d+)", self._nodes[node])
        while not (file := re.search(r"\bfile: (!\d+)", self._nodes[node])):
            if not (scope := re.search(r"\bscope: (!\d+)", self._nodes[node])):
                return self._file, 0
            node = scope[1]
        if file[1] not in self._files:
            name, folder = re.findall(r'"[^"]*"', self._nodes[file[1]])[:2]
            path = Path(*(unquote(part).decode(errors="replace") for part in (folder, name)))
            here = Path.cwd()
            self._files[file[1]] = (
                path.relative_to(here) if path.is_relative_to(here) else path
            ).as_posix()
        return self._files[file[1]], int(line[1]) if line else 0


def missing(name: str) -> Untraceable:
    return Untraceable(f"{plain(name)} is not defined; add the file that defines it with --source")
