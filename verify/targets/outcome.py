"""What a call did."""

from typing import Literal, NamedTuple

from verify.targets.target import Value

Ending = Literal["returned", "failed", "died", "hung"]


class Misbehaviour(Exception):
    """The target broke the rules of the call. The message continues "it ..."."""


class Outcome(NamedTuple):
    ending: Ending
    value: Value = 0
    trouble: str = ""  # What it did instead of returning; continues "it ...".
    changed: bool = False  # Whether it changed its arguments.
    printed: str = ""
    aliased: "Outcome | None" = None  # With one object as both arguments, if that differs.
