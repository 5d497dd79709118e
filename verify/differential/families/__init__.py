"""Families of inputs, each aimed at one way in which these algorithms fail.

A family takes a source of randomness, a domain and a size (bits or entries), and gives arguments
in the domain that are no larger.
"""

import copy
from collections.abc import Callable, Sequence
from random import Random

from verify.differential.domain import Domain
from verify.differential.families import integers, polynomials, residues, words
from verify.targets.target import Arguments

Family = Callable[[Random, Domain, int], Arguments]

FAMILIES: dict[str, Sequence[Family]] = {
    "int-mul": integers.FAMILIES,
    "poly-mul": polynomials.FAMILIES,
    "ntt": polynomials.FAMILIES,
    "mod-mul": residues.FAMILIES,
    "search": words.FAMILIES,
}


_SQUARES = 0.08  # Squaring often has code of its own, so every family feeds it.


def family_name(family: Family) -> str:
    return family.__name__.replace("_", "-")


def draw(family: Family, random: Random, domain: Domain, size: int) -> Arguments:
    arguments = family(random, domain, domain.length or size if domain.kind != "int-mul" else size)
    if domain.kind == "ntt":
        return (random.choice(arguments),)
    if domain.kind != "search" and random.random() < _SQUARES:
        one = random.choice(arguments)
        return one, copy.copy(one)
    return arguments
