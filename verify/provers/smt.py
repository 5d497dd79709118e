"""The solvers: Z3, which the kernel is handed, and cvc5, which gives a second opinion."""

import importlib.util
from collections.abc import Sequence
from typing import Any

from verify.kernel import smtlib
from verify.kernel.evaluation import Assignment
from verify.kernel.proofs import Checker
from verify.kernel.terms import BOOL, ENTRY, INT, Term, all_of, variable, variables, walk

# Budgets count Z3's own steps, so a verdict does not depend on the machine's load. Its search is
# chaotic, so several short runs do better than one long one. (seed, arithmetic engine, steps):
_ATTEMPTS = (
    (0, 6, 1_000_000),
    (1, 2, 1_000_000),
    (2, 6, 4_000_000),
    (3, 2, 4_000_000),
    (4, 6, 40_000_000),
)
_LONGEST_SEQUENCE = 4096


def _run_z3(script: str, quick: bool = False) -> tuple[str, Any]:
    import z3

    for seed, engine, steps in _ATTEMPTS[: 2 if quick else None]:
        solver = z3.SimpleSolver(ctx=z3.Context())
        solver.set("rlimit", steps + 20 * len(script), "random_seed", seed, "arith.solver", engine)
        solver.from_string(script)
        if (answer := str(solver.check())) != "unknown":
            break
    return answer, solver


def z3_solver(script: str) -> str:
    return _run_z3(script)[0]


# One for each process, so that a lemma is checked once however many claims use it.
CHECKER = Checker(z3_solver)


def model_values(
    assertion: Term, watched: Sequence[Term], quick: bool = False
) -> dict[Term, Any] | None:
    """The values of terms in a model, or None if none is found. A ring element's is a label."""
    import z3

    probes = {
        t: t if t.op == "var" else variable(f"%probe{i}", t.sort) for i, t in enumerate(watched)
    }
    script, names = smtlib.script(assertion & all_of(p == t for t, p in probes.items()))
    answer, solver = _run_z3(script, quick)
    if answer != "sat":
        return None
    model = solver.model()
    found = {symbol.name(): model[symbol] for symbol in model.decls() if symbol.arity() == 0}

    def plain(term: Term) -> Any:
        value = found.get(names.get(probes[term]))
        if term.sort == BOOL:
            return z3.is_true(value)
        if term.sort == INT:
            return 0 if value is None else value.as_long()
        return names.get(probes[term]) if value is None else value.get_id()

    return {term: plain(term) for term in probes}


def find_model(assertion: Term, quick: bool = False) -> Assignment | None:
    """Values of the integer variables that may make an assertion true. Evaluate it to be sure."""
    scalars = [name for name in variables(assertion) if name.sort in (INT, BOOL)]
    reads = [t for t in walk(assertion) if (t.op, t.sort) == ("at", INT) and t.args[0].op == "var"]
    found = model_values(assertion, [*scalars, *reads, *(read.args[1] for read in reads)], quick)
    if found is None:
        return None
    values = {name: found[name] for name in scalars}
    for name in variables(assertion):
        if name.sort in ENTRY:
            entries = {found[read.args[1]]: found[read] for read in reads if read.args[0] is name}
            length = min(max(entries, default=-1) + 1, _LONGEST_SEQUENCE)
            values[name] = tuple(entries.get(index, 0) for index in range(length))
    return Assignment(values)


def has_cvc5() -> bool:
    return importlib.util.find_spec("cvc5") is not None


def cvc5_solver(script: str, seconds: float) -> str:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(max(1, int(seconds * 1000))))
    solver.setOption("nl-ext-tplanes", "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "certificate")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager()).strip()
    return answer if answer in ("sat", "unsat") else "unknown"
