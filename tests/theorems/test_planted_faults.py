"""A fault in a shipped function is refuted by an input that replays, and breaks its proofs."""

import ast
import importlib
from dataclasses import replace

import pytest

from verify.claims.collection import claims_in
from verify.claims.running import Settings, run_check

# The function, its fault, and the module and id of the claim.
REFUTED = [
    (
        "polynomials.convolution",
        "min(t + 1, len(a))",
        "min(t, len(a))",
        "polynomials.schoolbook",
        "poly.convolution",
    ),
    (
        "polynomials.horner",
        "value * x + coefficients[i]",
        "value * x - coefficients[i]",
        "polynomials.schoolbook",
        "poly.horner",
    ),
    (
        "polynomials.lagrange_basis",
        "quotient[-1] * point + c",
        "quotient[-1] * point - c",
        "polynomials.interpolation",
        "poly.lagrange",
    ),
    (
        "polynomials.vandermonde",
        "row[j - 1] * point",
        "row[j - 1] + point",
        "polynomials.interpolation",
        "poly.vandermonde",
    ),
    (
        "karatsuba.karatsuba_polynomials",
        "t - 2 * h",
        "t - 2 * h + 1",
        "karatsuba",
        "karatsuba.correct",
    ),
    ("toom.toom_polynomials", "t - j * k", "t - j * k - (j == 3)", "toom.correct", "toom.correct"),
    (
        "fft.fft",
        "even[k] - twisted[k] for k in range(n // 2)",
        "twisted[k] - even[k] for k in range(n // 2)",
        "fft.transform",
        "fft.correct",
    ),
    (
        "fft.iterative_fft",
        "twiddle = z**j",
        "twiddle = z ** (j % 4)",
        "fft.transform",
        "fft.iterative",
    ),
    (
        "fft.inverse_fft",
        "fft(y, w ** (len(y) - 1))",
        "fft(y, w)",
        "fft.convolution",
        "fft.inversion",
    ),
    (
        "exact_product.exact_product",
        "2 * bound - 1",
        "bound - 1",
        "exact_product",
        "fft.exact-product",
    ),
    ("fermat.reduce", "if difference < 0", "if difference <= 0", "fermat", "fermat.reduction"),
    (
        "sqrt_split.sqrt_split_multiply",
        "3 if width == k else 5",
        "2 if width == k else 5",
        "sqrt_split",
        "intmul.sqrt-split",
    ),
    (
        "schonhage_strassen.schonhage_strassen",
        "(j + 1) << 2 * width",
        "j << 2 * width",
        "schonhage_strassen",
        "intmul.schonhage-strassen",
    ),
    (
        "reductions.goldilocks",
        "if low < top:",
        "if low > top:",
        "reductions",
        "reduction.goldilocks",
    ),
    ("kmp.find", "j = table[j]", "j = -1", "kmp.correct", "kmp.correct"),
    (
        "boyer_moore.find",
        "d2[d] = period",
        "d2[d] = m",
        "boyer_moore.correct",
        "boyer-moore.correct",
    ),
    ("match.find_all", "pattern[::-1]", "pattern", "match.convolution", "match.convolution"),
]


pytestmark = pytest.mark.usefixtures("impatient")


def replays(example, theorems, algorithm):
    """Call the named function again on the plain arguments, with the fault still in place."""
    name = example.call.partition("(")[0]
    function = getattr(theorems, name, None) or getattr(algorithm, name)
    try:
        actual = function(*ast.literal_eval(example.arguments))
    except ArithmeticError:
        return example.actual.startswith("raises")
    modulus = int(example.note.rpartition("mod ")[2] or 0)
    actual = [x % modulus for x in actual] if modulus else actual
    return actual == ast.literal_eval(example.actual) != ast.literal_eval(example.expected)


@pytest.mark.parametrize(
    ("function", "old", "new", "module", "claim"), REFUTED, ids=[row[0] for row in REFUTED]
)
def test_a_fault_is_refuted(plant, function, old, new, module, claim):

    plant(f"algorithms.{function.partition('.')[0]}", old, new)
    theorems = importlib.import_module(f"theorems.{module}")
    algorithm = importlib.import_module(f"algorithms.{function.partition('.')[0]}")
    (claim,) = (c for c in claims_in(theorems) if c.id == claim)
    results = (run_check(claim, check, Settings()) for check in claim.checks if not check.all_sizes)
    example = next(result.counterexample for result in results if result.verdict == "refuted")
    assert example.expected != example.actual
    if example.call:
        assert replays(example, theorems, algorithm)


# The step, the base case and the cut-off of each proof for all sizes.
BROKEN = [
    (
        "karatsuba",
        "w - coefficient(low, t) -",
        "w + coefficient(low, t) -",
        "karatsuba",
        "on_polynomials",
    ),
    (
        "karatsuba",
        "return convolution(a, b)",
        "return convolution(a, a)",
        "karatsuba",
        "on_polynomials",
    ),
    ("karatsuba", "len(b)) <= cutoff", "len(b)) < cutoff", "karatsuba", "on_polynomials"),
    ("karatsuba", "whole - low - high", "whole - low", "karatsuba", "on_integers"),
    ("karatsuba", "return a * b", "return 0 if a == 7 else a * b", "karatsuba", "on_integers"),
    (
        "karatsuba",
        "b.bit_length()) <= cutoff",
        "b.bit_length()) <= 1",
        "karatsuba",
        "on_integers",
    ),
    ("toom", "(product << k) + c", "(product << k) - c", "toom.correct", "on_integers"),
    (
        "toom",
        "        return a * b",
        "        return a * b + (a == 7)",
        "toom.correct",
        "on_integers",
    ),
    ("toom", "b.bit_length()) <= cutoff", "b.bit_length()) <= 1", "toom.correct", "on_integers"),
    ("toom", "len(b)) <= cutoff", "len(b)) < cutoff", "toom.correct", "on_polynomials"),
    (
        "fft",
        "[w**k * odd[k] for k in range(n // 2)]",
        "[w ** (k % 4096) * odd[k] for k in range(n // 2)]",
        "fft.transform",
        "by_induction",
    ),
    ("fft", "return [a[0]]", "return [a[0] + a[0]]", "fft.transform", "by_induction"),
    ("fft", "if n == 1:", "if n <= 2:", "fft.transform", "by_induction"),
    (
        "fft",
        "fft(y, w ** (len(y) - 1))",
        "fft(y, w ** (len(y) + 1))",
        "fft.convolution",
        "by_orthogonality",
    ),
    (
        "fft",
        "multiply(a_values[k], b_values[k])",
        "multiply(a_values[k], b_values[k % 4096])",
        "fft.convolution",
        "by_rotation",
    ),
    ("fermat", "if difference < 0", "if difference < 0 and u != 5000", "fermat", "for_every_width"),
    ("kmp", "j = table[j]", "j = table[j] if j != 50 else 0", "kmp.correct", "by_sliding"),
    ("kmp", "j = table[j]", "j = j", "kmp.correct", "by_sliding"),
    ("kmp", "t = -1  #", "t = 0  #", "kmp.correct", "by_sliding"),
    ("kmp", "j < m and k < n", "j < m and k < n - 1", "kmp.correct", "by_sliding"),
    ("boyer_moore", "= m - j", "= m - j + (j == 50)", "boyer_moore.correct", "by_invariants"),
    ("boyer_moore", "reach - d) if", "reach - d + 1) if", "boyer_moore.correct", "by_invariants"),
    (
        "boyer_moore",
        "d2[j] = d\n",
        "d2[j] = d + (d == 50)\n",
        "boyer_moore.correct",
        "by_invariants",
    ),
    ("boyer_moore", "s + m <= n:", "s + m < n:", "boyer_moore.correct", "by_invariants"),
    ("schonhage_strassen", "2 * n - j", "n - j", "schonhage_strassen", "by_weighting"),
]


@pytest.mark.parametrize(("algorithm", "old", "new", "module", "proof"), BROKEN)
def test_a_fault_breaks_the_proof_for_all_sizes(plant, algorithm, old, new, module, proof):

    plant(f"algorithms.{algorithm}", old, new)
    assert verdict_of(module, proof) in ("unknown", "refuted")


@pytest.mark.parametrize(("module", "proof"), list(dict.fromkeys(row[-2:] for row in BROKEN)))
def test_without_a_fault_it_passes_on_the_same_budget(module, proof):
    assert verdict_of(module, proof) == "proved"


def verdict_of(module, proof):
    claims = claims_in(importlib.import_module(f"theorems.{module}"))
    ((claim, check),) = ((c, k) for c in claims for k in c.checks if k.run.__name__ == proof)
    assert check.all_sizes
    small = replace(check, size=check.size and 2)
    return run_check(claim, small, Settings()).verdict
