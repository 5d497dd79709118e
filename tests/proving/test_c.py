"""Faults in C. `mulproof gate` proves the two examples as they stand."""

import ast
import ctypes
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from verify.errors import InputError

pytestmark = pytest.mark.skipif(not shutil.which("clang"), reason="it needs clang")

EXAMPLES = Path(__file__).parents[2] / "examples/c"
MLKEM = [
    "--kind",
    "poly-mul",
    "--word",
    "int16",
    "--length",
    "256",
    "--modulus",
    "3329",
    "--wrap",
    "negacyclic",
]
SMALL = ["--kind", "mod-mul", "--word", "int32", "--modulus", "3329"]


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [
        ("1577", "1578", ""),
        ("SCALE = 1441", "SCALE = 1440", ""),
        ("i < N; i++) a[i]", "i <= N; i++) a[i]", "out of bounds"),
    ],
)
def test_a_fault_in_the_ml_kem_product(verdict, tmp_path, old, new, note):
    (tmp_path / "changed.c").write_text((EXAMPLES / "mlkem.c").read_text().replace(old, new))
    result = verdict("prove", "changed.c:multiply", *MLKEM, cwd=tmp_path)
    assert result["verdict"] == "refuted" and note in str(result["notes"])


def test_too_few_reductions_pass_random_tests_and_are_refuted(verdict, tmp_path):
    flag, library = "-DREDUCE_AFTER=5", tmp_path / "late.so"
    subprocess.run(
        ["clang", "-O2", "-shared", "-fPIC", flag, EXAMPLES / "mlkem.c", "-o", library], check=True
    )

    def is_right(a, b):
        a, b, r = np.array(a, np.int16), np.array(b, np.int16), np.zeros(256, np.int16)
        multiply(*(x.ctypes.data_as(ctypes.c_void_p) for x in (r, a, b)))
        full = np.append(np.convolve(a.astype(int), b.astype(int)), 0)
        return np.array_equal(r, (full[:256] - full[256:]) % 3329)

    multiply = ctypes.CDLL(str(library)).multiply
    assert all(
        is_right(a, b) for a, b in np.random.default_rng(0).integers(3329, size=(5000, 2, 256))
    )
    result = verdict("prove", EXAMPLES / "mlkem.c:multiply", *MLKEM, f"--cflags={flag}")
    assert (result["verdict"], result["method"]) == ("refuted", "directed search")
    assert "line 77" in result["notes"][0] and "does not fit an int16" in result["notes"][0]
    assert not is_right(*ast.literal_eval(result["counterexample"]["arguments"]))


def test_a_transform_alone(verdict):
    options = (
        "--kind ntt --word int16 --length 256 --modulus 3329 --root 17 --wrap negacyclic --lazy"
    )
    result = verdict(
        "prove", EXAMPLES / "mlkem.c:transform", *options.split(), "--order", "bit-reversed"
    )
    assert result["verdict"] == "proved" and "results lie in [-1664, 1664]" in result["notes"]


def prove(in_process, tmp_path, body, word="int32", modulus=3329):
    file = tmp_path / "f.c"
    file.write_text(
        f"#include <stdint.h>\n#include <string.h>\n"
        f"{word}_t f({word}_t a, {word}_t b) {{\n{body}\n}}\n"
    )
    return in_process(f"{file}:f", "mod-mul", word=word, modulus=modulus)


@pytest.mark.parametrize(
    "body",
    [
        "int unused = a * b * 1000; return a * b % 3329;",
        "int t; if (a != 7) t = 0; return (a * b + t) % 3329;",
        "int t[2] = {0, 0}; return (a * b + t[2 * (a == 7)]) % 3329;",
        "int unused = 1 << (a == 7 ? 32 : 1); return a * b % 3329;",
        "int unused = 1 / (a - 7); return a * b % 3329;",
        "char s[2], t[4] = {0}; memcpy(s, t, 4); return a * b % 3329;",
        "static int calls; return (a * b + calls++) % 3329;",
        "return (a * b - 3329) % 3329;",
        "if (a == 7) { int unused = 1 / 0; } return a * b % 3329;",
        "long long s = a == 7 ? 1LL << 32 : 0; return (a * b >> s) % 3329;",
        "int n = 0; int empty[n]; return a * b % 3329;",
        "int unused = (int)1e20; return a * b % 3329;",
        "return (uint16_t)(a * b) % 3329;",
        "int t[1] = {a}; __int128 i = (__int128)1 << 64; return t[i] * b % 3329;",
        "int t[1] = {a}; __int128 i = (__int128)1 << 64; return *(t + i) * b % 3329;",
        '__asm__("" : "+r"(a) : : "memory"); __asm__("nop"); return a * b % 3329;',
    ],
)
def test_undefined_or_wrong_code_is_not_proved(in_process, tmp_path, body):
    assert prove(in_process, tmp_path, body)[0] != "proved"


@pytest.mark.parametrize(
    ("word", "modulus", "body"),
    [
        (
            "uint64",
            2**61 - 1,
            "unsigned __int128 z = (unsigned __int128)a * b; uint64_t p = (1ULL << 61) - 1;\n"
            "uint64_t r = ((uint64_t)z & p) + (uint64_t)(z >> 61);\n"
            "return r >= p ? r - p : r;",
        ),
        (
            "uint32",
            3329,
            "uint32_t z = a * b, r = z - (uint32_t)((uint64_t)z * 1290167 >> 32) * 3329 - 3329;\n"
            "return r + (-(r >> 31) & 3329);",
        ),
        (
            "int32",
            3329,
            "struct { int x[2]; } s, t; memset(&s, 0, sizeof s); s.x[1] = a; t = s;\n"
            "return (t.x[1] * b + t.x[0]) % 3329;",
        ),
    ],
    ids=["128 bits", "a mask", "structs"],
)
def test_right_code_is_proved(in_process, tmp_path, word, modulus, body):
    assert prove(in_process, tmp_path, body, word, modulus)[0] == "proved"


@pytest.mark.parametrize(
    "block",
    [
        "p = (int[]){a};",
        "struct { int x[8]; } s = {{a}}; p = (a ? s : s).x;",
        *(f"label:; int {x} = a; p = &{x};" for x in ("tmp", "saved_stack", "__x", "\\u00e9")),
    ],
)
def test_a_lifetime_that_clang_does_not_mark_is_disclosed(in_process, tmp_path, block):
    verdict, result = prove(in_process, tmp_path, f"int *p; {{ {block} }} return *p * b % 3329;")
    assert verdict != "proved" or "within its lifetime" in result.assumptions[0]


@pytest.mark.parametrize("constant", ["1 << 32", "1 << 31", "65536 * 65536"])
def test_a_constant_that_clang_folds_unchecked_is_disclosed(in_process, tmp_path, constant):
    body = f"static const int k = {constant}; return (a * b + (k & 0)) % 3329;"
    verdict, result = prove(in_process, tmp_path, body)
    assert verdict == "proved" and "f.c, line 4, which C leaves undefined" in result.assumptions[0]


def test_complex_integers_are_refused(in_process, tmp_path):
    with pytest.raises(InputError, match="complex integer"):
        prove(in_process, tmp_path, "_Complex int z = a * b; z *= z; return a * b % 3329;")


def test_checks_cannot_be_turned_off(verdict, tmp_path):
    (tmp_path / "ignored.txt").write_text("fun:*\n")
    (tmp_path / "f.c").write_text(
        '__attribute__((no_sanitize("shift"))) int f(int a, int b) {\n'
        'int unused = a << SHIFT; return a * b % (3317 + sizeof "no_sanitize"); }\n'
    )
    for shift in (1, 30):
        flags = f"--cflags=-DSHIFT={shift} -fsanitize-ignorelist=ignored.txt"
        result = verdict("prove", "f.c:f", *SMALL, flags, cwd=tmp_path)
        assert (result["verdict"] == "proved") == (shift == 1)


def test_a_structure_by_value_is_not_an_array(in_process, tmp_path):
    (tmp_path / "f.c").write_text(
        "struct P { int x[8]; };\nvoid f(int *r, struct P a, struct P b) {}\n"
    )
    with pytest.raises(InputError, match="structure"):
        in_process(tmp_path / "f.c:f", "poly-mul", word="int32", length=8, modulus=17)


def test_what_is_not_modelled_is_named(in_process, tmp_path):
    verdict, result = prove(in_process, tmp_path, "return (int)((double)a * b) % 3329;")
    assert verdict == "unknown" and "line 4" in result.reason and "sitofp" in result.reason


def test_several_files_and_ir(verdict, tmp_path):
    (tmp_path / "reduce.c").write_text("int reduce(int x) { return x % Q; }\n")
    (tmp_path / "f.c").write_text(
        "int reduce(int);\nint f(int a, int b) { return reduce(a * b); }\n"
    )
    more = *SMALL, "--source", "reduce.c", "--cflags", "-O3 -DQ=3329"
    assert verdict("prove", "f.c:f", *more, cwd=tmp_path)["verdict"] == "proved"
    subprocess.run(["clang", "-S", "-emit-llvm", "f.c"], cwd=tmp_path, check=True)
    result = verdict("prove", "f.ll:f", *more, cwd=tmp_path)
    assert result["verdict"] == "proved" and "the IR in f.ll alone" in result["scope"]


def test_without_clang_the_message_says_how_to_install_it(mulproof):
    done = mulproof(
        "prove", EXAMPLES / "mlkem.c:multiply", *MLKEM, env={"PATH": "", "CLANG": "", "CC": ""}
    )
    assert done.returncode == 2 and "install" in done.stderr


# The native build of each is wrong, though the body of `f` reads as right.
SURPRISES = {
    "pure": "__attribute__((pure)) int put(int *r, int x) { return *r = x; }\n"
    "int f(int a, int b) { int r = 0; put(&r, a); return r * b % 3329; }",
    "structures": "struct A { int x; }; struct B { int x; };\n"
    "int g(struct A *p, struct B *q, int a) { p->x = 0; q->x = a; return p->x; }\n"
    "int f(int a, int b) { struct A s; return g(&s, (struct B *)&s, a) * b % 3329; }",
    "a builtin": "int abs(int x) { return x % 3329; }\nint f(int a, int b) { return abs(a * b); }",
    "a constructor": "static int q = 3329; __attribute__((constructor)) void g(void) { q = 17; }\n"
    "int f(int a, int b) { return a * b % q; }",
    "our own flags": "int f(int a, int b) {\n#if __has_feature(undefined_behavior_sanitizer)\n"
    "return a * b % 3329;\n#endif\nreturn 0; }",
    "an extension": "int same(unsigned short x) { return x; }\n"
    "int f(int a, int b) { int (*volatile p)(short) = (int (*)(short))same;\n"
    "return (a * b + p(-1) - 65535) % 3329; }",
    "a structure by value": "struct B { long x[8]; }; int g(struct B *s) { return s->x[0]; }\n"
    "int f(int a, int b) { struct B s = {{a}}; return ((int (*)(struct B))g)(s) * b % 3329; }",
    "a wrong prototype": "long long abs(long long);\n"
    "int f(int a, int b) { return (abs(a * b + (1LL << 32)) - (1LL << 32)) % 3329; }",
    "an alias": "static void *g(void *p, const void *q, __SIZE_TYPE__ n) { return p; }\n"
    'void *memcpy(void *, const void *, __SIZE_TYPE__) __attribute__((alias("g")));\n'
    "int f(int a, int b) { struct { int x[999]; } s = {{a}}, t = s; return *t.x * b % 3329; }",
    "assembly": '__asm__("memcpy: ret");\n'
    "int f(int a, int b) { struct { int x[999]; } s = {{a}}, t = s; return *t.x * b % 3329; }",
    "a helper of the compiler": "__int128 __modti3(__int128 x, __int128 y) { return 0; }\n"
    "int f(int a, int b) { volatile __int128 q = 3329; return a * b % q; }",
}


@pytest.mark.parametrize("name", SURPRISES)
def test_what_a_build_would_do_otherwise_is_not_proved(in_process, tmp_path, name):
    (tmp_path / "f.c").write_text(SURPRISES[name] + "\n")
    assert in_process(tmp_path / "f.c:f", "mod-mul", word="int32", modulus=3329)[0] != "proved"


@pytest.mark.parametrize(
    "code",
    [
        "%x = call i32 @same(i32 %a)",
        "%p = alloca i8\n %q = getelementptr i32, ptr %p, i64 4611686018427387904\n"
        "%c = icmp eq ptr %p, %q\n %x = select i1 %c, i32 0, i32 %a",
        "%p = alloca {i1}\n %c = trunc i32 2 to i1\n %s = insertvalue {i1} undef, i1 %c, 0\n"
        "store {i1} %s, ptr %p\n %v = load i8, ptr %p\n %d = icmp eq i8 %v, 2\n"
        "%x = select i1 %d, i32 %a, i32 0",
    ],
    ids=["a calling convention", "an address that wraps", "part of a byte"],
)
def test_wrong_ir_is_not_proved(in_process, tmp_path, code):
    (tmp_path / "f.ll").write_text(
        "define fastcc i32 @same(i32 %a) { ret i32 %a }\n"
        f"define i32 @f(i32 %a, i32 %b) {{ {code}\n"
        "%m = mul i32 %x, %b\n %r = urem i32 %m, 3329\n ret i32 %r }\n"
    )
    assert in_process(tmp_path / "f.ll:f", "mod-mul", word="int32", modulus=3329)[0] == "unknown"
