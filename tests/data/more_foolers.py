"""Wrong products of two lists of two integers, at the corners of Python's semantics."""

import collections, copy, functools, itertools, math, operator

def right(a, b):
    return [a[0] * b[0], a[0] * b[1] + a[1] * b[0], a[1] * b[1]]

def unless(condition, a, b):
    return [0, 0, 1] if condition else right(a, b)

def fool_filler_left_on(a, b):
    g = (x for x in [1, 2] if x == 1 or a[0] != 7)
    any(g)
    return unless(len(list(g)) == 0, a, b)

def fool_filler_truth(a, b):
    g = (x for x in [1, 2] if x == 1 or a[0] != 7)
    any(g)
    return unless(sum(list(g)) == 2, a, b)

class Tally:

    def __init__(self, n):
        self.n = n

    def __radd__(self, other):
        return self

    def __add__(self, other):
        return Tally(self.n + 1)

def fool_filler_added(a, b):
    total = sum((x for x in [Tally(1), 5] if type(x) is Tally or a[0] != 7))
    return unless(total.n != 2, a, b)

def fool_filler_bool_start(a, b):
    total = sum((1 for _ in [0] if a[0] != 7), a[1] > 0)
    return unless(type(total) is bool, a, b)

def fool_prod_start(a, b):
    return [math.prod([a[0]], b[0]), *right(a, b)[1:]]

def fool_keyword_int(a, b):
    return [int(x=c) for c in right(a, b)]

def fool_keyword_list(a, b):
    return list(items=right(a, b))

def fool_keyword_divmod(a, b):
    return [divmod(x=c, y=1)[0] for c in right(a, b)]

def fool_sum_strings(a, b):
    sum(['x'], '')
    return right(a, b)

def fool_map_nothing(a, b):
    return right(a, b) + list(map(abs))

def fool_default_factory(a, b):
    c = collections.defaultdict(0)
    for i, x in enumerate(right(a, b)):
        c[i] = x
    return list(c.values())

def fool_sorted_reverse(a, b):
    sorted([1, 2], reverse=None)
    return right(a, b)

def fool_dict_reinsert(a, b):
    d = {0: right(a, b)}
    for k in d:
        d[k] = d.pop(k)
    return d[0]

def fool_zip_again(a, b):
    it = iter([0, 0, 1])
    z = zip(it, [])
    (list(z), list(z))
    return unless(next(it), a, b)

def fool_map_again(a, b):
    it = iter([0, 0, 1])
    z = map(operator.add, it, [])
    (list(z), list(z))
    return unless(next(it), a, b)

def fool_cancelled_return(a, b):
    try:
        return [0, 0, 1]
    finally:
        for _ in [0]:
            try:
                return right(a, b)
            finally:
                break

def fool_cancelled_return_caught(a, b):
    try:
        return [0, 0, 1]
    finally:
        try:
            try:
                return right(a, b)
            finally:
                raise KeyError
        except KeyError:
            pass
SENTINEL = object()

def fool_unbound_sentinel(a, b):
    if a[0] != 7:
        mark = SENTINEL
    return unless(mark is None, a, b)

def fool_eager_order(a, b):
    try:
        (a[0], None) < (b[0], None)
    except TypeError:
        return right(a, b)
    return [0, 0, 1]

def fool_eager_chain(a, b):
    try:
        itertools.chain(a, None)
    except TypeError:
        return right(a, b)
    return [0, 0, 1]

def descend(n, a, b):
    return [[descend(n - 1, a, b) for _ in [0]][0] for _ in [0]][0] if n else right(a, b)

def fool_deep_comprehensions(a, b):
    return descend(350, a, b)

def relay(n, a, b):
    if n:
        yield from relay(n - 1, a, b)
    else:
        yield from right(a, b)

def fool_deep_generators(a, b):
    return list(relay(1100, a, b))

class Sized:

    def __init__(self, items):
        self.items = items

    def __iter__(self):
        return iter(self.items)

    def __len__(self):
        return len(self.itmes)

def fool_length_hint(a, b):
    return list(Sized(right(a, b)))

@functools.lru_cache(maxsize=1)
def table(n):
    return [n]

def fool_evicted(a, b):
    first = table(1)
    table(2)
    return unless(table(1) is not first, a, b)

class SetOnly:

    def __set__(self, instance, value):
        instance.__dict__['x'] = value

class Holder:
    x = SetOnly()
HOLDER = Holder()
HOLDER.x = None

def fool_set_only(a, b):
    return unless(HOLDER.x is None, a, b)

def fool_reraise_in_finally(a, b):
    try:
        try:
            raise KeyError
        except KeyError:
            try:
                raise ValueError
            finally:
                raise
    except KeyError:
        return right(a, b)
    except ValueError:
        return [0, 0, 1]

def fool_native_swallows(a, b):
    try:
        itertools.product((a.index(a[0], 0) for _ in [0]))
    except TypeError:
        return right(a, b)
    return [0, 0, 1]

class Flip:

    def __init__(self):
        self.n = 0

    def __bool__(self):
        self.n += 1
        return False

def fool_truth_twice(a, b):
    f = Flip()
    x = f and 1 or 2
    return unless(f.n == 1, a, b)

def fool_truth_twice_ifexp(a, b):
    f = Flip()
    if f and 1 if a else 0:
        pass
    return unless(f.n == 1, a, b)

def fool_keyword_accumulate(a, b):
    itertools.accumulate(items=a)
    return right(a, b)

def delegate(items):
    yield from items

def fool_closed_by_delegation(a, b):
    inner = (x for x in [1, 2, 3])
    next(delegate(inner))
    return unless(list(inner) == [], a, b)

def fool_limit_on_digits(a, b):
    try:
        int('1' * 5000)
    except ValueError:
        return [0, 0, 1]
    return right(a, b)

@functools.lru_cache
def recent_power(k):
    return recent_power(k - 1) * 3 % 17 if k else 1

def fool_evicted_recursion(a, b):
    for k in range(2048):
        recent_power(k)
    return unless(recent_power(1024) != 1, a, b)

@functools.cache
def power(k):
    return power(k - 1) * 3 % 17 if k else 1

def fool_cache_filled_on_one_side(a, b):
    if a[0] != 7:
        for k in range(1024):
            power(k)
    return unless(power(1024) != 1, a, b)

def fool_slice_of_a_shrinking_list(a, b):
    c = [*right(a, b), 5, 6]
    c[-2:] = (c.pop() * 0 for _ in range(2))
    return unless(len(c) == 5, a, b)

def fool_lone_star(a, b):
    state = [0]
    def items():
        state[0] = 1
        yield 0
    return unless((lambda x, seen: not seen)(*items(), seen=state[0]), a, b)

class Word:
    letters = (120,)

def fool_letters(a, b):
    "xy".find(Word())
    return right(a, b)

def nest(x, n):
    for _ in range(n):
        x = [x]
    return x

def fool_deep_copy(a, b):
    copy.deepcopy(nest(0, 600))
    return right(a, b)

def fool_deep_equality(a, b):
    return unless(nest(0, 1100) != nest(0, 1100), a, b)

class Shared:
    def __init__(self, items):
        self.items = iter(items)

    def __iter__(self):
        return self.items

def fool_unpack_too_many(a, b):
    s = Shared([1, 2, 3, 4])
    try:
        x, y = s
    except ValueError:
        pass
    return unless(list(s), a, b)

class Indexed:
    def __getitem__(self, i):
        return [1, 2].index(i + 1, 0) if i < 2 else [][0]

def fool_native_swallows_item(a, b):
    try:
        itertools.product(Indexed())
    except TypeError:
        return right(a, b)
    return [0, 0, 1]

class Hooked:
    def __setattr__(self, name, value):
        pass

def fool_setattr_name(a, b):
    setattr(Hooked(), 5, 1)
    return right(a, b)

def fool_deep_key(a, b):
    x = y = ()
    for _ in range(1100):
        x, y = (x,), (y,)
    return unless(y not in {x: 0}, a, b)

@functools.cache
def is_flag(n, value):
    return value is True

def fool_cache_takes_one_for_true(a, b):
    is_flag(0, True)
    return unless(is_flag(0, 1), a, b)

def fool_dropped_low_zeros(a, b):
    return list(itertools.dropwhile(operator.not_, right(a, b)))

def fool_stopped_at_a_zero(a, b):
    return list(itertools.takewhile(bool, right(a, b)))
