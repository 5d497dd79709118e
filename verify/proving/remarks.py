"""What the ranges of a circuit tell its author: bounds, headroom, and where a proof stopped."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from verify.differential.notation import in_prose
from verify.kernel.residues import Failure, Findings
from verify.kernel.residues.intervals import EMPTY, INFINITY, Interval, hull
from verify.kernel.terms import Term, conjuncts
from verify.proving.front import Run, Site
from verify.proving.obligations import Obligation
from verify.targets.target import Word

Place = tuple[str, int]

_NEAR = 16


@dataclass
class Extents:
    """The ranges that were proved, over all shapes."""

    outputs: Interval = EMPTY
    sites: dict[Site, Interval] = field(default_factory=dict)

    def add(self, obligation: Obligation, runs: Sequence[Run], findings: Findings) -> None:
        domain = obligation.problem.domain
        for output in obligation.outputs if domain.kind != "int-mul" else ():
            low, high = findings.bounds(output)
            if domain.modulus and not domain.lazy:  # The solver may have proved what is missing.
                low, high = max(low, 0), min(high, domain.modulus - 1)
            self.outputs = hull(self.outputs, (low, high))
        for run in runs:
            for site, terms in run.sites.items():
                for term in filter(findings.covers, terms):
                    self.sites[site] = hull(self.sites.get(site, EMPTY), findings.bounds(term))

    def notes(self) -> tuple[str, ...]:
        notes = []
        if -INFINITY < self.outputs[0] <= self.outputs[1] < INFINITY:
            notes.append(f"results lie in {_interval(self.outputs)}")
        # A line that may wrap, in a function that is proved, does so on purpose.
        room = {site: r for site, span in self.sites.items() if (r := _room(site, span)) >= 1}
        if room:
            site = min(room, key=room.__getitem__)
            notes.append(
                f"tightest headroom: {int(100 * room[site]) / 100:.2f} times, at {at(site[:2])}, "
                f"where {_word(site)} holds values in {_interval(self.sites[site])}"
            )
        return tuple(notes)


def _room(site: Site, span: Interval) -> Fraction:
    """By what factor the values could grow and still fit."""
    word, (low, high) = Word(site.bits, site.signed), span
    if low < word.low or high > word.high or low == high:
        return Fraction(0)
    ends = (word.low, int(min(low, 0))), (word.high, int(max(high, 0)))
    return min(Fraction(limit, end) for limit, end in ends if end)


def obstacle(
    failure: Failure, obligation: Obligation, runs: Sequence[Run], findings: Findings
) -> tuple[str, Place | None]:
    """Why a conclusion was not proved, in the author's terms, and the line to look at."""
    guards = (g for g in obligation.guards if failure.conclusion in set(conjuncts(g.condition)))
    if guard := next(guards, None):
        place = guard.file, guard.line
        return f"{at(place)}: cannot rule out {guard.what}", place
    sites = {term: site for run in runs for site, terms in run.sites.items() for term in terms}
    for suspect in failure.suspects:
        for term in _stored(suspect):
            if (site := sites.get(term)) and _room(site, span := findings.bounds(term)) == 0:
                words = f"values in {_interval(span)} may overflow {_word(site)}"
                return f"{at(site[:2])}: {words}", site[:2]
    for suspect in failure.suspects:
        if made := next((run.places[suspect] for run in runs if suspect in run.places), None):
            return f"{at(made)}: this step is not known to keep the residue", made
    domain = obligation.problem.domain
    if domain.modulus and failure.conclusion.op == "le":
        span = EMPTY
        for output in obligation.outputs:
            span = hull(span, findings.bounds(output))
        return f"the results are only known to lie in {_interval(span)}; --lazy allows that", None
    return failure.reason, None


def overflowing(runs: Sequence[Run], findings: Findings) -> list[Term]:
    """Sums that may leave their word by a small factor, the first of each range first.

    One that leaves it by far is most likely meant to wrap.
    """
    found: dict[Term, Interval] = {}
    for run in runs:
        for site, terms in run.sites.items():
            for term in filter(findings.covers, terms):
                low, high = span = findings.bounds(term)
                if (
                    _room(site, span) == 0
                    and low < high < low + (_NEAR << site.bits)
                    and term.op != "mul"
                ):
                    found[term] = span
    ordered = sorted(found, key=lambda term: term.serial)
    firsts = {found[term]: term for term in reversed(ordered)}.values()
    return list(dict.fromkeys([*sorted(firsts, key=lambda term: term.serial), *ordered]))


def overflow(site: Site, value: int) -> str:
    """Empty if the value fits."""
    word = Word(site.bits, site.signed)
    fits = word.low <= value <= word.high
    return "" if fits else f"{at(site[:2])}: {value} does not fit {_word(site)}"


def _stored(wrap: Term) -> list[Term]:
    """The value that a wrap to a word was given; a signed wrap first adds an offset."""
    return [wrap.args[0], *wrap.args[0].args[:1]] if wrap.op == "mod" else []


def at(place: Place) -> str:
    file = Path(place[0])
    shown = file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file
    return f"{shown.as_posix()}, line {place[1]}"


def _word(site: Site) -> str:
    return f"{'an ' if site.signed else 'a u'}int{site.bits}"


def _interval(span: Interval) -> str:
    return f"[{', '.join(in_prose(end) if isinstance(end, int) else str(end) for end in span)}]"
