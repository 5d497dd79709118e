"""What the transforms are compared with. Nothing here computes by way of `algorithms`."""

import cmath
import functools
from collections.abc import Callable
from typing import Any

from algorithms.rings import Residue, residues
from verify import Term, expect

H = "n is a power of 2 and ω^(n/2) = −1"
P, GENERATOR = 998244353, 3

Transform = Callable[..., list[Any]]


def powers_of_two(limit: int, first: int = 1) -> list[int]:
    return [1 << e for e in range(limit.bit_length()) if 1 << e >= first]


def root(w: Term, n: int) -> Term:
    """Condition (H) at a fixed length."""
    return w ** (n // 2) == -1 if n > 1 else w == 1


def definition(a: list[Any], w: Any) -> list[Any]:
    """The discrete Fourier transform, term by term."""
    n = len(a)
    powers = [w**e for e in range(n)]
    return [sum(a[j] * powers[j * k % n] for j in range(n)) for k in range(n)]


def wrapped_product(a: list[Any], b: list[Any], sign: int = 1) -> list[Any]:
    """The schoolbook product mod x^n - sign."""
    n = len(a)
    return [sum((1 if j <= i else sign) * a[j] * b[i - j] for j in range(n)) for i in range(n)]


def schoolbook(a: list[Any], b: list[Any]) -> list[Any]:
    product = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            product[i + j] += x * y
    return product


def on_residues(function: Transform, modulus: int = P) -> Transform:
    """The function on integers: its lists and its root are taken mod the modulus."""

    @functools.wraps(function)
    def run(*arguments: Any) -> list[int]:
        lists = [residues(a, modulus) for a in arguments if isinstance(a, list)]
        w, *rest = arguments[len(lists) :]
        return [int(entry) for entry in function(*lists, Residue(w, modulus), *rest)]

    run.__name__ += f" mod {modulus}"
    return run


def mod_p(function: Transform) -> Transform:
    return lambda *arguments: [entry % P for entry in function(*arguments)]


def vectors(count: int = 1, inverse: bool = False) -> Any:
    """A strategy: vectors mod P of one length from 4 to 64, a root, and perhaps 1/n."""
    from hypothesis import strategies

    def of_length(n: int) -> Any:
        vector = strategies.lists(strategies.integers(0, P - 1), min_size=n, max_size=n)
        constants = [pow(GENERATOR, (P - 1) // n, P), pow(n, -1, P)][: 1 + inverse]
        return strategies.tuples(*[vector] * count, *map(strategies.just, constants))

    return strategies.sampled_from(powers_of_two(64, 4)).flatmap(of_length)


def near(actual: list[complex], wanted: list[complex]) -> bool:
    pairs = zip(actual, wanted, strict=False)
    return len(actual) == len(wanted) and all(abs(x - y) < 1e-8 for x, y in pairs)


def agree_in_c(function: Transform) -> None:
    for n in powers_of_two(64):
        a, w = [complex(j % 5, j * j % 7 - 3) for j in range(n)], cmath.exp(2j * cmath.pi / n)
        expect(function, (a, w), definition(a, w), near)
