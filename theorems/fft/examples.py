"""Transforms of length 8 mod 257, and of length 4 in C, step by step."""

from algorithms.fft import bit_reversed, butterflies, fft, inverse_fft, iterative_fft
from algorithms.rings import Residue, residues
from algorithms.roots import complex_root
from theorems.fft.references import near, on_residues
from verify import Claim, expect, frames

A = [255, 8, 0, 226, 37, 240, 3, 0]
Y = [255, 85, 127, 200, 78, 255, 194, 75]


def powers(w: int) -> list[int]:
    return [int(Residue(w, 257) ** k) for k in range(8)]


def halves_and_whole(a: list[int], w: int) -> list[list[int]]:
    """What the outermost call of `fft` gets from its two calls, and what it returns."""
    top = frames(fft, residues(a, 257), Residue(w, 257))[0]
    return [[int(entry) for entry in top[name]] for name in ("even", "odd", "return")]


recursive = Claim(
    "example.fft-257",
    "Mod 257 with ω = 4, the even and odd entries of (255, 8, 0, 226, 37, 240, 3, 0) transform to "
    "(38, 170, 32, 9) and (217, 43, 22, 7), which join to (255, 85, 127, 200, 78, 255, 194, 75).",
    about=[fft],
)


@recursive.test("the powers of ω, both halves and the result")
def by_halves() -> None:
    expect(powers, (4,), [1, 4, 16, 64, 256, 253, 241, 193])
    expect(halves_and_whole, (A, 4), [[38, 170, 32, 9], [217, 43, 22, 7], Y])


iterative = Claim(
    "example.iterative-257",
    "Permuted, that input is (255, 37, 0, 3, 8, 240, 226, 0). The layers give (35, 218, 3, 254, "
    "248, 25, 226, 226), then (38, 170, 32, 9, 217, 43, 22, 7), then the same transform.",
    about=[iterative_fft, bit_reversed, butterflies],
)


def layer(y: list[int], length: int, z: int) -> list[int]:
    entries = residues(y, 257)
    butterflies(entries, length, Residue(z, 257))
    return [int(entry) for entry in entries]


@iterative.test("the permutation, each layer and the result")
def by_layers() -> None:
    permuted = [255, 37, 0, 3, 8, 240, 226, 0]
    first, second = [35, 218, 3, 254, 248, 25, 226, 226], [38, 170, 32, 9, 217, 43, 22, 7]
    expect(bit_reversed, (A,), permuted)
    expect(layer, (permuted, 2, 256), first)
    expect(layer, (first, 4, 16), second)
    expect(layer, (second, 8, 4), Y)
    expect(on_residues(iterative_fft, 257), (A, 4), Y)


inverse = Claim(
    "example.inverse-257",
    "With 1/ω = 193 the halves of that transform give (140, 221, 12, 133) and (101, 143, 65, 31), "
    "which join to (241, 64, 0, 9, 39, 121, 24, 0). Times 1/8 = 225, that is the input.",
    about=[inverse_fft],
)


@inverse.test("the inverse root, both halves, the unscaled values and the result")
def and_back() -> None:
    unscaled = [241, 64, 0, 9, 39, 121, 24, 0]
    expect(powers, (193,), [1, 193, 241, 253, 256, 64, 16, 4])
    expect(halves_and_whole, (Y, 193), [[140, 221, 12, 133], [101, 143, 65, 31], unscaled])
    expect(on_residues(inverse_fft, 257), (Y, 4, 1), unscaled)
    expect(on_residues(inverse_fft, 257), (Y, 4, 225), A)


in_the_plane = Claim(
    "example.complex-root",
    "For n = 8, ω = (1 + i)/√2 and ω⁴ = −1. For n = 4, ω = i and (1, 2, 3, 4) transforms to "
    "(10, −2 − 2i, −2, −2 + 2i).",
    about=[fft, complex_root],
)


def root_and_half_turn(n: int) -> list[complex]:
    return [complex_root(n), complex_root(n) ** (n // 2)]


@in_the_plane.test("both roots and the transform, in double precision")
def with_complex_roots() -> None:
    expect(root_and_half_turn, (8,), [(1 + 1j) / 2**0.5, -1], near)
    expect(root_and_half_turn, (4,), [1j, -1], near)
    expect(fft, ([1, 2, 3, 4], complex_root(4)), [10, -2 - 2j, -2, -2 + 2j], near)
