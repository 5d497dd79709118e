"""Long division whose trial digit wraps when the remainder and the modulus share a top limb."""

from functools import partial

# The order of the group of brainpoolP256r1.
Q = 0xA9FB57DBA1EEA9BC3E660A909D838D718C397AA3B561A6F7901E0E82974856A7
MASK = 2**64 - 1


def multiply(a, b, mended):
    product = a * b
    rest = product >> 256
    for shift in (192, 128, 64, 0):
        rest = rest << 64 | product >> shift & MASK
        digit = (rest >> 192) // (Q >> 192)
        rest -= (min(digit, MASK) if mended else digit & MASK) * Q
        while rest < 0:
            rest += Q
        rest %= 2**256
    return rest


faulty = partial(multiply, mended=False)
fixed = partial(multiply, mended=True)
