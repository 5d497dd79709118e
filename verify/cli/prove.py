"""`mulproof prove`: prove a function right on every input of a size."""

import click

from verify.cli.domain import target_options
from verify.cli.verdicts import Verdicts, progress, verdict_options
from verify.differential.domain import KINDS, Domain
from verify.targets.target import Target


@click.command(
    epilog="\b\nExamples:\n"
    "  mulproof prove poly.py:multiply --kind poly-mul --max-length 8\n"
    "  mulproof prove field.py:multiply --kind mod-mul --modulus 2^64-2^32+1\n"
    "  mulproof prove mlkem.c:multiply --kind poly-mul --length 256 \\\n"
    "      --modulus 3329 --wrap negacyclic --word int16"
)
@target_options(KINDS)
@verdict_options(certificates=True)
def command(target: Target, domain: Domain, verdicts: Verdicts) -> int:
    """Prove a function right on every input of a size.

    TARGET is file.py:function, package.module:function, file.c:function or file.ll:function. It
    runs with your rights. The answer is proved, with its scope and assumptions; refuted, with an
    input that was replayed on the real code; or unknown, with what stopped the proof, after up to
    10 seconds of the tests of `mulproof check`.
    """
    from verify.proving.prover import prove

    with progress(str(target)) as step:
        result = prove(
            target,
            domain,
            timeout=verdicts.timeout,
            seed=verdicts.seed,
            certify=verdicts.certificates is not None,
            progress=lambda done, total: step(done, total, str(target)) if total > 1 else None,
        )
    return verdicts.finish([result])
