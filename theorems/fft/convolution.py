"""The inverse transform, and the convolution theorem."""

from collections.abc import Iterator
from typing import Any

from algorithms.fft import (
    cyclic_convolution,
    fft,
    fft_product,
    inverse_fft,
    iterative_fft,
    iterative_inverse_fft,
    transform_length,
)
from theorems.fft import lemmas
from theorems.fft.lemmas import value
from theorems.fft.references import (
    H,
    mod_p,
    on_residues,
    powers_of_two,
    root,
    schoolbook,
    vectors,
    wrapped_product,
)
from theorems.fft.transform import evaluates
from theorems.roots.lemmas import halving, inverse_powers, suits
from verify import (
    RING_SEQ,
    Claim,
    Goal,
    Proof,
    Recursion,
    agrees,
    compare,
    elements,
    holds,
    implies,
    instance,
    integers,
    lemma,
    library,
    prove,
    symbolic_list,
    unfold,
    variable,
)

power = library.power
i, n = integers("i n")
u, w = elements("u w")
a, b = variable("a", RING_SEQ), variable("b", RING_SEQ)
IN_Z17 = {n: 4, w: 4, u: 13}

inversion = Claim(
    "fft.inversion",
    "The transform with 1/ω, scaled by 1/n, undoes the transform with ω.",
    math=r"\frac{1}{n} \sum_{k<n} \omega^{-ik} \sum_{j<n} a_j \omega^{jk} = a_i",
    hypotheses=f"{H}; n is a unit",
    about=[inverse_fft, fft, iterative_inverse_fft],
)


def round_trip(a: list[Any], w: Any, inverse_n: Any) -> list[Any]:
    return inverse_fft(fft(a, w), w, inverse_n)


def iterative_round_trip(a: list[Any], w: Any, inverse_n: Any) -> list[Any]:
    return iterative_inverse_fft(iterative_fft(a, w), w, inverse_n)


def unchanged(a: list[Any], w: Any, inverse_n: Any) -> list[Any]:
    return a


@lemma
def inverse_suits() -> Proof:
    """If w meets (H), so does 1/w."""
    return prove(
        implies(suits(w, n), suits(power(w, n - 1), n)), halving(), inverse_powers(i=n // 2)
    )


def root_facts() -> list[Proof]:
    """1/w meets (H) too, and its i-th power undoes w^i."""
    return [
        inverse_suits(),
        halving(),
        inverse_powers(),
        library.power_of_one(n=i),
        unfold(power(w, 0)),
    ]


@inversion.proof(
    "the recursive transforms, at every power of two n, in every commutative ring", all_sizes=True
)
def by_orthogonality() -> Goal:
    """Exchange the two sums; the inner one is n for j = i, and else 0."""
    code, correct = evaluates()
    run, (forward, back) = code.used_by(round_trip, symbolic_list(a, n), w, u)
    x = power(power(w, n - 1), i)
    k, same = library.differing_summand(
        value(back["a"], n, x), value(lemmas.transform(a, n, w), n, x)
    )
    right = implies((i >= 0) & (i < n), run.value.entry(i) == a[i])
    proof = prove(
        implies(suits(w, n) & (u * n == 1), run.safe & (run.value.length == n) & right),
        instance(correct, **forward, k=k),
        instance(correct, **back, k=i),
        *root_facts(),
        same,
        lemmas.inversion(x=x),
    )
    return holds(proof, IN_Z17, 17)


@inversion.proof(
    "n = 1, 2, 4, .., {size} (iteratively, up to 32), in every commutative ring",
    size=256,
    deep=1024,
)
def by_expansion(size: int) -> Iterator[Goal]:
    for n in powers_of_two(size):
        given = root(w, n) & (n * u == 1)
        yield agrees(round_trip, unchanged, elements(f"a:{n}"), w, u, given=given)
        if n <= 32:
            yield agrees(iterative_round_trip, unchanged, elements(f"a:{n}"), w, u, given=given)


@inversion.test("lengths up to 64 in Z_p")
def there_and_back() -> None:
    compare(on_residues(round_trip), unchanged, vectors(inverse=True))


convolution = Claim(
    "fft.convolution",
    "Transform, multiply entry by entry and transform back: that is the cyclic convolution, and "
    "after padding to a length above the degree it is the product.",
    math=r"F_\omega^{-1}\left(F_\omega(a) \cdot F_\omega(b)\right)_i"
    r" = \sum_{j<n} a_j b_{(i-j) \bmod n}",
    hypotheses=f"{H}; n is a unit",
    about=[cyclic_convolution, fft_product, transform_length],
)


def convolves() -> tuple[Recursion, Proof]:
    """The kernel's `fft`, and the theorem about `cyclic_convolution` that calls it."""
    code, correct = evaluates()
    arguments = symbolic_list(a, n), symbolic_list(b, n), w, u
    run, (of_a, of_b, back) = code.used_by(cyclic_convolution, *arguments)
    x = power(power(w, n - 1), i)
    products = lemmas.weighted(a, n, lemmas.transform(b, n, w), n, x)
    k, same = library.differing_summand(value(back["a"], n, x), products)
    right = implies((i >= 0) & (i < n), run.value.entry(i) == lemmas.cyclic(a, b, n, i))
    return code, prove(
        implies(suits(w, n) & (u * n == 1), run.safe & (run.value.length == n) & right),
        instance(correct, **of_a, k=k),
        instance(correct, **of_b, k=k),
        instance(correct, **back, k=i),
        *root_facts(),
        same,
        lemmas.convolution(x=x),
    )


@convolution.proof(
    "the cyclic convolution at every power of two n, in every commutative ring", all_sizes=True
)
def by_rotation() -> Goal:
    """Each a_j multiplies the inverse transform of b, rotated by j places."""
    return holds(convolves()[1], IN_Z17, 17)


def _cyclic(a: list[Any], b: list[Any], w: Any, inverse_n: Any) -> list[Any]:
    return wrapped_product(a, b)


def _product(a: list[Any], b: list[Any], w: Any, inverse_n: Any) -> list[Any]:
    return schoolbook(a, b)


@convolution.proof(
    "the cyclic convolution at n = 1, 2, 4, .., {size}, in every commutative ring",
    size=64,
    deep=128,
)
def cyclic_by_expansion(size: int) -> Iterator[Goal]:
    for n in powers_of_two(size):
        operands = elements(f"a:{n}"), elements(f"b:{n}")
        yield agrees(cyclic_convolution, _cyclic, *operands, w, u, given=root(w, n) & (n * u == 1))


@convolution.proof(
    "the product at all lengths up to {size}, in every commutative ring", size=5, deep=12
)
def product_by_expansion(size: int) -> Iterator[Goal]:
    for p in range(1, size + 1):
        for q in range(1, size + 1):
            n = next(n for n in powers_of_two(4 * size, 2) if n >= p + q - 1)
            operands = elements(f"a:{p}"), elements(f"b:{q}")
            yield agrees(fft_product, _product, *operands, w, u, given=root(w, n) & (n * u == 1))


@convolution.test("lengths up to 64 in Z_p")
def against_the_schoolbook() -> None:
    compare(on_residues(cyclic_convolution), mod_p(_cyclic), vectors(2, inverse=True), 20)
