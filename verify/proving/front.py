"""What a front end gives the prover."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from verify.kernel.circuits import Circuit
from verify.kernel.terms import Term

# One argument of the target. Lists hold coefficients, code points or limbs, lowest first.
Symbolic = Term | list[Term]


class Site(NamedTuple):
    """A line that puts sums or products into a word, which is not meant to wrap."""

    file: str
    line: int
    bits: int
    signed: bool


@dataclass(frozen=True)
class Run:
    circuit: Circuit
    sites: Mapping[Site, Sequence[Term]] = field(default_factory=dict)  # The exact values.
    places: Mapping[Term, tuple[str, int]] = field(default_factory=dict)  # Where terms were made.


class FrontEnd(Protocol):
    """A loaded target. It lives in a worker."""

    place: tuple[str, int] | None  # Where the function is defined.
    caveat: str  # Added to the scope, as in "this IR alone".

    def trace(self, arguments: Sequence[Symbolic], given: Term) -> Run | list[tuple[Term, Run]]:
        """One call, on variables that `given` bounds. It may raise Untraceable or InputError.

        If the shape of the result depends on the data, give each path with its condition.
        """
