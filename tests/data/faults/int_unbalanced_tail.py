"""Lopsided products: the long operand is cut into blocks as long as the short one."""

W = 64
MASK = (1 << W) - 1
THRESHOLD = 48


def _limbs(n):
    return [n >> s & MASK for s in range(0, n.bit_length(), W)]


def _value(limbs):
    return sum(limb << W * i for i, limb in enumerate(limbs))


def _blocks(x, y, bug):
    if len(x) < len(y):
        x, y = y, x
    short = _value(y)
    if len(y) < THRESHOLD or len(x) < 2 * len(y):
        return _value(x) * short
    total = 0
    last = len(x) - 1 if bug else len(x)  # a final block of one limb is skipped
    for at in range(0, last, len(y)):
        total += _value(x[at : at + len(y)]) * short << W * at
    return total


def _mul(a, b, bug):
    product = _blocks(_limbs(abs(a)), _limbs(abs(b)), bug)
    return -product if (a < 0) != (b < 0) else product


def faulty(a, b):
    return _mul(a, b, True)


def fixed(a, b):
    return _mul(a, b, False)
