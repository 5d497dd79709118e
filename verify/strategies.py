"""The input families of `mulproof check`, as Hypothesis strategies."""

from random import Random
from typing import Any

from hypothesis import strategies as st

from verify.differential.cases import size_bands
from verify.differential.domain import KINDS
from verify.differential.families import FAMILIES, draw, family_name
from verify.differential.families.sizes import near_threshold
from verify.errors import InputError
from verify.targets.target import Arguments

__all__ = ["arguments", "families"]


def families(kind: str) -> dict[str, str]:
    """The name of each family of a kind, and what it aims at."""
    if kind not in KINDS:
        raise InputError(f"kind must be one of {', '.join(KINDS)}, not {kind!r}")
    return {family_name(one): " ".join((one.__doc__ or "").split()) for one in FAMILIES[kind]}


def arguments(
    kind: str, *, family: str | None = None, **domain: Any
) -> st.SearchStrategy[Arguments]:
    """Argument tuples for a function of this kind, from one family or from all.

    The keywords are the domain's options, as in `arguments("int-mul", max_bits=4096)`. A failure
    shrinks in size but keeps its family's structure.
    """
    from verify.gate.entries import Inputs

    inputs = Inputs.from_keywords(kind=kind, **domain).domain().sized()
    if family is not None and family not in families(kind):
        raise InputError(f"family must be one of {', '.join(families(kind))}, not {family!r}")
    chosen = [one for one in FAMILIES[kind] if family in (None, family_name(one))]

    def build(band: tuple[int, int], seed: int) -> Arguments:
        # Hypothesis could not hold the choices of a large case, so it draws only their seed.
        random = Random(f"{band} {seed}")
        return draw(random.choice(chosen), random, inputs, near_threshold(random, *band))

    return st.builds(build, st.sampled_from(size_bands(inputs)[::-1]), st.integers(0, 2**64 - 1))
