"""Integer convolution by a double-precision FFT, splitting coefficients when needed."""

import numpy as np

SPLIT = 10


def _rounded(x, y):
    n = len(x) + len(y) - 1
    size = 1 << n.bit_length()
    z = np.fft.irfft(np.fft.rfft(x, size) * np.fft.rfft(y, size), size)
    return np.rint(z[:n]).astype(np.int64)


def _mul(a, b, bug):
    x, y = np.array(a, dtype=np.int64), np.array(b, dtype=np.int64)
    if min(len(a), len(b)) <= 32:
        return np.convolve(x, y).tolist()
    bound = max(map(abs, a)) * max(map(abs, b)) * max(len(a), len(b))
    limit = 1 << 53 if bug else 1 << 40  # fitting a double leaves no room for round-off
    if bound < limit:
        return _rounded(x, y).tolist()
    (x1, x0), (y1, y0) = np.divmod(x, 1 << SPLIT), np.divmod(y, 1 << SPLIT)
    middle = _rounded(x0, y1) + _rounded(x1, y0)
    return (_rounded(x0, y0) + (middle << SPLIT) + (_rounded(x1, y1) << 2 * SPLIT)).tolist()


def faulty(a, b):
    return _mul(a, b, True)


def fixed(a, b):
    return _mul(a, b, False)
