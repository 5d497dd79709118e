"""Generated code compiles with no warning, and is right at the edges of its stated bounds."""

import itertools
import re
import shutil
import subprocess
from fractions import Fraction
from random import Random

import pytest

from verify.schemes import toom
from verify.schemes.emit import code
from verify.schemes.gf2x import Gf2x
from verify.schemes.proofs import convolution
from verify.schemes.rings import parse_ring
from verify.schemes.search.choice import default_points
from verify.schemes.search.rules import Rules

CASES = [
    *(("z", split) for split in [(1, 1), (3, 2), (3, 3), (4, 4), (5, 5)]),
    *(
        (ring, (4, 4))
        for ring in ["mod:3329", "mod:2^61-1", "mod:2^8", "mod:2^13", "mod:2^16", "mod:2^64"]
    ),
    ("gf2x", (3, 3)),
    ("gf2x", (4, 3)),
]
STRICT = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Wshadow -Wmissing-prototypes -Werror"


def derived(ring, split):
    ring = parse_ring(ring)
    rules = Rules(modulus=ring.modulus if ring.kind == "mod" else 1)
    return toom.derive(split, default_points(sum(split) - 1, ring, rules), ring, rules, budget=50)


def edges(scheme, source):
    """Operands at the bounds that the header states, and their products."""
    header = " ".join(re.sub("//", " ", source).split())
    low, high, modulus = 0, scheme.ring.modulus - 1, scheme.ring.modulus
    if stated := re.search(r"at most (\d+) in size", header):
        low, high = -int(stated[1]), int(stated[1])
    elif stated := re.search(r"below 2\^(\d+)", header):
        high = 2 ** int(stated[1]) - 1
    elif not modulus:
        low, high = (-(10**40) if scheme.ring.kind != "gf2x" else 0), 10**40
    if stated := re.search(r"reduced modulo 2\^(\d+)", header):
        modulus = 2 ** int(stated[1])
    (m, n), random = scheme.split, Random(0)
    corners = itertools.product([low, high], repeat=m + n)
    inside = ([random.randint(low, high) for _ in range(m + n)] for _ in range(20))
    kind = Gf2x if scheme.ring.kind == "gf2x" else int
    for row in [*corners, *inside]:
        product = convolution([*map(kind, row[:m])], [*map(kind, row[m:])])
        yield (
            list(row[:m]),
            list(row[m:]),
            [int(c) % modulus if modulus else int(c) for c in product],
        )


def output_of(command, folder):
    subprocess.run([*command, "-o", "program"], cwd=folder, check=True)
    return subprocess.run([folder / "program"], capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize(("ring", "split"), [*CASES, ("q", (3, 3))])
def test_python(ring, split):
    scheme, namespace = derived(ring, split), {}
    exec(source := code.python(scheme, "", ""), namespace)
    for a, b, product in edges(scheme, source):
        assert namespace["multiply"](a, b) == product
    if ring == "q":
        assert namespace["multiply"]([Fraction(1, 3), 0, 1], [1, 0, 0]) == [
            Fraction(1, 3),
            0,
            1,
            0,
            0,
        ]


@pytest.mark.skipif(not shutil.which("gcc"), reason="it needs gcc")
@pytest.mark.parametrize(("ring", "split"), CASES)
def test_c(ring, split, tmp_path):
    scheme = derived(ring, split)
    source = code.c(scheme, "", "t")
    word, cases = re.search(r"t_multiply\((\w+)", source)[1], list(edges(scheme, source))
    suffix, (m, n) = "u" * (word[0] == "u"), split
    rows = ",".join("{" + ",".join(f"{x}{suffix}" for x in a + b + c) + "}" for a, b, c in cases)
    (tmp_path / "main.c").write_text(
        f"{source}#include <stdio.h>\n#include <string.h>\n"
        f"static const {word} rows[][{2 * (m + n) - 1}] = {{{rows}}};\n"
        f"int main(void) {{ int right = 0; {word} r[{m + n - 1}];\n"
        f"for (int i = 0; i < {len(cases)}; i++) {{ t_multiply(r, rows[i], rows[i] + {m});\n"
        f"right += !memcmp(r, rows[i] + {m + n}, sizeof r); }}\n"
        'printf("%d", right); return 0; }\n'
    )
    command = ["gcc", *STRICT.split(), "-fsanitize=undefined", "-fno-sanitize-recover", "main.c"]
    assert output_of(command, tmp_path) == str(len(cases))


@pytest.mark.skipif(not shutil.which("rustc"), reason="it needs rustc")
def test_rust(tmp_path):
    """An unoptimised build panics on an overflow."""
    modules, calls, count = [], [], 0
    for index, case in enumerate(CASES):
        source = code.rust(scheme := derived(*case), "", "")
        modules.append(f"mod m{index} {{\n{source}}}")
        cases = list(edges(scheme, source))
        cases = cases[:: len(cases) // 40 | 1]
        rows, count = ", ".join(map(str, cases)), count + len(cases)
        calls.append(
            f"for (a, b, c) in [{rows}] {{ right += (m{index}::multiply(a, b) == c) as u32; }}"
        )
    main = f'fn main() {{ let mut right = 0; {" ".join(calls)} print!("{{}}", right); }}'
    (tmp_path / "main.rs").write_text("\n".join([*modules, main]))
    assert output_of(["rustc", "--edition=2021", "-D", "warnings", "main.rs"], tmp_path) == str(
        count
    )


@pytest.mark.parametrize(
    ("ring", "options"),
    [("z", {}), ("mod:3329", {"modulus": 3329}), ("mod:2^16", {"modulus": 8192})],
)
def test_mulproof_proves_the_python(in_process, tmp_path, ring, options):
    (tmp_path / "made.py").write_text(code.python(derived(ring, (4, 4)), "", ""))
    assert in_process(tmp_path / "made.py:multiply", "poly-mul", length=4, **options)[0] == "proved"


@pytest.mark.skipif(not shutil.which("clang"), reason="it needs clang")
@pytest.mark.parametrize("ring", ["z", "mod:3329", "mod:2^16"])
@pytest.mark.parametrize("slices", [3, 4, 5])
def test_mulproof_proves_the_c(in_process, tmp_path, ring, slices):
    scheme = derived(ring, (slices, slices))
    (tmp_path / "made.c").write_text(source := code.c(scheme, "", "t"))
    options = {"word": "uint16", "modulus": 3329 if "3329" in ring else 2**16 >> scheme.bits_lost}
    if ring == "z":
        options = {"word": "int64", "max_coefficient": int(re.search(r"at most (\d+)", source)[1])}
    verdict, result = in_process(
        tmp_path / "made.c:t_multiply", "poly-mul", length=slices, **options
    )
    assert verdict == "proved", result
