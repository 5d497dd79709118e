"""Front ends, which turn a function into a circuit."""

from verify.tracing.python.tracer import explore, recording, trace
from verify.tracing.python.values import SymbolicList

__all__ = ["SymbolicList", "explore", "recording", "trace"]
