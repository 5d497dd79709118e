"""Every shipped algorithm under its name, as a function of the user's data."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import algorithms
from algorithms import (
    boyer_moore,
    exact_product,
    fermat,
    fft,
    karatsuba,
    kmp,
    match,
    polynomials,
    toom,
)
from algorithms.rings import Residue, residues
from algorithms.roots import Rotation
from algorithms.schonhage_strassen import schonhage_strassen_multiply
from algorithms.sqrt_split import LEAST_CUTOFF, join_blocks, split_blocks, sqrt_split_multiply
from verify.errors import InputError

# The exact transform of length n works with numbers of n/2 bits, so its memory is quadratic.
LONGEST_EXACT_TRANSFORM = 2**14


@dataclass(frozen=True)
class Method:
    run: Callable[..., Any]
    least_cutoff: int | None = None  # None if it takes no cut-off.
    steps_cutoff: int = 0  # For --steps, where the least would recurse too deep to read.


def by_digits(convolve: Callable[[list[int], list[int]], list[int]], a: int, b: int) -> int:
    """A product as a convolution of about √n digits, or of hex digits if the numbers are short."""
    width = max(4, int(max(a.bit_length(), b.bit_length()) ** 0.5))
    x, y = (split_blocks(abs(n), -(-n.bit_length() // width) or 1, width) for n in (a, b))
    coefficients = convolve(x, y)
    size = join_blocks(coefficients, width)
    return size if (a < 0) == (b < 0) else -size


def by_transform(a: list[Any], b: list[Any], iterative: bool = False) -> list[Any]:
    """In Z_m for integers, and in C for floats."""
    n = fft.transform_length(len(a), len(b))
    product = iterative_product if iterative else fft.fft_product
    if isinstance(a[0], float):
        return [c.real for c in product(a, b, Rotation(n), 1 / n)]
    if n > LONGEST_EXACT_TRANSFORM:
        raise InputError(
            f"the exact FFT is limited to {LONGEST_EXACT_TRANSFORM:,} coefficients; use auto"
        )
    if not iterative:
        return exact_product.exact_product(a, b)
    w = exact_product.choose_root(n, exact_product.coefficient_bound(a, b))
    m = w ** (n // 2) + 1
    entries = product(residues(a, m), residues(b, m), Residue(w, m), fermat.inverse_length(n, m))
    return [exact_product.centred(entry.value, m) for entry in entries]


def iterative_product(a: Sequence[Any], b: Sequence[Any], w: Any, inverse_n: Any) -> list[Any]:
    n = fft.transform_length(len(a), len(b))
    a_values, b_values = (fft.iterative_fft([*c, *[c[0] * 0] * (n - len(c))], w) for c in (a, b))
    product = fft.iterative_inverse_fft(pointwise(a_values, b_values), w, inverse_n)
    return product[: len(a) + len(b) - 1]


def pointwise(a_values: Sequence[Any], b_values: Sequence[Any]) -> list[Any]:
    return [x * y for x, y in zip(a_values, b_values, strict=True)]


def schoolbook(a: list[Any], b: list[Any]) -> list[Any]:
    """The shipped sum, in a frame of its own: --steps spells it out here, but not in base cases."""
    return polynomials.convolution(a, b)


def _vectorised(a: int, b: int) -> int:
    from algorithms.fast.integers import multiply

    return multiply(a, b)


_SCHEMES = {
    **{f"toom{slices}": toom.toom_scheme(slices) for slices in (2, 3, 4, 5)},
    "toom3-nonnegative": toom.scheme_at(range(5)),
    "toom": toom.TOOM3,
}

MULTIPLY = {
    "auto": Method(algorithms.multiply),
    "schoolbook": Method(partial(by_digits, schoolbook)),
    "karatsuba": Method(karatsuba.karatsuba_integers, 3),
    **{
        name: Method(partial(toom.toom_integers, scheme=scheme), scheme.least_cutoff)
        for name, scheme in _SCHEMES.items()
    },
    "fft": Method(partial(by_digits, by_transform)),
    "sqrt-split": Method(sqrt_split_multiply, LEAST_CUTOFF),
    "schonhage-strassen": Method(schonhage_strassen_multiply, 1, 64),
    "float-fft": Method(_vectorised),
}

CONVOLVE = {
    "auto": Method(algorithms.convolve),
    "schoolbook": Method(schoolbook),
    "karatsuba": Method(karatsuba.karatsuba_polynomials, 1),
    **{
        name: Method(partial(toom.toom_polynomials, scheme=scheme), 1)
        for name, scheme in _SCHEMES.items()
    },
    "fft": Method(by_transform),
    "iterative-fft": Method(partial(by_transform, iterative=True)),
}

SEARCH = {
    "auto": Method(algorithms.find_all),
    "naive": Method(match.naive_find_all),
    "kmp": Method(kmp.find_all),
    "boyer-moore": Method(boyer_moore.find_all),
    "convolution": Method(partial(match.find_all, convolve=algorithms.convolve)),
}


def choose(
    methods: dict[str, Method], name: str, cutoff: int | None, steps: bool
) -> Callable[..., Any]:
    """The named method at a cut-off. To show its steps, the default is a low one."""
    if name not in methods:
        raise InputError(f"no algorithm is named {name!r}; choose from {', '.join(methods)}")
    method = methods[name]
    if method.least_cutoff is None:
        if cutoff is not None:
            raise InputError(f"the algorithm {name} takes no --cutoff")
        return method.run
    if cutoff is None and not steps:
        return method.run
    if cutoff is None:
        cutoff = method.steps_cutoff or method.least_cutoff
    if cutoff < method.least_cutoff:
        raise InputError(f"{name} needs a --cutoff of at least {method.least_cutoff}")
    return partial(method.run, cutoff=cutoff)
