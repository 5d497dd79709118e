"""The public names of `verify`. Everything else in the package is private."""

from verify.claims import costs
from verify.claims.claim import Claim
from verify.claims.code import agrees, ensures, equal
from verify.claims.frames import frames, steps_of
from verify.claims.goals import Goal, holds
from verify.claims.testing import compare, expect
from verify.kernel.definitions import define, sequence
from verify.kernel.proofs import Proof
from verify.kernel.results import Plot
from verify.kernel.terms import (
    BOOL,
    INT,
    INT_SEQ,
    RING,
    RING_SEQ,
    Term,
    all_of,
    any_of,
    implies,
    ite,
)
from verify.provers import library
from verify.provers.searches import Search
from verify.provers.tactics import (
    algebra,
    between,
    elements,
    exhaust,
    image,
    instance,
    integers,
    lemma,
    prove,
    unfold,
    variable,
)
from verify.tracing import SymbolicList, trace
from verify.tracing.loops import Loop, trace_loops
from verify.tracing.python.assumptions import assuming
from verify.tracing.recursion import Recursion, symbolic_list

__all__ = [
    "BOOL",
    "INT",
    "INT_SEQ",
    "RING",
    "RING_SEQ",
    "Claim",
    "Goal",
    "Loop",
    "Plot",
    "Proof",
    "Recursion",
    "Search",
    "SymbolicList",
    "Term",
    "agrees",
    "algebra",
    "all_of",
    "any_of",
    "assuming",
    "between",
    "compare",
    "costs",
    "define",
    "elements",
    "ensures",
    "equal",
    "exhaust",
    "expect",
    "frames",
    "holds",
    "image",
    "implies",
    "instance",
    "integers",
    "ite",
    "lemma",
    "library",
    "prove",
    "sequence",
    "steps_of",
    "symbolic_list",
    "trace",
    "trace_loops",
    "unfold",
    "variable",
]
