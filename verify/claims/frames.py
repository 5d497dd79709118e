"""The intermediate values of a plain run, for worked examples and counts of calls."""

import sys
from collections.abc import Callable
from types import FrameType
from typing import Any


def frames(
    function: Callable[..., Any], *arguments: Any, of: Callable[..., Any] | None = None
) -> list[dict[str, Any]]:
    """The last local variables of each call of the function in one run, outermost call first.

    A call's result is under "return". With `of`, the calls of that function are watched instead.
    """
    started: dict[FrameType, dict[str, Any]] = {}

    def watch(frame: FrameType, event: str, result: Any) -> None:
        if frame.f_code is (of or function).__code__:
            if event == "call":
                started[frame] = {}
            elif event == "return":
                started[frame].update({**frame.f_locals, "return": result})

    previous = sys.getprofile()
    sys.setprofile(watch)
    try:
        function(*arguments)
    finally:
        sys.setprofile(previous)
    return list(started.values())


def steps_of(function: Callable[..., Any], *names: str) -> Callable[..., list[Any]]:
    """A function of the same arguments that gives these variables of the outermost call."""

    def intermediate_values(*arguments: Any) -> list[Any]:
        outermost = frames(function, *arguments)[0]
        return [outermost[name] for name in names]

    return intermediate_values
