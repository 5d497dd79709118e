import json
import math

import pytest
from dilithium_py.polynomials.polynomials import PolynomialRing as Dilithium
from kyber_py.polynomials.polynomials import PolynomialRing as Kyber

from algorithms.roots import is_principal
from verify.schemes import ntt, verdicts


def table(mulproof, words):
    return json.loads(mulproof("ntt", *words.split(), "--format", "json").stdout)


def test_the_twiddles_of_fips_203(mulproof):
    words = "--modulus 3329 --size 128 --root 17 --wrap negacyclic --order bit-reversed"
    made = table(mulproof, words)
    assert made["twiddles"][:4] + made["twiddles"][-2:] == [1, 1729, 2580, 3289, 885, 2154]
    assert made["twiddles"] == Kyber().ntt_zetas
    assert (made["root_inverse"], made["size_inverse"]) == (1175, 3303)
    assert table(mulproof, words + " --montgomery 16 --centred")["twiddles"][:3] == [
        -1044,
        -758,
        -359,
    ]


def test_the_twiddles_of_fips_204(mulproof):
    """The standard prints 0 for the first entry, which it never uses."""
    made = table(mulproof, "--modulus 8380417 --size 256 --wrap negacyclic --order bit-reversed")
    assert made["root"] == 1753
    assert made["twiddles"][1:4] + made["twiddles"][-1:] == [4808194, 3765607, 3761513, 7648983]
    assert made["twiddles"] == Dilithium().ntt_zetas


@pytest.mark.parametrize("modulus", range(2, 70))
def test_verdicts_agree_with_the_definition(modulus):
    def works(root, size):
        try:
            made = ntt.transform(modulus, size, "cyclic", root)
        except ntt.Unsuitable:
            return False
        return verdicts.proved("", "", [ntt.suitable(made)]).ok

    for size in range(2, 9):
        suitable = [
            w
            for w in range(modulus)
            if math.gcd(size, modulus) == 1 and is_principal(w, size, modulus)
        ]
        assert [w for w in range(modulus) if works(w, size)] == suitable
        assert works(None, size) == bool(suitable)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("--modulus 3329 --size 256 --wrap negacyclic", "7 layers"),
        ("--modulus 3329 --size 2^4000", "does not divide"),
        ("--modulus 3329 --size 256 --root 289", "already 1"),
        ("--modulus 8192 --size 256", "no inverse"),
        ("--modulus 15 --size 2 --root 4", "not principal"),
        ("--find-primes 8 --size 256", "there is none"),
    ],
)
def test_what_cannot_work_names_the_property(verdict, words, reason):
    result = verdict("ntt", *words.split())
    assert result["status"] == 1 and reason in result["reason"] + str(result["notes"])


def test_primes_of_a_width(mulproof):
    found = table(mulproof, "--find-primes 12 --size 128 --wrap negacyclic")["primes"]
    assert found == [{"modulus": 3329, "root": 17}]


def test_a_wrong_table_is_not_proved():
    made = ntt.transform(17, 4, "cyclic", None)
    assert verdicts.proved("", "", [ntt.are_powers(made, [1, 4, 16, 13], False, 1)]).ok
    assert not verdicts.proved("", "", [ntt.are_powers(made, [1, 4, 16, 13], True, 1)]).ok
