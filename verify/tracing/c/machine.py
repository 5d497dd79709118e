"""Running functions. Both sides of a branch on the input are run, and merged where they meet."""

from collections.abc import Sequence

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import all_of
from verify.tracing.c import integers, library
from verify.tracing.c.functions import RESULT, BasicBlock, Edge, Function
from verify.tracing.c.memory import Changes, allocate
from verify.tracing.c.state import State
from verify.tracing.c.steps import Registers, Step, keep_promises
from verify.tracing.c.syntax import Instruction, Operand, Type, plain
from verify.tracing.c.values import Fault, Pointer, Restriction, Value, merge, number, pointer
from verify.tracing.c.words import Test, Truth

MAX_STEPS = 30_000_000
MAX_NESTING = 260  # Of calls and of branches on the input, together; Python's stack holds these.


class Stopped(Exception):
    """The current path ends in a fault, for which a guard has been made."""


class Machine:
    def __init__(self, state: State) -> None:
        self.state = state
        self._functions: dict[str, Function] = {}
        self._steps = self._nesting = 0

    def function(self, name: str) -> Function:
        if name not in self._functions:
            self._functions[name] = Function(self.state, name, self._call_step)
        return self._functions[name]

    def call(self, function: Function, arguments: Sequence[Value]) -> Value:
        state, r = self.state, function.template.copy()
        height = len(state.locals)
        restricted: list[Pointer] = []
        self._nest()
        try:
            for (slot, parameter), value in zip(function.parameters, arguments, strict=True):
                r[slot] = self._bind(parameter, value, restricted) if parameter.promises else value
            self._run(function, r, function.entry, None)
        finally:
            self._nesting -= 1
            for at in restricted:
                at.block.restrictions.remove(at.based_on[-1])
            while len(state.locals) > height:
                state.locals.pop().gone = True
        return r[RESULT]

    def _nest(self) -> None:
        self._nesting += 1
        if self._nesting > MAX_NESTING:
            raise Untraceable(
                f"calls, or rounds of a loop that ends when the input says, nest past {MAX_NESTING}"
            )

    def _bind(self, parameter: Operand, value: Value, restricted: list[Pointer]) -> Value:
        keep_promises(self.state, parameter, value)
        promises = dict(parameter.promises)
        if isinstance(of := promises.get("byval"), Type):
            size, source = self.state.program.size(of), pointer(value)
            copy = allocate(f"an argument of {size} bytes", size, source.block.alignment)
            self.state.locals.append(copy)
            value = Pointer(copy, 0)
            self.state.memory.copy(value, source, size)
        elif "noalias" in promises and not pointer(value).block.constant:
            value.block.restrictions.append(restriction := Restriction())
            value = value._replace(based_on=(*value.based_on, restriction))
            restricted.append(value)
        return value

    def _call_step(self, state: State, this: Instruction, to: int, slots: list[int]) -> Step:
        target, *slots = slots
        operands = this.operands[1:]
        promised = [(o, slot) for o, slot in zip(operands, slots, strict=True) if o.promises]
        shape = (this.type, *(operand.type for operand in operands))
        conventions = (this.detail, *(operand.convention for operand in operands))

        def step(r: Registers) -> None:
            state.place = this.place
            name = state.functions.get(pointer(r[target]).block)
            if name is None or r[target].offset:
                raise Fault("a call of what is no function")
            for operand, slot in promised:
                keep_promises(state, operand, r[slot])
            arguments = [r[slot] for slot in slots]
            if not state.program.defines(name):
                r[to] = library.call(state, this, name, arguments)
            elif (
                function := self.function(name)
            ).shape == shape and function.conventions == conventions:
                r[to] = self.call(function, arguments)
            else:
                raise Untraceable(f"a call of {plain(name)} does not match its definition")

        return step

    def _run(self, function: Function, r: Registers, edge: Edge, until: BasicBlock | None) -> None:
        """Follow an edge, and go on to the start of a block or to the function's end."""
        while True:
            block, moves = edge
            if moves:
                for to, value in [(to, r[source]) for to, source in moves]:
                    r[to] = value
            if block is until or block is None:
                return
            step = None
            try:
                self._steps += len(block.steps) + 1
                if self._steps > MAX_STEPS:
                    raise Untraceable(f"the run takes more than {MAX_STEPS:,} instructions")
                for step in block.steps:
                    step(r)
                step = None
                if len(block.edges) == 1:
                    edge = block.edges[0]
                elif block.last.op == "br" and type(r[block.choice]) is int:
                    edge = block.edges[~r[block.choice] & 1]
                else:
                    edge = self._branch(function, r, block, self._ways(block, r[block.choice]))
            except Fault as fault:
                self.state.place = block.place(step)
                self.state.fail(str(fault))
                raise Stopped from None
            except Untraceable as error:
                if error.file:
                    raise
                raise Untraceable(error.construct, *block.place(step)) from None

    def _ways(self, block: BasicBlock, choice: Value) -> list[tuple[Truth, Edge]]:
        """The first way whose test holds is taken."""
        last = block.last
        if last.op == "unreachable":
            raise Fault("code marked unreachable")
        if last.op == "br":
            return [(integers.truth(number(choice)), block.edges[0]), (True, block.edges[1])]
        bits = last.operands[0].type.bits
        tests = [
            integers.compare(self.state, "eq", frozenset(), bits, number(choice), number(case.atom))
            for case in last.operands[1:]
        ]
        return [*zip(tests, block.edges[1:], strict=True), (True, block.edges[0])]

    def _branch(
        self, function: Function, r: Registers, block: BasicBlock, ways: list[tuple[Truth, Edge]]
    ) -> Edge:
        """The edge to take next: the one chosen, or one to where the sides have been merged."""
        test, edge = (ways := [way for way in ways if way[0] is not False])[0]
        if isinstance(test, bool):
            return edge
        join = function.join(block)
        self._nest()
        yes = self._side(function, r, block, test, [(True, edge)])
        no = self._side(function, r, block, test.opposite, ways[1:])
        self._nesting -= 1
        if yes and no:
            for slot in function.lasting:
                r[slot] = merge(test, yes[0][slot], no[0][slot])
            self.state.memory.join(test, yes[1], no[1])
        elif survivor := yes or no:
            r[:] = survivor[0]
            self.state.memory.redo(survivor[1])
        else:
            raise Stopped
        return Edge(join, [])

    def _side(
        self,
        function: Function,
        r: Registers,
        block: BasicBlock,
        test: Test,
        ways: list[tuple[Truth, Edge]],
    ) -> tuple[Registers, Changes] | None:
        """What one side leaves, with the state put back as it was; None if it ends in a fault."""
        state, r = self.state, r.copy()
        path, facts, journal = state.path, state.facts, state.memory.begin()
        state.path, state.facts = all_of((path, test.term)), facts + test.yes
        try:
            self._run(function, r, self._branch(function, r, block, ways), function.join(block))
            stopped = False
        except Stopped:
            stopped = True
        state.path, state.facts = path, facts
        changes = state.memory.undo(journal)
        return None if stopped else (r, changes)
