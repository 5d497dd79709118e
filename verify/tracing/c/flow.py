"""A function's control flow: clang's checks, local variables, and where branches meet."""

import dataclasses
import re
from collections import Counter
from string import digits

from verify.tracing.c.syntax import POINTER, Address, Atom, Instruction, Operand, plain

Blocks = dict[str, list[Instruction]]

OVERFLOW, SHIFT, INDEX = "signed overflow", "a bad shift", "an index out of bounds"
DIVISION = "division by zero, or overflow in a division"
# Clang's numbers for its checks. They only choose the words of a message.
_TRAPS = {0: OVERFLOW, 3: DIVISION, 12: OVERFLOW, 13: OVERFLOW, 18: INDEX, 20: SHIFT, 21: OVERFLOW}
_VARIABLE = re.compile(r'%(\.compoundliteral\d*|(ref|agg)\.tmp\d*|[A-Za-z_$][\w$]*|".*")')
_FOR_LENGTHS = re.compile(r"%(saved_stack|__vla_expr)\d*")
# Clang cuts shift counts and indices short before it checks them.
_CUT = {"%sh_prom": "nuw", "%idxprom": "nsw", "%idx.ext": "nsw"}
_CHECKED = re.compile(r"@llvm\.s(add|sub|mul)\.with\.overflow\.")


def callee(instruction: Instruction) -> str:
    """The name of the function that a direct call calls."""
    target = instruction.operands[0].atom if instruction.op == "call" else None
    return target.name if isinstance(target, Address) else ""


def unmarked(blocks: Blocks) -> list[str]:
    """The variables, temporaries and compound literals whose lifetimes clang has not marked."""
    instructions = [instruction for block in blocks.values() for instruction in block]
    casts = {i.result: i.operands[0].atom for i in instructions if i.op == "bitcast"}
    pointers = [
        i.operands[-1].atom for i in instructions if callee(i).startswith("@llvm.lifetime.")
    ]
    marked = {casts.get(atom, atom) for atom in pointers if isinstance(atom, str)}
    names = [i.result for i in instructions if i.op == "alloca" and not i.operands]
    # A variable may have the name of one of clang's own slots, where clang has no use for it.
    if any(i.op == "ret" and i.operands for i in instructions):
        marked.add("%retval")
    if any(callee(i).startswith("@llvm.stacksave") for i in instructions):
        marked.update(x for x in names if _FOR_LENGTHS.fullmatch(x))
    return [plain(x).lstrip(".") for x in names if x not in marked and _VARIABLE.fullmatch(x)]


def simplify(blocks: Blocks) -> None:
    """Rewrite a function, in place, into one that means the same and takes fewer steps."""
    uses = Counter(o.atom for block in blocks.values() for i in block for o in i.operands)
    for block in blocks.values():
        for instruction in block:
            if instruction.op == "trunc" and (flag := _CUT.get(instruction.result.rstrip(digits))):
                instruction.flags |= {flag}
        _fold_trap(block, blocks)
        _fold_overflow(block, uses)
    _drop_bitcasts(blocks)
    _promote(blocks)


def _fold_trap(block: list[Instruction], blocks: Blocks) -> None:
    """A branch to a trap is a check and a jump. Traps are shared, so the branch has the line."""
    last = block[-1]
    if last.op == "br" and last.operands:
        trap = blocks[last.labels[1]][0]
        if callee(trap) == "@llvm.ubsantrap":
            number = trap.operands[1].atom
            what = _TRAPS.get(number) if isinstance(number, int) else None
            block[-1:] = [
                dataclasses.replace(last, op="check", labels=[], detail=what or "a trap"),
                dataclasses.replace(last, operands=[], labels=last.labels[:1]),
            ]


def _fold_overflow(block: list[Instruction], uses: Counter[Atom]) -> None:
    """Signed arithmetic whose overflow flag is only checked is arithmetic with `nsw`."""
    if [i.op for i in block[-6:]] != ["call", "extractvalue", "extractvalue", "xor", "check", "br"]:
        return
    call, value, flag, fine, check, _ = block[-6:]
    if [uses[i.result] for i in (call, flag, fine)] != [2, 1, 1]:
        return
    match = _CHECKED.match(callee(call))
    wiring = [([o.atom for o in i.operands], i.numbers) for i in (value, flag, fine, check)]
    pair = [call.result]
    if match and wiring == [
        (pair, (0,)),
        (pair, (1,)),
        ([flag.result, 1], ()),
        ([fine.result], ()),
    ]:
        operands = call.operands[1:]
        flags = frozenset({"nsw"})
        block[-6:-1] = [
            Instruction(match[1], value.result, operands[0].type, operands, flags, place=call.place)
        ]


def _drop_bitcasts(blocks: Blocks) -> None:
    """Casts between pointers, which older versions of clang write, do nothing."""
    same: dict[str, Atom] = {}
    for block in blocks.values():
        casts = [i for i in block if i.op == "bitcast" and i.type == POINTER]
        same |= {cast.result: cast.operands[0].atom for cast in casts}
        block[:] = [i for i in block if i.result not in same]
    for block in blocks.values():
        for instruction in block:
            for index, operand in enumerate(instruction.operands):
                while isinstance(operand.atom, str) and operand.atom in same:
                    operand = operand._replace(atom=same[operand.atom])
                instruction.operands[index] = operand


def _promote(blocks: Blocks) -> None:
    """Keep in a register each scalar variable whose address is never taken."""
    instructions = [instruction for block in blocks.values() for instruction in block]
    variables = {
        i.result: i.type
        for i in next(iter(blocks.values()))
        if i.op == "alloca" and not i.operands and (i.type.bits or i.type == POINTER)
    }
    for i in instructions:
        for index, operand in enumerate(i.operands):
            if isinstance(operand.atom, str) and operand.atom in variables:
                of = variables[operand.atom]
                read = i.op == "load" and i.type == of
                written = i.op == "store" and index == 1 and i.operands[0].type == of
                if not (read or written or callee(i).startswith("@llvm.lifetime.")):
                    del variables[operand.atom]
    for block in blocks.values():
        block[:] = [i for i in block if i.result not in variables]
    for i in instructions:
        address = i.operands[-1].atom if i.operands else None
        if isinstance(address, str) and address in variables:
            if i.op == "load":
                i.op = "get"
            else:
                value = i.operands[0] if i.op == "store" else Operand(variables[address], None)
                i.op, i.result, i.operands = "set", address, [value]


def successors(block: list[Instruction]) -> list[str]:
    return block[-1].labels if block[-1].op in ("br", "switch") else []


def joins(blocks: Blocks) -> dict[str, str | None]:
    """The first block after each through which all its ways to a return pass; None at the exit.

    These are immediate post-dominators, from sets held as bits. Ways to no return do not count.
    """
    bit = {label: 1 << index for index, label in enumerate(blocks)}
    everything = (2 << len(blocks)) - 1
    after = {label: 0 if block[-1].op == "ret" else everything for label, block in blocks.items()}
    changed = True
    while changed:
        changed = False
        for label in reversed(blocks):
            common = after[label]
            for successor in successors(blocks[label]):
                common &= after[successor] | bit[successor]
            changed |= common != after[label]
            after[label] = common
    owner = {after[label] | bit[label]: label for label in blocks if after[label] != everything}
    return {label: owner.get(after[label]) for label in blocks}
