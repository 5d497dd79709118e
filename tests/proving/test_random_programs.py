"""On random programs, circuits agree with real runs, and verdicts with trying every input."""

import itertools
import runpy
import shutil
import subprocess
from random import Random

import pytest

from verify import between, integers, trace
from verify.differential.domain import Domain
from verify.kernel.evaluation import Assignment, evaluate
from verify.kernel.terms import lift
from verify.proving.c import Front
from verify.targets.target import Target

pytestmark = pytest.mark.usefixtures("impatient")

Q = 7
INPUTS = list(itertools.product(range(Q), repeat=2))
a, b = integers("a b")
GIVEN = between(0, [a, b], Q - 1)


def expression(random, depth, extra):
    if not depth:
        return random.choice(["a", "b", "x", "y", "1", "3", "7", "t[1]"])
    p, q = (expression(random, random.randrange(depth), extra) for _ in "pq")
    shapes = ["{} + {}", "{} - {}", "{} * {}", "{} & {}", "{} | {}", "{} ^ {}", "{} >> 1", "{} % 5"]
    return "(" + random.choice(shapes + extra).format(p, q) + ")"


def python_block(random, depth, looping):
    def value():
        extra = [
            "{} // 3",
            "{} % -3",
            "{} // {}",
            "min({}, {})",
            "abs({})",
            "{} or {}",
            "t[{} % 3]",
            "int({} < {})",
        ]
        return expression(random, random.randint(0, 2), extra)

    lines = []
    for _ in range(random.randint(1, 3)):
        test = f"{value()} {random.choice(['<', '==', '>=', '!='])} {value()}"
        kind = random.randrange(10 if depth else 5)
        if kind < 5:
            exits = ["return x % 7", *["break", "continue"] * looping]
            lines.append(
                [
                    f"y = {value()}",
                    f"x += 7 * {value()}",
                    f"t[{value()} % 3] = {value()}",
                    f"u = t if {test} else [y, 1, 2]; u[1] += 1",
                    f"if {test}: {random.choice(exits)}",
                ][kind]
            )
        else:
            head = [
                f"if {test}:",
                f"if {test} and y:",
                "for i in range(2):",
                f"for i in range({value()} % 3):",
                "try:",
            ][kind - 5]
            lines += [
                head,
                *(
                    "    " + line
                    for line in python_block(random, depth - 1, looping or head[0] == "f")
                ),
            ]
            if kind in (5, 9):
                tail = (
                    "else:"
                    if kind == 5
                    else random.choice(["except ZeroDivisionError:", "finally:"])
                )
                lines += [tail, "    y += 1", f"    x -= {random.choice([7, 7, 7, 'y'])}"]
    return lines


@pytest.mark.parametrize("seed", range(6))
def test_python(in_process, tmp_path, seed):
    random, verdicts = Random(seed), []
    for index in range(12):
        ending = random.choice(["x % 7", "x % 7", "(x + (t[1] + y == 9)) % 7"])
        body = [
            "x, y, t = a * b, 0, [a, b, 2]",
            *python_block(random, 2, False),
            f"return {ending}",
        ]
        file = tmp_path / f"random{index}.py"
        file.write_text("def f(a, b):\n" + "".join(f"    {line}\n" for line in body))
        function, right = runpy.run_path(file)["f"], {}
        verdict, found = in_process(f"{file}:f", "mod-mul", modulus=Q)
        circuit = trace(function, a, b, given=GIVEN) if verdict != "unknown" else None
        for x, y in INPUTS:
            try:
                real = function(x, y)
            except ZeroDivisionError:
                real = None
            right[x, y] = real == x * y % Q
            if circuit:
                values = Assignment({a: x, b: y})
                assert real == (
                    evaluate(lift(circuit.value), values)
                    if evaluate(circuit.safe, values)
                    else None
                )
        assert verdict != "proved" or all(right.values())
        assert verdict != "refuted" or not right[found]
        verdicts.append(verdict)
    assert "proved" in verdicts and verdicts.count("unknown") <= 3


def c_block(random, depth):
    def value():
        casts = [f"({kind}){{}}" for kind in ("int8_t", "uint8_t", "uint32_t", "int64_t")]
        extra = [
            "{} / 3",
            "{} / {}",
            "{} < {}",
            "{} ? {} : 2",
            "~{}",
            "{} * 123456789",
            "{} << 3",
            "t[{} & 3]",
        ]
        return expression(random, random.randint(0, 2), casts + extra)

    lines = []
    for _ in range(random.randint(1, 3)):
        kind = random.randrange(6 if depth else 4)
        simple = [
            f"y = {value()};",
            f"x += 7 * (uint8_t){value()};",
            f"t[{random.randrange(3)}] = {value()};",
            f"if ({value()} == 3) return x % 7;",
        ]
        if kind < 4:
            lines.append(simple[kind])
        else:
            head = f"if ({value()} > {value()})" if kind == 4 else "for (int i = 0; i < 2; i++)"
            lines += [head, "{", *c_block(random, depth - 1), "}"]
    return lines


@pytest.mark.skipif(
    not shutil.which("clang") or not shutil.which("gcc"), reason="it needs clang and gcc"
)
@pytest.mark.parametrize("seed", range(4))
def test_c(in_process, tmp_path, seed):
    """A sanitizer's trap marks the inputs with undefined behaviour."""
    random, verdicts = Random(seed), []
    for index in range(8):
        ending = random.choice(["x % 7", "x % 7", "(x + ((t[1] ^ y) == 5)) % 7"])
        body = "\n".join(["int x = a * b, y = 0; int16_t t[3] = {a, b, 2};", *c_block(random, 2)])
        file = tmp_path / f"random{index}.c"
        file.write_text(
            f"#include <stdint.h>\n"
            f"int32_t f(int32_t a, int32_t b) {{\n{body}\nreturn {ending};\n}}\n"
        )
        real = dict(zip(INPUTS, natively(file), strict=True))
        verdict, found = in_process(f"{file}:f", "mod-mul", modulus=Q, word="int32")
        if verdict != "unknown":
            front = Front(Target.parse(f"{file}:f"), Domain("mod-mul", modulus=Q, word="int32"))
            circuit = front.trace([a, b], GIVEN).circuit
            for x, y in INPUTS:
                values = Assignment({a: x, b: y})
                assert real[x, y] == (
                    evaluate(lift(circuit.value), values)
                    if evaluate(circuit.safe, values)
                    else None
                )
        assert verdict != "proved" or all(real[x, y] == x * y % Q for x, y in INPUTS)
        assert verdict != "refuted" or real[found] != found[0] * found[1] % Q
        verdicts.append(verdict)
    assert "proved" in verdicts and verdicts.count("unknown") <= 2


def natively(file):
    driver = file.with_name("driver.c")
    driver.write_text(
        f'#include "{file.name}"\n#include <setjmp.h>\n#include <signal.h>\n#include <stdio.h>\n'
        "static sigjmp_buf back; static void trapped(int s) { siglongjmp(back, s); }\n"
        "int main(void) { signal(SIGILL, trapped); signal(SIGTRAP, trapped);\n"
        "for (volatile int i = 0; i < 49; i++)\n"
        'if (sigsetjmp(back, 1)) puts("None"); else printf("%d\\n", f(i / 7, i % 7)); }\n'
    )
    checks = "-fsanitize=signed-integer-overflow,shift,integer-divide-by-zero,array-bounds"
    program = file.with_suffix(".exe")
    subprocess.run(
        ["clang", "-w", checks, "-fsanitize-trap=all", driver, "-o", program], check=True
    )
    return [
        None if word == b"None" else int(word)
        for word in subprocess.check_output([program]).split()
    ]
