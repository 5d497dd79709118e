"""Running a plan: the tables first, since the other entries may be about them."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from verify.claims.running import Settings, run_claims
from verify.gate.configuration import Item
from verify.gate.entries import Audit, Check, Prove, Table
from verify.gate.functions import examine
from verify.gate.plan import Batch, Plan
from verify.gate.requirements import require
from verify.gate.tables import Execute, check_table
from verify.kernel.results import Result, Verdict
from verify.workers import run_all

Progress = Callable[[int, int, str], None]


@dataclass(frozen=True)
class Options:
    execute: Execute
    seed: int
    jobs: int
    timeout: float  # For each proof, unless its entry has a limit of its own.
    update: bool
    certify: bool


def run(plan: Plan, options: Options, progress: Progress) -> list[Result]:
    results = list(_run_items(plan.tables, options, progress))
    for batch in plan.batches:
        results += _run_batch(batch, options, progress)
    results += _run_items(plan.others, options, progress)
    return [replace(result, location=_absolute(result.location)) for result in results]


def _absolute(location: tuple[str, int] | None) -> tuple[str, int] | None:
    return location and (str(Path(location[0]).absolute()), location[1])


def _run_batch(batch: Batch, options: Options, progress: Progress) -> Iterator[Result]:
    entry = batch.entry
    settings = Settings(options.seed, entry.deep, options.certify, bool(entry.theorems))
    timeout = entry.timeout or options.timeout
    results = run_claims(batch.selected, batch.catalogue, settings, options.jobs, timeout, progress)
    for name, group in itertools.groupby(results, lambda result: result.id):
        own = list(group)
        held = [require(own, verdict) for verdict in batch.required.get(name, ())] or [own]
        # Where several entries name a claim, each of them must be met.
        yield from min(held, key=lambda results: all(result.ok for result in results))


def _run_items(items: Sequence[Item], options: Options, progress: Progress) -> Iterator[Result]:
    done: dict[int, list[Result]] = {}
    calls = [(_run_entry, (item.entry, options), None) for item in items]
    for index, outcome, seconds in run_all(calls, options.jobs):
        item = items[index]
        entry = item.entry
        assert isinstance(entry, Audit | Check | Prove | Table)
        if not isinstance(outcome, list) or not outcome:
            reason = str(outcome or "it gave no verdict")
            scope = f"[[{item.section}]] number {item.number} of {item.file.name}"
            error = Result("", Verdict.ERROR, Verdict.PROVED, "code", scope, item.section)
            outcome = [replace(error, reason=reason, seconds=seconds)]
        written_at = str(item.file), item.line or 1
        done[index] = [
            replace(result, id=entry.subject, location=result.location or written_at)
            for result in require(outcome, entry.require)
        ]
        progress(len(done), len(items), entry.subject)
    for index in sorted(done):
        yield from done[index]


def _run_entry(entry: Audit | Check | Prove | Table, options: Options) -> list[Result]:
    timeout = entry.timeout or options.timeout
    if isinstance(entry, Check | Prove):
        entry = entry.model_copy(update={"timeout": timeout}) if type(entry) is Prove else entry
        return [examine(entry, *entry.resolve(), options.seed, certify=options.certify)]
    command, *rest = entry.words
    words = [command, "--jobs", "1", "--timeout", str(timeout), *rest]
    if isinstance(entry, Table):
        return check_table(entry, words, options.execute, options.update)
    return options.execute(words)
