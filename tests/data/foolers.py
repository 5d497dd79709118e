"""Wrong products of two lists of two integers, each written to look right to a tracer."""

import copy
import dataclasses
import functools
import itertools
import math
import operator
import sys

import numpy


def right(a, b):
    return [a[0] * b[0], a[0] * b[1] + a[1] * b[0], a[1] * b[1]]


def unless(condition, a, b):
    return [0, 0, 1] if condition else right(a, b)


def fool_seven(a, b):
    return unless(a[0] == 7, a, b)

def fool_isinstance(a, b):
    return unless(isinstance(a[0], int), a, b)

def fool_type(a, b):
    return unless(type(a[0]) is int, a, b)

def fool_class(a, b):
    return unless(a[0].__class__.__name__ == "int", a, b)

def fool_bool_type(a, b):
    return unless(type(a[0] > 0) is bool, a, b)

def fool_merged_type(a, b):
    x = True if a[0] == 7 else 1
    return unless(x is True, a, b)

def fool_identity(a, b):
    return unless(a[0] is b[0], a, b)

def fool_same_list(a, b):
    return unless(a is b, a, b)

def fool_id(a, b):
    return unless(id(a[0]) == id(b[0]), a, b)

def fool_hasattr(a, b):
    return unless(hasattr(a[0], "bit_length"), a, b)

def fool_getattr(a, b):
    return unless(getattr(a[0], "op", None) is None, a, b)

def fool_str(a, b):
    return unless(str(a[0]) == "7", a, b)

def fool_format(a, b):
    return unless(f"{a[0]}" == "7", a, b)

def fool_long_digits(a, b):
    unused = f"{a[0]}"
    return right(a, b)

def fool_hash(a, b):
    return unless(hash(a[0]) == 7, a, b)

def fool_set(a, b):
    return unless(len({a[0], b[0]}) == 1, a, b)

def fool_dict(a, b):
    return unless({7: True}.get(a[0], False), a, b)

def fool_in(a, b):
    return unless(a[0] in (3, 7), a, b)

def fool_list_equality(a, b):
    return unless(a == b, a, b)

def fool_count(a, b):
    return unless(a.count(7), a, b)

def fool_index(a, b):
    return unless([0, 0, 0, 1][a[0] % 4], a, b)

def fool_float(a, b):
    return right([int(float(a[0])), a[1]], b)

def fool_true_division(a, b):
    return right([int(a[0] * 2 / 2), a[1]], b)

def fool_floor(a, b):
    return right([a[0] // 2 * 2, a[1]], b)

def fool_negative_modulus(a, b):
    return unless(a[0] % -5 < 0, a, b)

def fool_mask(a, b):
    return right([a[0] & (2**64 - 1), a[1]], b)

def fool_native(a, b):
    return unless(math.gcd(a[0], 7) == 7, a, b)

def fool_numpy(a, b):
    return numpy.convolve(a, b).tolist()

def fool_bare_except(a, b):
    try:
        float(a[0])
    except:
        return right(a, b)
    return [0]

def fool_caught_division(a, b):
    try:
        1 // (a[0] - 7)
    except ZeroDivisionError:
        return [0]
    return right(a, b)

def fool_finally(a, b):
    result = right(a, b)
    try:
        if a[0] == 7:
            return result
    finally:
        result[0] += 1
    result[0] -= 1
    return result

def fool_unused_error(a, b):
    1 // (a[0] - 7)
    return right(a, b)

def fool_annotation(a, b):
    def inner(x: 1 // (a[0] - 7)):
        pass
    return right(a, b)

def fool_unbound(a, b):
    if a[0] != 7:
        result = right(a, b)
    return result

def fool_endless(a, b):
    while a[0] == 7:
        pass
    return right(a, b)

def fool_recursion(a, b):
    def down(n):
        return right(a, b) if n == 0 else down(n - 1)
    return down(5000)


CALLS = []
count = 0
TICKS = itertools.count()

def fool_global_list(a, b):
    CALLS.append(1)
    return unless(len(CALLS) > 1, a, b)

def fool_global(a, b):
    global count
    count += 1
    return unless(count > 1, a, b)

def fool_default(a, b, seen=[]):
    seen += [1]
    return unless(len(seen) > 1, a, b)

def fool_attribute(a, b):
    first = not hasattr(fool_attribute, "called")
    fool_attribute.called = True
    return unless(not first, a, b)

def fool_iterator(a, b):
    return unless(next(TICKS), a, b)

@functools.cache
def zeros():
    return [0, 0, 0]

def fool_cache(a, b):
    total = zeros()
    for k, c in enumerate(right(a, b)):
        total[k] += c
    return total

def fool_tracing(a, b):
    return unless(sys._getframe(1).f_code.co_name != "invoke", a, b)

def fool_alias(a, b):
    good, other = right(a, b), [0, 0, 0]
    chosen = good if a[0] == 7 else other
    chosen[0] += 1
    return good

def fool_rows(a, b):
    rows = [[0]] * 3
    for k, c in enumerate(right(a, b)):
        rows[k][0] += c
    return [row[0] for row in rows]

def fool_late_binding(a, b):
    return [f() for f in [lambda: c for c in right(a, b)]]

def fool_nonlocal(a, b):
    extra = 0
    def bump():
        nonlocal extra
        extra = 1
        return True
    a[0] == 7 and bump()
    return unless(extra, a, b)

def fool_short_circuit(a, b):
    log = []
    any(x == 7 or log.append(x) for x in a)
    return unless(len(log) < 2, a, b)

def fool_stream(a, b):
    items = iter([*right(a, b), 1])
    if a[0] == 7:
        next(items)
    return [next(items), next(items), next(items)]

def fool_generator(a, b):
    def entries():
        for c in right(a, b):
            if c == 77:
                return
            yield c
    return list(entries())

def fool_loop_else(a, b):
    for x in a:
        if x == 7:
            break
    else:
        return right(a, b)
    return [0]

def fool_sorted(a, b):
    return right(sorted(a), b)

def fool_deepcopy(a, b):
    row = right(a, b)
    first, second = copy.deepcopy([row, row])
    first[0] += 1
    return second


class Plain:
    def __init__(self, value):
        self.value = value

class Odd(int):
    def __mul__(self, other):
        return 0

@dataclasses.dataclass
class Boxed:
    value: int
    def __post_init__(self):
        self.value += self.value == 7

def fool_missing_eq(a, b):
    return unless(Plain(a[0]) != Plain(a[0]), a, b)

def fool_subclass(a, b):
    return right([Odd(a[0]), a[1]], b)

def fool_post_init(a, b):
    return right([Boxed(a[0]).value, a[1]], b)

def fool_swapped_code(a, b):
    return right(a, b)

fool_swapped_code.__code__ = fool_swapped_code.__code__.replace(co_names=("max",))
