"""What the transforms compute."""

from collections.abc import Iterator
from typing import Any

from algorithms.fft import bit_reversed, butterflies, fft, fft_2n, iterative_fft
from theorems.fft.lemmas import even_odd, value
from theorems.fft.references import (
    H,
    Transform,
    agree_in_c,
    definition,
    mod_p,
    on_residues,
    powers_of_two,
    root,
    vectors,
)
from theorems.roots.lemmas import halving, opposite, suits
from verify import (
    RING_SEQ,
    Claim,
    Goal,
    Proof,
    Recursion,
    Term,
    agrees,
    compare,
    elements,
    expect,
    holds,
    implies,
    integers,
    ite,
    library,
    prove,
    symbolic_list,
    unfold,
    variable,
)

power = library.power
k, n = integers("k n")
(w,) = elements("w")
a = variable("a", RING_SEQ)

correct = Claim(
    "fft.correct",
    "The recursive FFT gives the values of a polynomial at all powers of the root. The 2n-point "
    "variant is the FFT of its input padded with zeros.",
    math=r"\mathrm{fft}(a, \omega)_k = \sum_{j<n} a_j \omega^{jk}",
    hypotheses=H,
    about=[fft, fft_2n],
)


def evaluates(function: Transform = fft, points: Term = n) -> tuple[Recursion, Proof]:
    """The function as a kernel definition, and the theorem that it gives that many values."""
    code = Recursion(function, symbolic_list(a, n), w, measure=n, gives=RING_SEQ)
    even_call, odd_call = code.calls
    half = k - ite(k < points // 2, 0, points // 2)
    x = power(w, k)
    right = implies((k >= 0) & (k < points), code.result.entry(k) == value(a, n, x))
    return code, prove(
        implies(suits(w, points), code.safe & (code.result.length == points) & right),
        *code.unfold(k),
        halving(n=points),
        halving(w=w * w, n=points // 2),
        opposite(j=half, n=points),
        library.power_of_product(x=w, y=w, n=half),
        even_odd(even_call[a], odd_call[a], h=n // 2, x=x),
        *map(unfold, (value(a, 1, x), value(a, 0, x), power(x, 0))),
        induct=n,
        at=[{**even_call, k: half}, {**odd_call, k: half}],
    )


@correct.proof("every power of two n, in every commutative ring", all_sizes=True)
def by_induction() -> Iterator[Goal]:
    """A(±x) = A_even(x²) ± x·A_odd(x²), and ω^(k+n/2) = −ω^k; the halves come from the calls."""
    yield holds(evaluates()[1], {n: 4, w: 4}, 17)
    yield holds(evaluates(fft_2n, 2 * n)[1], {n: 2, w: 4}, 17)


@correct.proof("n = 1, 2, 4, .., {size}, in every commutative ring", size=32, deep=128)
def by_expansion(size: int) -> Iterator[Goal]:
    for n in powers_of_two(size):
        yield agrees(fft, definition, elements(f"a:{n}"), w, given=root(w, n))
        if n < size:
            yield agrees(fft_2n, _padded, elements(f"a:{n}"), w, given=root(w, 2 * n))


def _padded(a: list[Any], w: Any) -> list[Any]:
    return fft(a + [0] * len(a), w)


@correct.test("lengths up to 64 in Z_p and in C; other lengths than powers of two are refused")
def against_the_definition() -> None:
    compare(on_residues(fft), mod_p(definition), vectors())
    agree_in_c(fft)
    for length in (0, 3, 6):
        for function in (fft, fft_2n, iterative_fft):
            expect(function, ([1] * length, 1), ValueError)


iterative = Claim(
    "fft.iterative",
    "The iterative FFT, on the bit-reversed input, agrees with the recursive one.",
    math=r"\mathrm{iterative}(a, \omega) = \mathrm{fft}(a, \omega)",
    hypotheses=H,
    about=[iterative_fft, bit_reversed, butterflies],
)


@iterative.proof("n = 1, 2, 4, .., {size}, in every commutative ring", size=128, deep=512)
def same_polynomials(size: int) -> Iterator[Goal]:
    for n in powers_of_two(size):
        yield agrees(iterative_fft, fft, elements(f"a:{n}"), w, given=root(w, n))


@iterative.test("lengths up to 64 in Z_p and in C")
def iterative_against_the_definition() -> None:
    compare(on_residues(iterative_fft), mod_p(definition), vectors())
    agree_in_c(iterative_fft)
