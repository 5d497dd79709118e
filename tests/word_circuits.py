"""Multipliers as C would compute them, written so that they run on terms and on integers."""

from verify.kernel.residues import is_product
from verify.kernel.terms import Term, all_of, implies, variable


def signed(x, bits):
    return (x + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def between(x, low, high):
    return (low <= x) & (x <= high)


def unknowns(name, count):
    return [variable(f"{name}{index}") for index in range(count)]


def bit_reversed(k, bits):
    return int(f"{k:0{bits}b}"[::-1], 2)


def product_statement(multiply, n, modulus, wrap="none", *, inputs=None, guards=(), reduced=False):
    """`multiply` is right on inputs in [0, modulus), or in `inputs`, or else on all integers."""
    a, b = unknowns("a", n), unknowns("b", n)
    c = multiply(list(a), list(b))
    inputs = inputs or (modulus and (0, modulus - 1))
    given = all_of(between(x, *inputs) for x in a + b if inputs)
    ranges = [between(x, 0, modulus - 1) for x in c if reduced]
    return implies(given, all_of([*guards, is_product(c, a, b, modulus, wrap), *ranges]))


def schoolbook(a, b):
    c = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            c[i + j] += x * y
    return c


class Negacyclic:
    """A product modulo x^n + 1, by a transform that stops at blocks of `block` coefficients."""

    def __init__(self, n, modulus, block=1):
        self.n, self.q, self.block, self.guards = n, modulus, block, []
        size = n // block
        powers = (pow(g, (modulus - 1) // (2 * size), modulus) for g in range(2, modulus))
        self.root = next(w for w in powers if pow(w, size, modulus) == modulus - 1)
        bits = size.bit_length() - 1
        self.twiddles = [pow(self.root, bit_reversed(k, bits), modulus) for k in range(size)]
        self.points = [pow(self.root, 2 * bit_reversed(k, bits) + 1, modulus) for k in range(size)]

    def scale(self, x, constant):
        return x * constant % self.q

    def times(self, x, y):
        return x * y % self.q

    def store(self, x):
        return x % self.q

    def settle(self, x, layer):
        return x

    def finish(self, x):
        return self.scale(x, pow(self.n // self.block, -1, self.q))

    def forward(self, a, k=1):
        if len(a) == self.block:
            return a
        half = len(a) // 2
        pairs = [(a[j], self.scale(a[j + half], self.twiddles[k])) for j in range(half)]
        low, high = [self.store(x + t) for x, t in pairs], [self.store(x - t) for x, t in pairs]
        return self.forward(low, 2 * k) + self.forward(high, 2 * k + 1)

    def inverse(self, a, k=1):
        if len(a) == self.block:
            return a
        half, twiddle = len(a) // 2, pow(self.twiddles[k], -1, self.q)
        layer = (len(a) // self.block).bit_length() - 1
        pairs = [
            *zip(self.inverse(a[:half], 2 * k), self.inverse(a[half:], 2 * k + 1), strict=True)
        ]
        sums = [self.settle(self.store(x + y), layer) for x, y in pairs]
        return sums + [self.scale(self.store(x - y), twiddle) for x, y in pairs]

    def block_product(self, u, v, point):
        c = [0] * self.block
        for i, x in enumerate(u):
            for j, y in enumerate(v):
                term = self.times(x, y)
                term = self.scale(term, point) if i + j >= self.block else term
                c[(i + j) % self.block] = self.store(c[(i + j) % self.block] + term)
        return c

    def __call__(self, a, b):
        u, v, c = self.forward(a), self.forward(b), []
        for k, point in enumerate(self.points):
            part = slice(k * self.block, (k + 1) * self.block)
            c += self.block_product(u[part], v[part], point)
        return [self.finish(x) for x in self.inverse(c)]

    def statement(self, reduced=True):
        return product_statement(
            self, self.n, self.q, "negacyclic", guards=self.guards, reduced=reduced
        )


class Lazy(Negacyclic):
    """Signed words, Montgomery products, and a Barrett step after the given inverse layers."""

    def __init__(self, n=256, modulus=3329, block=2, bits=16, barrett=range(12)):
        super().__init__(n, modulus, block)
        self.bits, self.barrett, self.wraps = bits, barrett, []

    def wide(self, x):
        if isinstance(x, Term):
            self.guards.append(
                between(x, -(2 ** (2 * self.bits - 1)), 2 ** (2 * self.bits - 1) - 1)
            )
        return x

    def store(self, x):
        if isinstance(x, Term):
            self.wraps.append(between(x, -(2 ** (self.bits - 1)), 2 ** (self.bits - 1) - 1))
        return signed(x, self.bits)

    def times(self, x, y):
        z = self.wide(x * y)
        t = signed(signed(z, self.bits) * pow(self.q, -1, 2**self.bits), self.bits)
        return self.store(self.wide(z - self.wide(t * self.q)) // 2**self.bits)

    def scale(self, x, constant):
        constant = constant * 2**self.bits % self.q
        return self.times(x, constant - self.q * (2 * constant > self.q))

    def reduce(self, x):
        shift = self.bits + self.q.bit_length() - 2
        quotient = (
            self.wide(x * ((2**shift + self.q // 2) // self.q) + 2 ** (shift - 1)) // 2**shift
        )
        return signed(x - signed(quotient * self.q, self.bits), self.bits)

    def settle(self, x, layer):
        return self.reduce(x) if layer in self.barrett else x

    def block_product(self, u, v, point):
        return super().block_product([*map(self.reduce, u)], [*map(self.reduce, v)], point)

    def finish(self, x):
        x = self.scale(x, pow(self.n // self.block, -1, self.q) * 2**self.bits)
        return self.store(x + (x // 2 ** (self.bits - 1) & self.q))


def karatsuba(a, b, store, cutoff):
    half = len(a) // 2
    if len(a) <= cutoff:
        c = [0] * (2 * len(a) - 1)
        for i, x in enumerate(a):
            for j, y in enumerate(b):
                c[i + j] = store(c[i + j] + store(x * y))
        return c
    sums = [[store(x + y) for x, y in zip(p[:half], p[half:], strict=True)] for p in (a, b)]
    low, high = (karatsuba(a[s], b[s], store, cutoff) for s in (slice(half), slice(half, None)))
    c = [*low, 0, *high]
    for k, middle in enumerate(karatsuba(*sums, store, cutoff)):
        c[half + k] = store(c[half + k] + store(middle - low[k] - high[k]))
    return c


def toom3(a, b, bits=0, cutoff=16, third=3):
    """Toom-3 at 0, 1, -1, 2 and infinity, in words of `bits` bits or else on integers."""

    def store(x):
        return x % 2**bits if bits else x

    def evaluate(p):
        parts = list(zip(p[:size], p[size : 2 * size], p[2 * size :], strict=True))
        rows = [(1, 0, 0), (1, 1, 1), (1, -1, 1), (1, 2, 4), (0, 0, 1)]
        return [[store(r * x + s * y + t * z) for x, y, z in parts] for r, s, t in rows]

    size, c = len(a) // 3, [0] * (2 * len(a) - 1)
    values = [karatsuba(u, v, store, cutoff) for u, v in zip(evaluate(a), evaluate(b), strict=True)]
    for k, (zero, one, minus, two, top) in enumerate(zip(*values, strict=True)):
        t = store((two - minus) * pow(third, -1, 2**bits)) if bits else (two - minus) // third
        odd, rest = store(one - minus) // 2, store(one - zero)
        cubic = store(store(t - rest) // 2 - 2 * top)
        for i, x in enumerate([zero, odd - cubic, rest - odd - top, cubic, top]):
            c[k + i * size] = store(c[k + i * size] + x)
    return c
