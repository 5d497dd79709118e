"""Memory as separate objects of bytes, little-endian, with every access checked."""

from collections.abc import Callable, Iterator
from itertools import groupby

from verify.errors import InputError
from verify.kernel.circuits import Untraceable
from verify.tracing.c import words
from verify.tracing.c.syntax import Tag
from verify.tracing.c.values import (
    DEAD,
    NULL,
    UNINITIALISED,
    Block,
    Cell,
    Fault,
    Partial,
    Pointer,
    Value,
    definedness,
    merge,
    number,
)
from verify.tracing.c.words import Number, Test, Truth

MAX_OBJECT = 1 << 24  # Bytes.

Journal = list[tuple[Block, int, list[Cell | None]]]  # What each write replaced.
Changes = dict[tuple[Block, int], Cell | None]


def allocate(name: str, size: int, alignment: int) -> Block:
    if size > MAX_OBJECT:
        raise Untraceable(f"{name} is larger than the limit of {MAX_OBJECT >> 20} MiB")
    return Block(name, [None] * size, alignment)


def check_span(at: Pointer, size: int, alignment: int = 1, verb: str = "a pointer") -> None:
    block = at.block
    if block is NULL.block:
        raise Fault("a use of a null pointer")
    if block.gone:
        raise Fault(f"a use of {block.name} after its lifetime")
    if not 0 <= at.offset <= len(block.cells) - size:
        raise Fault(f"{verb} out of bounds of {block.name}")
    if at.offset % alignment or block.alignment < alignment:
        raise Fault(f"a misaligned access to {block.name}")
    if alignment > block.strictest:
        block.strictest = alignment


class Memory:
    def __init__(self, require: Callable[[Truth, str], None]) -> None:
        self._require = require
        self._journal: Journal | None = None

    def load(self, at: Pointer, size: int, alignment: int = 1, tag: Tag | None = None) -> Value:
        return self.defined(self.peek(at, size, alignment, tag))

    def peek(self, at: Pointer, size: int, alignment: int, tag: Tag | None) -> Value:
        """What the bytes hold, which may be nothing on some paths or on all."""
        cells = self._access(at, size, alignment, tag, writing=False)
        first = cells[0]
        if first and first.start == at.offset and first.size == size == cells.count(first):
            _check_tags(first, tag)
            return first.value
        total: Number = 0
        defined: Truth = True
        for offset, length, cell in _runs(cells, at.offset):
            _check_tags(cell, tag)
            where, piece = definedness(_piece(cell, offset, length))
            if where is False:
                return None
            defined = words.both(defined, where)
            piece = words.view(number(piece), 8 * length, False)
            total = words.add(total, words.multiply(piece, 1 << 8 * (offset - at.offset)))
        return total if defined is True else Partial(defined, total)

    def defined(self, value: Value) -> Value:
        if value is None:
            raise Fault(UNINITIALISED)
        if isinstance(value, Partial):
            self._require(value.defined, UNINITIALISED)
            return value.value
        return value

    def store(
        self, at: Pointer, size: int, value: Value, alignment: int = 1, tag: Tag | None = None
    ) -> None:
        old = self._access(at, size, alignment, tag, writing=True)
        if not at.block.heap:  # A store may change the type of allocated memory.
            _check_tags(old[0], tag)
        self.put(at.block, at.offset, [Cell(at.offset, size, value, tag)] * size)

    def fill(self, at: Pointer, size: int, byte: Number) -> None:
        self._access(at, size, 1, None, writing=True)
        byte = words.view(byte, 8, False)
        cells: list[Cell | None] = []
        for start in range(0, size, 16):
            length = min(16, size - start)
            value = words.multiply(byte, int.from_bytes(b"\1" * length))
            cells += [Cell(at.offset + start, length, value)] * length
        self.put(at.block, at.offset, cells)

    def copy(self, to: Pointer, source: Pointer, size: int) -> None:
        """Uninitialised bytes may be copied, and stay so."""
        self._access(to, size, 1, None, writing=True)
        cells: list[Cell | None] = []
        shift = to.offset - source.offset
        for _, length, cell in _runs(self._access(source, size, 1, None, writing=False), 0):
            cells += [cell and Cell(cell.start + shift, cell.size, cell.value)] * length
        self.put(to.block, to.offset, cells)

    def put(self, block: Block, offset: int, cells: list[Cell | None]) -> None:
        span = slice(offset, offset + len(cells))
        if self._journal is not None:
            self._journal.append((block, offset, block.cells[span]))
        block.cells[span] = cells

    def _access(
        self, at: Pointer, size: int, alignment: int, tag: Tag | None, writing: bool
    ) -> list[Cell | None]:
        block, offset, based_on = at
        check_span(at, size, alignment, "a write" if writing else "a read")
        if writing and block.constant:
            raise Fault(f"a write to {block.name}, which is constant")
        if tag and block.word not in (0, size):
            raise InputError(
                f"the code takes {block.name} as {8 * size}-bit words, but --word has "
                f"{8 * block.word} bits; change --word or, if both are meant, add "
                "-fno-strict-aliasing to --cflags"
            )
        cells = block.cells[offset : offset + size]
        if DEAD in cells:
            raise Fault(f"a use of {block.name} after its lifetime")
        for restriction in block.restrictions:
            side, span = restriction in based_on, range(offset, offset + size)
            (restriction.written if writing else restriction.read)[side].update(span)
            if not restriction.written[not side].isdisjoint(span) or (
                writing and not restriction.read[not side].isdisjoint(span)
            ):
                raise Untraceable(f"a `restrict` pointer shares part of {block.name} with another")
        return cells

    def begin(self) -> Journal | None:
        """Start noting writes. Give the result to `undo`."""
        outer, self._journal = self._journal, []
        return outer

    def undo(self, outer: Journal | None) -> Changes:
        """Take back the writes since `begin`, and give what they had left."""
        changes: Changes = {}
        for block, start, old in reversed(self._journal or []):
            if not block.gone:
                for offset in range(start, start + len(old)):
                    changes.setdefault((block, offset), block.cells[offset])
                block.cells[start : start + len(old)] = old
        self._journal = outer
        return changes

    def redo(self, changes: Changes) -> None:
        for (block, offset), cell in changes.items():
            self.put(block, offset, [cell])

    def join(self, test: Test, yes: Changes, no: Changes) -> None:
        """Write what one side of a branch left where the test holds, and the other elsewhere."""
        pieces: dict[tuple[Block, Cell | None, Cell | None], list[int]] = {}
        for byte in yes | no:
            block, offset = byte
            old = block.cells[offset]
            pieces.setdefault((block, yes.get(byte, old), no.get(byte, old)), []).append(offset)
        for (block, x, y), offsets in pieces.items():
            start = min(offsets)
            cell = _merged(test, x, y, start, max(offsets) + 1 - start)
            for offset in offsets:
                self.put(block, offset, [cell])


def _merged(test: Test, yes: Cell | None, no: Cell | None, start: int, size: int) -> Cell | None:
    if yes is no:
        return yes
    if DEAD in (yes, no):
        return DEAD
    value = merge(test, _piece(yes, start, size), _piece(no, start, size))
    return Cell(start, size, value, next((c.tag for c in (yes, no) if c and c.tag), None))


def _runs(cells: list[Cell | None], offset: int) -> Iterator[tuple[int, int, Cell | None]]:
    for cell, run in groupby(cells):
        length = len(list(run))
        yield offset, length, cell
        offset += length


def _piece(cell: Cell | None, start: int, size: int) -> Value:
    """A value whose low bytes are those of a cell from `start` on."""
    if cell is None or cell.value is None:
        return None
    if (cell.start, cell.size) == (start, size):
        return cell.value
    if isinstance(cell.value, Partial):
        inner = Cell(cell.start, cell.size, cell.value.value)
        return Partial(cell.value.defined, _piece(inner, start, size))
    return words.quotient(number(cell.value), 1 << 8 * (start - cell.start))


def _check_tags(cell: Cell | None, tag: Tag | None) -> None:
    if tag and cell and cell.tag and not tag.may_alias(cell.tag):
        raise Untraceable(
            f"memory that holds {cell.tag} is used as {tag}, which C's aliasing rules forbid"
        )
