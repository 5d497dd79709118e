"""A call that went wrong, and its replay in a fresh process."""

from dataclasses import dataclass

from verify.differential.domain import Domain
from verify.differential.notation import call_expression, expression
from verify.differential.oracle import Oracle, difference
from verify.differential.references import expected
from verify.kernel.results import Counterexample, literal
from verify.targets.outcome import Outcome
from verify.targets.runner import Runner
from verify.targets.target import Arguments, Target


@dataclass(frozen=True)
class Failure:
    arguments: Arguments
    outcome: Outcome
    aliased: bool = False  # Whether it takes one object as both arguments.
    after: tuple[Arguments, ...] = ()  # The earlier calls that it takes, if the target has state.

    def counterexample(self, target: Target, domain: Domain, *remarks: str) -> Counterexample:
        right, outcome = expected(domain, self.arguments), self.outcome
        name = target.name or "f"
        calls = [call_expression(name, arguments) for arguments in (*self.after, self.arguments)]
        if outcome.ending == "returned":
            actual, notes = literal(outcome.value), [difference(domain, right, outcome.value)]
        else:
            actual, notes = outcome.trouble, []
            if outcome.printed.strip():
                notes.append(f"it last printed {outcome.printed.strip()!r}")
        if self.aliased:
            calls.append(f"x = {expression(self.arguments[0])}; {name}(x, x)")
            notes.append("it fails on a second call, with one object as both arguments")
        if self.after:
            notes.append("it keeps state, and fails only after the earlier calls")
        note = "; ".join([*notes, *remarks])
        return Counterexample(
            literal(self.arguments), literal(right), actual, "; ".join(calls), note
        )


def judge_call(oracle: Oracle, arguments: Arguments, outcome: Outcome) -> Failure | None:
    for aliased, one in ((False, outcome), (True, outcome.aliased)):
        if one and (one.ending != "returned" or not oracle.accepts(arguments, one.value)):
            return Failure(arguments, one, aliased)
    return None


def replay(
    target: Target, domain: Domain, arguments: Arguments, timeout: float = 60.0
) -> Counterexample | None:
    """Run one input in a fresh process. None unless the target is seen to be wrong on it."""
    domain = domain.fitted(target)
    if not domain.contains(arguments):
        return None
    with Runner(target, domain.signature) as runner:
        outcome = runner.call(arguments, timeout, alias=False)
    failure = judge_call(Oracle(domain), arguments, outcome)
    return failure.counterexample(target, domain) if failure and outcome.ending != "hung" else None
