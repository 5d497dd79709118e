"""Checking or proving one function, for the gate and for the pytest helpers."""

from verify.differential.domain import Domain
from verify.differential.hunt import hunt
from verify.differential.saved import DEFAULT_FOLDER
from verify.gate.entries import Check, Function
from verify.kernel.results import Result
from verify.targets.target import Target

PROOF_SECONDS = 60.0


def examine(
    entry: Function,
    target: Target,
    domain: Domain,
    seed: int,
    *,
    certify: bool = False,
    save: bool = True,
) -> Result:
    if isinstance(entry, Check):
        return hunt(
            target,
            domain,
            entry.seconds,
            seed,
            cases=entry.cases,
            timeout=entry.timeout,
            failures=DEFAULT_FOLDER if save else None,
        )
    from verify.proving.prover import prove

    return prove(target, domain, timeout=entry.timeout or PROOF_SECONDS, seed=seed, certify=certify)
