"""A function made ready to run: numbered registers, and blocks of steps joined by edges."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from verify.kernel.circuits import Untraceable
from verify.tracing.c import accesses, flow, steps
from verify.tracing.c.state import State
from verify.tracing.c.steps import Maker, Registers, Step
from verify.tracing.c.syntax import Instruction, Operand, Place, plain

RESULT, _UNUSED = 0, 1


class Edge(NamedTuple):
    target: BasicBlock | None  # None leaves the function.
    moves: list[tuple[int, int]]  # The target's phi nodes, as (to, from) registers.


@dataclass(eq=False)
class BasicBlock:
    label: str
    last: Instruction
    steps: list[Step] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    choice: int = _UNUSED  # The register that picks the edge.

    def place(self, step: Step | None) -> Place:
        return self.places[self.steps.index(step)] if step else self.last.place


class Function:
    def __init__(self, state: State, name: str, call: Maker) -> None:
        self._state, self._makers = state, steps.MAKERS | accesses.MAKERS | {"call": call}
        definition = state.program.function(name)
        self.place, self._code = definition.place, definition.blocks
        self.shape = (definition.returns, *(p.type for p in definition.parameters))
        self.conventions = (definition.convention, *(p.convention for p in definition.parameters))
        self.template: Registers = [None, None]  # Constants have registers too.
        self._slots: dict[object, int] = {"": _UNUSED}
        self.parameters = [(self._slot(p), p) for p in definition.parameters]
        for variable in flow.unmarked(self._code):
            state.assumptions[f"{variable}, in {plain(name)}, is used only within its lifetime"] = (
                None
            )
        flow.simplify(self._code)
        self._blocks = {label: BasicBlock(label, code[-1]) for label, code in self._code.items()}
        for block in self._blocks.values():
            self._assemble(block)
        self.entry = Edge(next(iter(self._blocks.values())), [])

    def join(self, block: BasicBlock) -> BasicBlock | None:
        label = self._joins[block.label]
        return self._blocks[label] if label else None

    @cached_property
    def _joins(self) -> dict[str, str | None]:
        return flow.joins(self._code)

    @cached_property
    def lasting(self) -> list[int]:
        """The registers whose values may outlast a block."""
        names = set()
        for code in self._code.values():
            local = {i.result for i in code if i.op not in ("set", "phi")}
            for i in code:
                used = {operand.atom for operand in i.operands if isinstance(operand.atom, str)}
                names |= used if i.op == "phi" else used - local
        return [RESULT, *sorted(self._slots[name] for name in names if name in self._slots)]

    def _register(self, key: object, value: object = None) -> int:
        if key not in self._slots:
            self._slots[key] = len(self.template)
            self.template.append(value)
        return self._slots[key]

    def _slot(self, operand: Operand) -> int:
        of, atom = operand.type, operand.atom
        if isinstance(atom, str):
            return self._register(atom)
        return self._register((of, atom), self._state.constant(of, atom))

    def _assemble(self, block: BasicBlock) -> None:
        """What is not modelled stops only the runs that reach it."""
        for this in self._code[block.label]:
            try:
                if this.op in ("br", "switch", "ret", "unreachable"):
                    self._connect(block, this)
                elif this.op != "phi":
                    slots = [self._slot(operand) for operand in this.operands]
                    step = self._makers[this.op](
                        self._state, this, self._register(this.result), slots
                    )
                    block.steps.append(step)
                    block.places.append(this.place)
            except Untraceable as error:
                block.steps.append(_refusal(error.construct))
                block.places.append(this.place)
                return

    def _connect(self, block: BasicBlock, last: Instruction) -> None:
        slots = [self._slot(operand) for operand in last.operands[:1]]
        if last.op == "ret":
            block.edges.append(Edge(None, [(RESULT, slot) for slot in slots]))
        elif slots:
            block.choice = slots[0]
        for label in last.labels:
            moves = [
                (self._register(i.result), self._slot(i.operands[i.labels.index(block.label)]))
                for i in self._code[label]
                if i.op == "phi"
            ]
            block.edges.append(Edge(self._blocks[label], moves))


def _refusal(construct: str) -> Step:
    def step(r: Registers) -> None:
        raise Untraceable(construct)

    return step
