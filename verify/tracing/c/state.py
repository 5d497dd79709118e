"""What a run has built up: its path, its guards, its memory and the words that it filled."""

from typing import NamedTuple

from verify.kernel.circuits import Guard
from verify.kernel.terms import FALSE, TRUE, Term, implies
from verify.tracing.c import words
from verify.tracing.c.memory import Memory, allocate
from verify.tracing.c.program import Program
from verify.tracing.c.syntax import POINTER, Address, Atom, Place, Type, plain
from verify.tracing.c.values import NULL, Block, Cell, Fault, Pointer, Unusable, Value
from verify.tracing.c.words import Fact, Number, Truth, Word


class Site(NamedTuple):
    """A line that puts sums or products into a word."""

    file: str
    line: int
    bits: int
    signed: bool


class State:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.memory = Memory(self.require)
        self.place: Place = ("", 0)  # Kept current only by the steps that may need it.
        self.path = TRUE
        self.facts: tuple[Fact, ...] = ()  # Bounds that hold on this path.
        self.guards: dict[Term, Guard] = {}
        self.sites: dict[Site, dict[Term, None]] = {}  # The exact values put in each.
        self.assumptions: dict[str, None] = {}
        self.locals: list[Block] = []  # Of all the calls in progress.
        self.functions: dict[Block, str] = {}
        self.variables: dict[Block, list[Cell | None]] = {}  # Each global, as the call found it.
        self.globals: dict[str, Block] = {}

    def require(self, test: Truth, what: str) -> None:
        if test is False:
            raise Fault(what)
        if test is not True:
            self._guard(implies(self.path, test.term), what)

    def fail(self, what: str) -> None:
        """Demand that the current path is never taken."""
        self._guard(FALSE if self.path is TRUE else ~self.path, what)

    def _guard(self, condition: Term, what: str) -> None:
        self.guards.setdefault(condition, Guard(condition, what, *self.place))

    def view(self, x: Number, bits: int, signed: bool) -> Number:
        """Read a word as a number."""
        if isinstance(x, int):
            return words.view(x, bits, signed)
        if not x.read or x.read[0] != bits or x.read[1] != signed:
            if x.made and x.made[1] == bits:
                self._note(x, x.made[0], bits, signed)
            y = words.view(x, bits, signed)
            if y is x:
                return x
            x.read = bits, signed, y
        return x.read[2]

    def fit(self, x: Number, bits: int, signed: bool, what: str) -> Number:
        """Demand that an exact result fits its word."""
        low, high = words.limits(bits, signed)
        if isinstance(x, Word):
            self._note(x, self.place, bits, signed)
            if low <= x.low and x.high <= high:
                return x
        self.require(words.between(x, low, high), what)
        return words.within(x, low, high)

    def _note(self, x: Word, place: Place, bits: int, signed: bool) -> None:
        if x.term.op in ("add", "sub", "mul") and not x.source and not x.cases:
            self.sites.setdefault(Site(*place, bits, signed), {})[x.term] = None

    def constant(self, of: Type, atom: Atom) -> Value:
        if isinstance(atom, Address):
            offset = sum(self.displacement(*step) for step in atom.steps)
            return Pointer(self._global(atom.name), offset)
        if of.parts:
            count = len(of.parts) if of.length is None else of.length
            atoms = atom if isinstance(atom, tuple) else (atom,) * count
            types = of.parts if of.length is None else of.parts * count
            return tuple(map(self.constant, types, atoms))
        return NULL if of == POINTER and atom == 0 else atom

    def displacement(self, of: Type, indices: tuple[int, ...]) -> int:
        offset = indices[0] * self.program.size(of)
        for index in indices[1:]:
            of, more = self.program.part(of, index)
            offset += more
        return offset

    def leaves(self, of: Type, value: Value, offset: int = 0) -> list[Cell]:
        """The cells that hold a value of any type."""
        if not of.parts:
            if of.bits % 8:  # The rest of its last byte is not defined.
                value = Unusable(f"memory of type `{of.text}` is not modelled")
            return [Cell(offset, width(self.program, of), value)]
        cells = []
        for index, entry in enumerate(value):
            part, more = self.program.part(of, index)
            cells += self.leaves(part, entry, offset + more)
        return cells

    def _global(self, name: str) -> Block:
        if name not in self.globals:
            variable = self.program.variable(name)
            if variable is None:
                block = self.globals[name] = Block(plain(name), [], 1)
                self.functions[block] = name
                return block
            size = self.program.size(variable.type)
            block = self.globals[name] = allocate(plain(name), size, variable.alignment)
            block.constant = variable.constant
            for cell in self.leaves(variable.type, self.constant(variable.type, variable.atom)):
                block.cells[cell.start : cell.start + cell.size] = [cell] * cell.size
            if not variable.constant:
                self.variables[block] = block.cells.copy()
        return self.globals[name]


def width(program: Program, of: Type) -> int:
    """The bytes that a load or store of a scalar touches."""
    return (of.bits + 7) // 8 if of.bits else program.size(of)
