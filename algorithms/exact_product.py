"""The exact product of integer polynomials, by a transform modulo w^(n/2) + 1."""

from collections.abc import Sequence

from algorithms.fermat import inverse_length
from algorithms.fft import fft_product, transform_length
from algorithms.rings import Residue, residues


def coefficient_bound(a: Sequence[int], b: Sequence[int]) -> int:
    """B: no coefficient of the product is larger in size."""
    return max(map(abs, a)) * max(map(abs, b)) * min(len(a), len(b))


def choose_root(n: int, bound: int) -> int:
    """The least power of two w >= 2 with w^(n/2) + 1 > 2 * bound."""
    bits = max(2 * bound - 1, 1).bit_length()
    return 1 << -(-bits // (n // 2))


def centred(residue: int, modulus: int) -> int:
    """Read a residue above modulus/2 as negative."""
    return residue - modulus if 2 * residue > modulus else residue


def exact_product(a: Sequence[int], b: Sequence[int]) -> list[int]:
    """The coefficients of the product of two nonempty integer polynomials.

    Takes Θ(n log n) operations in a ring whose elements have at least n/2 bits.
    """
    n = transform_length(len(a), len(b))
    w = choose_root(n, coefficient_bound(a, b))
    m = w ** (n // 2) + 1
    root, inverse_n = Residue(w, m), inverse_length(n, m)
    product = fft_product(residues(list(a), m), residues(list(b), m), root, inverse_n)
    return [centred(entry.value, m) for entry in product]
