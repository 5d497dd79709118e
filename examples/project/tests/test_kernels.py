from kernels import find_all, karatsuba

from verify.testing import assert_proved, assert_tested


def test_karatsuba():
    assert_proved(karatsuba, "poly-mul", length=8)


def test_find_all():
    assert_tested(find_all, "search", max_length=64, cases=500)
