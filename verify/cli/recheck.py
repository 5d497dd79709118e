"""`mulproof recheck`: check saved certificates again."""

from dataclasses import replace
from pathlib import Path

import click

from verify.cli.verdicts import Verdicts, progress, verdict_options
from verify.kernel.results import Result, Verdict


@click.command(
    epilog="\b\nExample:\n"
    "  mulproof report karatsuba --certificates proofs\n"
    "  mulproof recheck proofs"
)
@click.argument(
    "folder", metavar="DIR", type=click.Path(exists=True, file_okay=False, path_type=Path)
)
@click.option("--strict", is_flag=True, help="Exit 3 if any certificate is left unconfirmed.")
@verdict_options(timeout=10)
def command(folder: Path, strict: bool, verdicts: Verdicts) -> int:
    """Check saved certificates again, without the provers that made them.

    Algebra is checked by the kernel alone, and each step that Z3 decided by cvc5, which gets
    --timeout seconds for it. An intact certificate is unconfirmed if cvc5 is missing or runs out
    of time. One that is altered, cut, missing or for other source fails.
    """
    from verify.claims.certificates import Rechecked, contents, recheck
    from verify.workers import WorkerTimeout, run_all

    saved = contents(folder)
    names = list(saved)
    limit = 120 + 10 * verdicts.timeout  # For a whole certificate, which may hold many steps.
    calls = [(recheck, (folder, name, saved[name], verdicts.timeout), limit) for name in names]
    results: dict[str, Result] = {}
    with progress("rechecking") as step:
        for index, outcome, seconds in run_all(calls, verdicts.jobs):
            name = names[index]
            if isinstance(outcome, Rechecked):
                result = _worded(outcome.result, strict)
            else:
                verdict = Verdict.UNKNOWN if isinstance(outcome, WorkerTimeout) else Verdict.ERROR
                scope = "a certificate that could not be checked"
                result = Result(
                    name, verdict, Verdict.PROVED, "model", scope, "kernel", reason=str(outcome)
                )
            results[name] = replace(result, seconds=seconds)
            step(len(results), len(names), result.id)
    return verdicts.finish(results[name] for name in names)


def _worded(result: Result, strict: bool) -> Result:
    if result.verdict == Verdict.UNKNOWN and not strict:
        return replace(result, expected=Verdict.UNKNOWN)
    if result.verdict == Verdict.REFUTED:
        return replace(result, notes=("the certificate fails; the claim itself may still be true",))
    return result
