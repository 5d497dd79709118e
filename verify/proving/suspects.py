"""Inputs on which a circuit is wrong, found from the leads that a failed proof leaves."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from random import Random

from verify.differential.oracle import difference
from verify.differential.references import expected
from verify.kernel.residues import Findings
from verify.kernel.terms import Term, all_of, walk
from verify.provers import witnesses
from verify.provers.batches import Batch
from verify.proving import remarks
from verify.proving.extremes import extremes
from verify.proving.front import Run
from verify.proving.obligations import Obligation

Values = Mapping[Term, int]
Blame = tuple[bool, tuple[str, ...], remarks.Place | None]

_SAMPLES = 64
_SUMS = 6
_CONSTANTS = 16


class Detective:
    def __init__(
        self, obligation: Obligation, runs: Sequence[Run], findings: Findings, seed: int
    ) -> None:
        self.obligation, self.problem = obligation, obligation.problem
        self.runs, self.findings, self.random = runs, findings, Random(seed)
        self._batch = Batch([all_of(obligation.conditions), *obligation.outputs], findings.bounds)

    def units(self) -> Iterator[Values]:
        """Where two polynomials differ in a monomial, its variables at 1 tend to show it."""
        origin, bounds = self.problem.origin, self.problem.bounds
        leads = [ones for failure in self.findings.failures for ones in failure.ones]
        inputs = [
            origin
            | {
                x: origin[x] + (1 if bounds[x][1] != origin[x] else -1)
                for x in ones
                if bounds[x][0] is None or bounds[x][0] != bounds[x][1]
            }
            for ones in [(), *leads]
        ]
        return self._wrong(inputs)

    def samples(self) -> Iterator[Values]:
        inputs = witnesses.samples(self.problem.bounds, self.random)
        return self._wrong(list(itertools.islice(inputs, _SAMPLES)))

    def constants(self) -> Iterator[Values]:
        """Pass each constant that the code compares with through a product by 1."""
        tests = (term for term in walk(self.obligation.statement) if term.op in ("eq", "le"))
        found = dict.fromkeys(x.value for test in tests for x in test.args if x.op == "const")
        origin, operands = self.problem.origin, self.problem.operands
        inputs = [
            origin | {ones[0]: 1} | dict.fromkeys(others, value + step)
            for value in itertools.islice(found, _CONSTANTS)
            for step in (0, 1)
            for ones, others in (operands, operands[::-1])
        ]
        domain = self.problem.domain.sized()
        return self._wrong([x for x in inputs if domain.contains(self.problem.plain(x))])

    def directed(self) -> Iterator[Values]:
        """Drive each sum that may just overflow its word to its extreme."""
        modulus = self.problem.domain.modulus
        for term in remarks.overflowing(self.runs, self.findings)[:_SUMS] if modulus else ():
            yield from self._wrong(extremes(term, self.problem, self.findings, self.random))

    def blame(self, values: Values) -> Blame | None:
        """Whether a guard breaks, notes and a line; or None, if the circuit is right here."""
        if next(self._wrong([values]), None) is None:
            return None
        guards = self.obligation.guards
        batch = Batch([guard.condition for guard in guards], self.findings.bounds)
        for guard, (holds,) in zip(guards, batch(witnesses.columns([values])), strict=True):
            if not holds:
                place = guard.file, guard.line
                return True, (f"{remarks.at(place)}: {guard.what}",), place
        sums = remarks.overflowing(self.runs, self.findings)
        sites = {
            term: site for run in self.runs for site, terms in run.sites.items() for term in terms
        }
        for term, (value,) in zip(
            sums, Batch(sums, self.findings.bounds)(witnesses.columns([values])), strict=True
        ):
            if words := remarks.overflow(sites[term], int(value)):
                return False, (words,), sites[term][:2]
        return False, (), None

    def _wrong(self, inputs: Sequence[Values]) -> Iterator[Values]:
        """The first of these on which the circuit is wrong, if any."""
        if not inputs:
            return
        domain = self.problem.domain
        holds, *outputs = (column.tolist() for column in self._batch(witnesses.columns(inputs)))
        for index, values in enumerate(inputs):
            wrong = not holds[index]
            if not wrong and domain.kind in ("poly-mul", "ntt"):
                right = expected(domain, self.problem.plain(values))
                wrong = bool(difference(domain, right, [column[index] for column in outputs]))
            if wrong:
                yield values
                return
