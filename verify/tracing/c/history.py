"""Global variables, such as scratch arrays and tables filled on first use, outlive a call.

A proof of the first call holds for all if a second, which finds nothing usable where the first left
its data, gives the same results and leaves the globals as it found them.
"""

from collections.abc import Callable

from verify.kernel.circuits import Untraceable
from verify.kernel.terms import Term
from verify.tracing.c.state import State
from verify.tracing.c.syntax import Tag
from verify.tracing.c.values import NULL, Block, Cell, Partial, Pointer, Unusable, Value


def check(state: State, call: Callable[[], list[Term]], outputs: list[Term]) -> None:
    """After the first call. The guards of the second join those of the first."""
    if changed := _settle(state):
        if any(x is not y for x, y in zip(call(), outputs, strict=True)):
            raise Untraceable(f"the result may depend on what an earlier call left in {changed}")
        if changed := _settle(state):
            raise Untraceable(f"the global {changed} changes from one call to the next")
    for block in state.variables:
        state.assumptions[f"no other code changes the global {block.name}"] = None


def _settle(state: State) -> str:
    """Forget all that is not the same after every call, and name a global that has changed."""
    changed = ""
    permanent = {NULL.block, *state.globals.values()}
    for block, before in state.variables.items():
        stale = Unusable(f"the result may depend on what an earlier call left in {block.name}")
        settled = {cell: _settled(cell, permanent, stale) for cell in set(block.cells)}
        block.cells[:] = map(settled.get, block.cells)
        if list(map(_content, block.cells)) != list(map(_content, before)):
            changed = block.name
        before[:] = block.cells
    return changed


def _settled(cell: Cell | None, permanent: set[Block], stale: Unusable) -> Cell | None:
    if cell is None or cell.value is None or isinstance(cell.value, Partial):
        return None
    value = cell.value
    if isinstance(value, int):
        value %= 1 << 8 * cell.size
    elif not (isinstance(value, Pointer) and value.block in permanent and not value.based_on):
        value = stale
    return Cell(cell.start, cell.size, value, cell.tag)


def _content(cell: Cell | None) -> tuple[int, int, Value, Tag | None] | None:
    return (
        None
        if cell is None or cell.value is None
        else (cell.start, cell.size, cell.value, cell.tag)
    )
