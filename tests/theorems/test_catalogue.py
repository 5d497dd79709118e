"""The catalogue is whole. `mulproof gate` runs it."""

from collections import Counter
from pathlib import Path

from verify.claims.collection import collect

ROOT = Path(__file__).parents[2]
ALL_SIZES = "karatsuba toom fft kmp boyer-moore"


def test_every_claim_is_there():
    claims = {claim.id: claim for claim in collect()}
    listed = (ROOT / "tests/data/catalogue.txt").read_text().split()
    families = Counter(name.partition(".")[0] for name in listed)
    assert (len(listed), families["example"], families["pitfall"]) == (97, 17, 29)
    assert set(listed) <= set(claims)
    for claim in claims.values():
        assert (claim.corrects in claims) == claim.id.startswith("pitfall.")
    for name in [f"{family}.correct" for family in ALL_SIZES.split()] + [
        "fft.inversion",
        "fft.convolution",
        "fermat.reduction",
        "roots.principal",
    ]:
        assert any(check.all_sizes for check in claims[name].checks)


def test_each_algorithm_has_a_theorem_module():
    def modules(package):
        return {
            path.stem
            for path in (ROOT / package).iterdir()
            if path.name[0] not in "_." and path.name != "py.typed"
        }

    assert modules("algorithms") - {"tables"} == modules("theorems")
