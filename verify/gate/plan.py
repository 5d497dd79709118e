"""What one run of the gate has to do: its share of the entries, with the claims spelt out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self, TypeVar

from verify.claims.claim import Outline
from verify.claims.collection import collect, select
from verify.errors import InputError
from verify.gate.configuration import Item
from verify.gate.entries import Claims, Function, Table

T = TypeVar("T")


class Shard(NamedTuple):
    number: int = 1
    total: int = 1

    @classmethod
    def parse(cls, text: str) -> Self:
        match = re.fullmatch(r"\s*([0-9]{1,9})\s*/\s*([0-9]{1,9})\s*", text)
        if not match or not 1 <= int(match[1]) <= int(match[2]):
            raise InputError(
                f"--shard must be I/N with I from 1 to N, as in 1/4; not {text[:40]!r}"
            )
        return cls(int(match[1]), int(match[2]))

    def dealt(self, things: Sequence[T]) -> list[T]:
        return list(things[self.number - 1 :: self.total])

    def block(self, things: Sequence[T]) -> list[T]:
        """Neighbouring claims rest on each other, so a shard takes a run of them."""
        start, end = (len(things) * k // self.total for k in (self.number - 1, self.number))
        return list(things[start:end])


@dataclass(frozen=True)
class Batch:
    """The claims of one catalogue that run together, each with the verdicts required of it."""

    entry: Claims  # The first of its entries, which all agree on how to run.
    catalogue: list[Outline]
    selected: list[Outline]
    required: dict[str, list[str]]


@dataclass(frozen=True)
class Plan:
    tables: list[Item]
    batches: list[Batch]
    others: list[Item]


def plan(items: Sequence[Item], shard: Shard) -> Plan:
    """Every entry is validated, so that a mistake fails each shard and fails it at once."""
    for item in items:
        if isinstance(item.entry, Function):
            _validate(item, item.entry, items)
    groups: dict[object, list[tuple[Item, Claims]]] = {}
    for item in items:
        if isinstance(entry := item.entry, Claims):
            key = tuple(entry.theorems), entry.deep, entry.timeout
            groups.setdefault(key, []).append((item, entry))
    own = shard.dealt([item for item in items if not isinstance(item.entry, Claims)])
    return Plan(
        [item for item in own if isinstance(item.entry, Table)],
        [_batch(group, shard) for group in groups.values()],
        [item for item in own if not isinstance(item.entry, Table)],
    )


def _validate(item: Item, entry: Function, items: Sequence[Item]) -> None:
    try:
        entry.resolve()
    except InputError as error:
        # A target may be a table that is yet to be written.
        tables = (other.entry.file for other in items if isinstance(other.entry, Table))
        if not any(str(error).startswith(f"cannot read {file}:") for file in tables):
            raise InputError(f"{item}: {error}") from None


def _batch(group: list[tuple[Item, Claims]], shard: Shard) -> Batch:
    catalogue: list[Outline] = []
    required: dict[str, list[str]] = {}
    for item, entry in group:
        try:
            catalogue = catalogue or collect(entry.theorems, entry.deep)
            chosen = select(catalogue, entry.select)
        except InputError as error:
            raise InputError(f"{item}: {error}") from None
        for claim in chosen:
            verdicts = required.setdefault(claim.id, [])
            # A pitfall that comes along with its family must stay refuted.
            if entry.require and (not claim.corrects or claim.id in entry.select):
                verdicts.append(entry.require)
    selected = shard.block([claim for claim in catalogue if claim.id in required])
    return Batch(group[0][1], catalogue, selected, required)
