"""SymPy's convolution modulo 998244353."""

from sympy import isprime, primitive_root
from sympy.discrete.convolutions import convolution_ntt

from verify import assuming


@assuming(pure=[isprime, primitive_root])  # Both keep caches, and see only the modulus.
def multiply(a: list[int], b: list[int]) -> list[int]:
    return convolution_ntt(a, b, 998244353)
