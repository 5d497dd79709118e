"""Cases in which a native build may run something other than a function's body."""

import ctypes
import ctypes.util
import functools
import re
from collections import Counter
from collections.abc import Callable

from verify.kernel.circuits import Untraceable

_HEAD = re.compile(r'^(define|declare) ([^@\n]*)(@(?:"[^"]*"|[-\w.$]+))\((.*)$', re.M)
_GROUP = re.compile(r"^attributes (#\d+) = (.*)$", re.M)
_ALIAS = re.compile(r"^(@[-\w.$]+) = (?:\S+ )*?(?:alias|ifunc) ", re.M)
# The compiler calls these on its own: for copies, and for arithmetic on double words.
_IMPLICIT = re.compile(r"@(mem(cpy|move|set)|__[a-z]+[sdt]i[234])")


class Linkage:
    """What the separate modules say of each function, which linking them loses."""

    def __init__(self) -> None:
        self._bodies: Counter[str] = Counter()
        self._exported: set[str] = set()
        self._promising: set[str] = set()

    def add(self, module: str) -> None:
        if re.search(r"^@llvm\.global_ctors ", module, re.M):
            raise Untraceable("a constructor, which runs before the call, is not modelled")
        if re.search(r"^module asm ", module, re.M):
            raise Untraceable("assembly outside a function is not modelled")
        own = [x for x in _ALIAS.findall(module) if _IMPLICIT.fullmatch(x) or _in_library(x[1:])]
        groups = dict(_GROUP.findall(module))
        for kind, before, name, after in _HEAD.findall(module):
            attributes = " ".join(groups.get(group, "") for group in re.findall(r"#\d+", after))
            if "noalias" in before.split() or re.search(r"(?<![\w-])memory\(", attributes):
                self._promising.add(name)
            if kind == "define" and not {"internal", "private"} & set(before.split()):
                self._bodies[name] += 1
                if "available_externally" not in before:
                    self._exported.add(name)
            if kind == "define" and "available_externally" not in before:
                own += [name] if _IMPLICIT.fullmatch(name) else []
        if own:
            raise Untraceable(f"the program has its own {min(own)[1:]}")

    def check(self, name: str, is_closed: Callable[[str], bool]) -> None:
        if self._bodies[name] > 1:
            raise Untraceable(f"{name[1:]} has two definitions, and a build may use either")
        if name in self._exported and _in_library(name[1:]):
            raise Untraceable(
                f"a compiler may use its own {name[1:]}: rename yours, or make it static"
            )
        # Linking numbers static functions that share a name.
        if {name, re.sub(r"\.\d+$", "", name)} & self._promising and not is_closed(name):
            raise Untraceable(f"the attribute pure, const or malloc of {name[1:]} is not checked")


def _in_library(name: str) -> bool:
    return any(hasattr(library, name) for library in _libraries())


@functools.cache
def _libraries() -> list[ctypes.CDLL]:
    paths = map(ctypes.util.find_library, ("c", "m"))
    return [ctypes.CDLL(path) for path in paths if path]
