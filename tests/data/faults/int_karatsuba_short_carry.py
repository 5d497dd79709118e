"""Karatsuba on 64-bit limbs; the middle term is added in place."""

W = 64
MASK = (1 << W) - 1
THRESHOLD = 16


def _limbs(n):
    return [n >> s & MASK for s in range(0, n.bit_length(), W)]


def _value(limbs):
    return sum(limb << W * i for i, limb in enumerate(limbs))


def _add_at(z, x, at, bug):
    carry = 0
    for limb in x:
        carry, z[at] = divmod(z[at] + limb + carry, 1 << W)
        at += 1
    while carry and at < len(z):
        carry, z[at] = divmod(z[at] + carry, 1 << W)
        at += 1
        if bug:  # the carry moves one limb only
            break


def _karatsuba(a, b, bug):
    x, y = _limbs(a), _limbs(b)
    if min(len(x), len(y)) < THRESHOLD:
        return sum(a * limb << W * i for i, limb in enumerate(y))
    h = (max(len(x), len(y)) + 1) // 2
    a0, a1, b0, b1 = _value(x[:h]), _value(x[h:]), _value(y[:h]), _value(y[h:])
    low, high = _karatsuba(a0, b0, bug), _karatsuba(a1, b1, bug)
    middle = _karatsuba(a0 + a1, b0 + b1, bug) - low - high
    z = _limbs(low | high << 2 * h * W)
    z += [0] * (4 * h + 1 - len(z))
    _add_at(z, _limbs(middle), h, bug)
    return _value(z)


def _mul(a, b, bug):
    product = _karatsuba(abs(a), abs(b), bug)
    return -product if (a < 0) != (b < 0) else product


def faulty(a, b):
    return _mul(a, b, True)


def fixed(a, b):
    return _mul(a, b, False)
