"""dilithium-py's product in Z_8380417[x] / (x^256 + 1)."""

from dilithium_py.polynomials.polynomials import PolynomialRing

R = PolynomialRing()


def multiply(a: list[int], b: list[int]) -> list[int]:
    return (R(list(a)).to_ntt() * R(list(b)).to_ntt()).from_ntt().coeffs
