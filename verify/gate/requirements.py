"""Holding results to the verdict that an entry requires. No verdict is ever changed here."""

from collections.abc import Sequence
from dataclasses import replace

from verify.kernel.results import Result, Verdict


def require(results: Sequence[Result], wanted: str | None) -> list[Result]:
    """The results about one subject, of which at least one must reach `wanted`.

    The others must still come out as they should: a proof does not excuse a failed test.
    """
    if wanted is None:
        return list(results)
    verdict = Verdict(wanted)
    required = [replace(result, expected=verdict) for result in results]
    if not any(result.ok for result in required):
        return required
    return [new if new.ok else old for old, new in zip(results, required, strict=True)]
