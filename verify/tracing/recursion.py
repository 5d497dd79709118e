"""A recursive function as kernel definitions, from one traced step of its real code.

In the trace, each recursive call is a call of the definition being made. Beside the result, a
predicate `safe` is defined: this step's guards hold, and each call that it makes is safe. The
kernel unfolds a call only where the measure shrinks, so to prove `safe` is to prove termination.
"""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from verify.kernel import definitions
from verify.kernel.circuits import Circuit, Guard, Untraceable
from verify.kernel.definitions import Function, sequence
from verify.kernel.proofs import Proof
from verify.kernel.terms import (
    BOOL,
    ENTRY,
    INT,
    TRUE,
    Operand,
    Term,
    all_of,
    coerce,
    substitute,
    variable,
    variables,
    walk,
)
from verify.provers.tactics import unfold
from verify.tracing.python.oracle import Oracle
from verify.tracing.python.paths import Settings
from verify.tracing.python.tracer import merged, noted, run_paths
from verify.tracing.python.values import SymbolicList

Call = dict[Term, Term]
StandIns = Mapping[Callable[..., Any], Callable[..., Any]]


def symbolic_list(entries: Term, length: Operand) -> SymbolicList:
    """The first `length` entries of a sequence, as a list that traced code can take."""
    return SymbolicList(length, lambda index: entries[index])


class Recursion:
    """`function` on `arguments`: variables, symbolic lists of variables, and plain values.

    `gives` is the sort of the result; a sequence sort stands for a list. The recursive calls must
    pass on the plain values unchanged. `given` guides the tracer, and becomes part of `safe`.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        measure: Term,
        gives: str = INT,
        given: Term = TRUE,
        stand_ins: StandIns | None = None,
    ) -> None:
        self._function = function
        self._arguments = self._bind(arguments, {})
        parts = [part for argument in self._arguments for part in _parts(argument)]
        self._parameters = parameters = tuple(dict.fromkeys(parts))
        name = function.__name__
        self._length = Function(f"{name}.length", parameters, INT, measure)
        self._value = Function(name, parameters, gives, measure)

        step, self.calls, pending = self._trace(function, arguments, given, stand_ins or {})
        if gives in ENTRY:
            length, entries = _as_sequence(step.value, gives)
            definitions.complete(self._length, length)
            definitions.complete(self._value, entries)
        else:
            definitions.complete(self._value, coerce(step.value, gives))
        # A guard in a comprehension has a free index, and must hold for every value of it.
        self._indices = [v for v in variables(step.safe) if v not in {*parameters, *pending}]
        self._safe = Function(f"{name}.safe", (*parameters, *self._indices), BOOL, measure)
        definitions.complete(self._safe, given & self._resolved(step.safe, pending))

        self.result = self._result(parameters)
        self.safe = self._safe(*parameters, *self._indices)
        noted(step, self.safe)

    def unfold(self, *indices: Operand) -> list[Proof]:
        """One step of the code; for a list, also what that step puts at these indices."""
        value = unfold(self._value(*self._parameters))
        if self._value.sort not in ENTRY:
            return [unfold(self.safe), value]
        entries = value.statement.args[1]
        steps = [unfold(entries[index]) for index in indices]
        return [unfold(self.safe), value, unfold(self.result.length), *steps]

    def results(self) -> list[Term]:
        """What stands for each of `calls` in the unfolded step."""
        step = walk(definitions.meaning(self._value))
        guarded = {t.args[1]: t for t in step if t.op == "ite" and t.args[2].op == "stuck"}
        return [guarded.get(term, term) for term in (self._value(*c.values()) for c in self.calls)]

    def stand_in(self, *passed: Any, **keywords: Any) -> Circuit:
        """For another trace to call this definition, in place of the function's code."""
        call, consistent = self._match(self._bind(passed, keywords))
        return self._calling(call, self._safe(*call.values(), *self._indices) & consistent)

    def _calling(self, call: Call, safe: Term) -> Circuit:
        if any(name.value.startswith("%entry") for name in variables(*call.values())):
            raise Untraceable(f"a call of {self._value.name} for each entry of a symbolic list")
        place = self._function.__code__
        guard = Guard(safe, "a failing call", place.co_filename, place.co_firstlineno)
        return Circuit(self._result(tuple(call.values())), (guard,))

    def used_by(
        self,
        caller: Callable[..., Any],
        *arguments: Any,
        given: Term = TRUE,
        stand_ins: StandIns | None = None,
    ) -> tuple[Circuit, list[dict[str, Term]]]:
        """Trace another function. For each of its calls of this one, give the terms by name."""
        run, calls, pending = self._trace(caller, arguments, given, stand_ins or {})
        guards = (replace(g, condition=self._resolved(g.condition, pending)) for g in run.guards)
        named = [{name.value: term for name, term in call.items()} for call in calls]
        return noted(replace(run, guards=tuple(guards))), named

    def _trace(
        self, code: Callable[..., Any], arguments: tuple[Any, ...], given: Term, others: StandIns
    ) -> tuple[Circuit, list[Call], dict[Term, Call]]:
        """A call's safety is a placeholder until `safe` is defined."""
        placeholders: dict[tuple[int, ...], tuple[Term, Call]] = {}

        def stand_in(*passed: Any, **keywords: Any) -> Circuit:
            call, consistent = self._match(self._bind(passed, keywords))
            fresh = variable(f"%{self._value.name}.safe{len(placeholders)}", BOOL)
            key = tuple(term.serial for term in call.values())
            safe, _ = placeholders.setdefault(key, (fresh, call))
            return self._calling(call, safe & consistent)

        paths = run_paths(
            code, arguments, Settings(Oracle(given), {**others, self._function: stand_in})
        )
        # A call is modelled as leaving its lists alone, and giving a new one.
        shares = (
            p.run.written_inputs or id(p.circuit.value) in p.run.inputs or p.run.frozen
            for p in paths
        )
        if code is self._function and any(shares):
            raise Untraceable(f"{self._value.name} may change or return a list that it was given")
        run = merged(paths)
        pending = dict(placeholders.values())
        return run, list(pending.values()), pending

    def _bind(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> list[Any]:
        bound = inspect.signature(self._function).bind(*arguments, **keywords)
        bound.apply_defaults()
        return list(bound.arguments.values())

    def _match(self, passed: list[Any]) -> tuple[Call, Term]:
        """The term for each parameter, and the condition that one used twice has one value."""
        pairs: list[tuple[Term, Term]] = []
        for formal, actual in zip(self._arguments, passed, strict=True):
            if isinstance(formal, SymbolicList):
                entries, length = _parts(formal)
                pairs += zip((length, entries), _as_sequence(actual, entries.sort), strict=True)
            elif isinstance(formal, Term):
                pairs.append((formal, coerce(actual, formal.sort)))
            elif actual is not formal and (type(actual) is not int or actual != formal):
                raise Untraceable(f"a call of {self._value.name} that changes a plain argument")
        terms = dict(pairs)
        consistent = all_of(terms[name] == term for name, term in pairs)
        return {name: terms[name] for name in self._parameters}, consistent

    def _resolved(self, condition: Term, pending: dict[Term, Call]) -> Term:
        safe = {p: self._safe(*call.values(), *self._indices) for p, call in pending.items()}
        return substitute(condition, safe)

    def _result(self, terms: tuple[Term, ...]) -> Any:
        value = self._value(*terms)
        return symbolic_list(value, self._length(*terms)) if value.sort in ENTRY else value


def _parts(argument: Any) -> list[Term]:
    if isinstance(argument, SymbolicList):
        return [argument.sequence, argument.length]
    if isinstance(argument, list | tuple):
        return [part for entry in argument for part in _parts(entry)]
    return [argument] if isinstance(argument, Term) else []


def _as_sequence(value: Any, sort: str) -> tuple[Term, Term]:
    """The length and the entries of a symbolic list."""
    if not isinstance(value, SymbolicList):
        raise Untraceable("a recursion whose list is not of symbolic length")
    return value.length, sequence(lambda index: coerce(value.entry(index), ENTRY[sort]))
