"""Multiplication by a 32-point transform over the integers modulo 2**u + 1."""

W = 64
POINTS = 32
THRESHOLD_BITS = 2048


def _transform(v, shift, ring):
    if len(v) == 1:
        return v
    even = _transform(v[::2], 2 * shift, ring)
    odd = [t << i * shift for i, t in enumerate(_transform(v[1::2], 2 * shift, ring))]
    pairs = list(zip(even, odd))
    return [(e + t) % ring for e, t in pairs] + [(e - t) % ring for e, t in pairs]


def _mul(a, b, bug):
    if min(a.bit_length(), b.bit_length()) < THRESHOLD_BITS:
        return a * b
    piece = W * -(-(a.bit_length() + b.bit_length()) // (W * (POINTS - 1)))
    u = 2 * piece + W
    ring, shift = (1 << u) + 1, 2 * u // POINTS
    fa, fb = (
        _transform([n >> i * piece & (1 << piece) - 1 for i in range(POINTS)], shift, ring)
        for n in (a, b)
    )
    if bug:  # only u bits reach the pointwise product, so 2**u turns into 0
        fa, fb = ([t & (1 << u) - 1 for t in f] for f in (fa, fb))
    back = _transform([s * t % ring for s, t in zip(fa, fb)], shift, ring)
    scale = pow(POINTS, -1, ring)
    return sum(back[-i] * scale % ring << i * piece for i in range(POINTS))


def faulty(a, b):
    return _mul(a, b, True)


def fixed(a, b):
    return _mul(a, b, False)
