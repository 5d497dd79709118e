"""Column-wise product on 32-bit limbs, with a separate routine for squares."""

W = 32
MASK = (1 << W) - 1


def _limbs(n):
    return [n >> s & MASK for s in range(0, n.bit_length(), W)]


def _value(limbs):
    return sum(limb << W * i for i, limb in enumerate(limbs))


def _square(x, bug):
    out, c0, c1, c2 = [], 0, 0, 0
    for column in range(2 * len(x)):
        for i in range(max(0, column - len(x) + 1), column // 2 + 1):
            term = x[i] * x[column - i]
            if 2 * i != column:
                term *= 2
            c2 += term >> 2 * W
            carry, c0 = divmod(c0 + (term & MASK), 1 << W)
            high = (term >> W & MASK) + carry
            if bug:  # safe for a plain product, but a doubled one can wrap here
                high &= MASK
            carry, c1 = divmod(c1 + high, 1 << W)
            c2 += carry
        out.append(c0)
        c0, c1, c2 = c1, c2, 0
    return _value(out)


def _mul(a, b, bug):
    if a == b:
        return _square(_limbs(abs(a)), bug)
    product = sum(a * limb << W * i for i, limb in enumerate(_limbs(abs(b))))
    return -product if b < 0 else product


def faulty(a, b):
    return _mul(a, b, True)


def fixed(a, b):
    return _mul(a, b, False)
