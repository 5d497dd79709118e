"""The front end for Python."""

import inspect
from collections.abc import Sequence
from dataclasses import replace

from verify.differential.domain import Domain
from verify.kernel.terms import TRUE, Term
from verify.proving.front import Run, Symbolic
from verify.targets.python import load_function
from verify.targets.target import Target
from verify.tracing.python.assumptions import assumptions_of
from verify.tracing.python.oracle import Oracle
from verify.tracing.python.paths import Settings
from verify.tracing.python.tracer import Traced, run_paths
from verify.tracing.python.values import Text

CHANGES_ARGUMENTS = "the two arguments are different lists, as it writes to one"


class Front:
    caveat = ""

    def __init__(self, target: Target, domain: Domain) -> None:
        self._function, self._domain = load_function(target), domain
        code = getattr(inspect.unwrap(self._function), "__code__", None)
        self.place = (code.co_filename, code.co_firstlineno) if code else None

    def trace(self, arguments: Sequence[Symbolic], given: Term) -> Run | list[tuple[Term, Run]]:
        searching = self._domain.kind == "search"
        passed = [Text(x) if searching and isinstance(x, list) else x for x in arguments]
        assumed = assumptions_of(self._function)
        settings = Settings(
            Oracle(given),
            replacements=assumed.stand_ins,
            pure=assumed.pure,
            symbolic_lengths=False,
            always_fork=searching,
        )
        paths = [(each.path, _run(each)) for each in run_paths(self._function, passed, settings)]
        return paths[0][1] if len(paths) == 1 and paths[0][0] is TRUE else paths


def _run(traced: Traced) -> Run:
    _, circuit, run, arguments = traced
    if len(arguments) == 1 and circuit.value is None:  # A transform in place.
        circuit = replace(circuit, value=arguments[0])
    if run.written_inputs and len(arguments) > 1:
        circuit = replace(circuit, assumptions=(*circuit.assumptions, CHANGES_ARGUMENTS))
    return Run(circuit, places=run.places)
