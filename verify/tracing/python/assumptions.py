"""What the author of an adapter lets a proof assume. What is used appears in the verdict."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

F = TypeVar("F", bound=Callable[..., Any])
_ATTRIBUTE = "__mulproof__"


class Assumptions(NamedTuple):
    pure: tuple[Any, ...]
    stand_ins: Mapping[Any, Any]


def assuming(
    *,
    pure: Iterable[Callable[..., Any]] = (),
    stand_ins: Mapping[Any, Callable[..., Any]] | None = None,
) -> Callable[[F], F]:
    """Mark the target of `mulproof prove`. The function itself does not change.

    A `pure` function is run, not traced, so its arguments cannot depend on the input. In place of
    each key of `stand_ins`, its value is traced.
    """

    def mark(function: F) -> F:
        setattr(function, _ATTRIBUTE, Assumptions(tuple(pure), dict(stand_ins or {})))
        return function

    return mark


def assumptions_of(function: Any) -> Assumptions:
    return Assumptions(*getattr(function, _ATTRIBUTE, ((), {})))
