"""Front ends, which turn a function into a circuit."""

from verify.tracing.python.tracer import explore, trace
from verify.tracing.python.values import SymbolicList

__all__ = ["SymbolicList", "explore", "trace"]
