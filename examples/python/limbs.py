"""The schoolbook product of two 256-bit integers, in 32-bit limbs with carries."""

LIMBS, BITS = 8, 32
MASK = (1 << BITS) - 1


def multiply(a: int, b: int) -> int:
    x, y = ([n >> BITS * i & MASK for i in range(LIMBS)] for n in (a, b))
    product = [0] * (2 * LIMBS)
    for i in range(LIMBS):
        carry = 0
        for j in range(LIMBS):
            total = product[i + j] + x[i] * y[j] + carry
            product[i + j], carry = total & MASK, total >> BITS
        product[i + LIMBS] = carry
    return sum(limb << BITS * i for i, limb in enumerate(product))
