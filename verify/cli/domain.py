"""The options that name a target and its domain, shared by `check` and `prove`."""

import dataclasses
import functools
from collections.abc import Callable, Sequence
from typing import Any

import click

from verify.differential.domain import LAST_LETTER, ORDERS, WRAPS, Domain
from verify.differential.notation import parse_integer, parse_range
from verify.errors import InputError
from verify.targets.target import WORDS, Target

Command = Callable[..., int]


def _parsed(flag: str, metavar: str, text: str, parse: Callable[[str], object]) -> Any:
    def callback(_context: click.Context, _option: click.Parameter, value: str | None) -> object:
        try:
            return None if value is None else parse(value)
        except InputError as error:
            raise InputError(f"{flag}: {error}") from None

    return click.option(flag, metavar=metavar, callback=callback, help=text)


def integer_option(flag: str, metavar: str, text: str) -> Callable[[Any], Any]:
    option: Callable[[Any], Any] = _parsed(flag, metavar, text, parse_integer)
    return option


def _choice(flag: str, metavar: str, choices: Sequence[str], text: str) -> Any:
    text = f"{text}: {', '.join(choices)}."
    return click.option(flag, type=click.Choice(choices), metavar=metavar, help=text)


def target_options(kinds: Sequence[str]) -> Callable[[Command], Command]:
    """Add TARGET, --kind and the domain's options. The command is given `target` and `domain`."""
    transform = [
        integer_option("--root", "W", "ntt: the root of unity."),
        _choice("--order", "ORDER", ORDERS, "ntt: the order of the outputs"),
    ]
    options = [
        click.argument("target"),
        click.option(
            "--kind",
            type=click.Choice(kinds),
            metavar="KIND",
            required=True,
            help=f"What the function computes: {', '.join(kinds)}.",
        ),
        integer_option("--max-bits", "N", "int-mul: operands have up to N bits."),
        click.option("--unsigned", is_flag=True, help="int-mul: operands are never negative."),
        integer_option("--length", "N", "Lists have exactly N entries."),
        integer_option("--max-length", "N", "Lists and strings have 1 to N entries."),
        integer_option("--modulus", "Q", "Inputs and results lie in [0, Q). 2^61-1 is a valid Q."),
        integer_option("--max-coefficient", "C", "poly-mul: coefficients lie in [-C, C]."),
        _parsed("--input-range", "LOW..HIGH", "Inputs lie in this range instead.", parse_range),
        click.option("--lazy", is_flag=True, help="Accept any result that is congruent mod Q."),
        _choice("--wrap", "WRAP", WRAPS, "How a product wraps round"),
        *(transform if "ntt" in kinds else []),
        click.option("--first", is_flag=True, help="search: the result is one index, or -1."),
        _choice("--letters", "SET", tuple(LAST_LETTER), "search: the alphabet"),
        _choice("--word", "TYPE", WORDS, "C: the integer type"),
        click.option(
            "--source", "sources", multiple=True, metavar="FILE", help="C: one more file to build."
        ),
        click.option("--cflags", default="", metavar="FLAGS", help="C: more compiler flags."),
        click.option("--hex", "hexadecimal", is_flag=True, help="exec: send integers in hex."),
    ]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_domain(
            target: str, sources: Sequence[str], cflags: str, hexadecimal: bool, **rest: Any
        ) -> int:
            given = {field.name: rest.pop(field.name, None) for field in dataclasses.fields(Domain)}
            domain = Domain(**{name: value for name, value in given.items() if value is not None})
            parsed = Target.parse(target, sources, cflags, hexadecimal)
            return command(target=parsed, domain=domain, **rest)

        decorated: Command = with_domain
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate
