"""A Toom scheme as Python, C and Rust."""

import textwrap
from collections.abc import Iterator, Sequence

from verify.schemes.emit import documents, layout
from verify.schemes.emit.words import Words
from verify.schemes.programs import Step
from verify.schemes.toom import Scheme, Stage

_PURPOSES = {
    "evaluate_a": "The values of the first factor at the points.",
    "evaluate_b": "The values of the second factor at the points.",
    "interpolate": "The coefficients of the product, from its values at the points.",
    "multiply": "The product. Coefficients are listed lowest first.",
}
_PYTHON_HELPERS = {
    "carryless": '''\
def carryless(x: int, y: int) -> int:
    """The product in GF(2)[x]."""
    product = 0
    for i in range(y.bit_length()):
        product ^= (x << i) * (y >> i & 1)
    return product''',
    "quotient": '''\
def quotient(x: int, divisor: int) -> int:
    """x / divisor in GF(2)[x], for a multiple x of a divisor whose constant term is 1."""
    result = 0
    for i in range(x.bit_length()):
        bit = x >> i & 1
        result, x = result | bit << i, x ^ (divisor << i) * bit
    return result''',
}
_C_HELPERS = {
    "carryless": """\
/* The product in GF(2)[x]. */
static uint64_t carryless(uint64_t x, uint64_t y)
{
    uint64_t product = 0;
    for (unsigned i = 0; i < 64; i++)
        product ^= (x << i) * (y >> i & 1u);
    return product;
}""",
    "quotient": """\
/* x / divisor in GF(2)[x], for a multiple x of a divisor whose constant term is 1. */
static uint64_t quotient(uint64_t x, uint64_t divisor)
{
    uint64_t result = 0;
    for (unsigned i = 0; i < 64; i++) {
        uint64_t bit = x >> i & 1u;
        result |= bit << i;
        x ^= (divisor << i) * bit;
    }
    return result;
}""",
}
_RUST_HELPERS = {
    "carryless": """\
/// The product in GF(2)\\[x\\].
fn carryless(x: u64, y: u64) -> u64 {
    (0..64).fold(0, |product, i| product ^ ((x << i) * ((y >> i) & 1)))
}""",
    "quotient": """\
/// x / divisor in GF(2)\\[x\\], for a multiple x of a divisor whose constant term is 1.
fn quotient(mut x: u64, divisor: u64) -> u64 {
    let mut result = 0;
    for i in 0..64 {
        let bit = (x >> i) & 1;
        result |= bit << i;
        x ^= (divisor << i) * bit;
    }
    result
}""",
}


def _header(words: Words, command: str) -> list[str]:
    scheme = words.scheme
    notes = [f"{documents.points(scheme)} {words.contract()}"]
    if scheme.searched and scheme.ring.kind == "z":
        notes.append(documents.RANGES)
    return layout.header(documents.title(scheme), command, *notes)


def _steps(words: Words, stage: Stage, mark: str, line: str) -> Iterator[tuple[Step, list[str]]]:
    """Each step's lines. `line` has places for the target and the expression."""
    for step, form, size in documents.annotated(words.scheme, stage):
        code, note = (
            "    " + line.format(step.target, words.expression(step)),
            f"{form}{size and ', in '}{size}",
        )
        beside = f"{code}{' ' * (2 if mark == '#' else 1)}{mark} {note}"
        if not words.scheme.searched:
            yield step, [code]
        elif len(beside) < layout.WIDTH - 12:  # Room for a type.
            yield step, [beside]
        else:
            yield (
                step,
                [*(f"    {mark} {part}" for part in textwrap.wrap(note, layout.WIDTH - 8)), code],
            )


def _needed(helpers: dict[str, str], body: Sequence[str], gap: list[str]) -> list[str]:
    used = [text for name, text in helpers.items() if any(f"{name}(" in line for line in body)]
    return [line for text in used for line in (*gap, text)]


def python(scheme: Scheme, command: str, name: str) -> str:
    words, rational = Words(scheme, "python"), scheme.ring.kind == "q"
    kind = "list[Fraction]" if rational else "list[int]"
    lines = layout.docstring(_header(words, command))
    lines += ["", "from fractions import Fraction"] * rational
    if not scheme.searched and scheme.ring.kind == "z":
        return layout.joined([*lines, *_python_matrices(scheme)])
    body = []
    for stage in scheme.stages:
        inputs, outputs = stage.program.inputs, stage.program.outputs
        argument = inputs[0].rstrip("0")
        results = ", ".join(map(words.result, outputs) if stage.stem == "c" else outputs)
        source = f"map(Fraction, {argument})" if rational else argument
        body += [
            "",
            "",
            f"def {stage.name}({argument}: {kind}) -> {kind}:",
            f'    """{_PURPOSES[stage.name]}"""',
        ]
        body.append(
            f"    {', '.join(inputs)} = {source}"
            if inputs[1:]
            else f"    ({inputs[0]},) = {source}"
        )
        body += [line for _, part in _steps(words, stage, "#", "{} = {}") for line in part]
        body.append(f"    return [{results}]")
    body += [
        "",
        "",
        f"def multiply(a: {kind}, b: {kind}) -> {kind}:",
        f'    """{_PURPOSES["multiply"]}"""',
    ]
    body.append("    values = zip(evaluate_a(a), evaluate_b(b), strict=True)")
    body.append(f"    return interpolate([{words.product('u', 'v')} for u, v in values])")
    return layout.joined([*lines, *_needed(_PYTHON_HELPERS, body, ["", ""]), *body])


def _python_matrices(scheme: Scheme) -> list[str]:
    def table(name: str, rows: Sequence[Sequence[int]]) -> list[str]:
        return [f"{name} = (", *(f"    {tuple(row)}," for row in rows), ")"]

    return [
        "",
        f"POINTS = {tuple(p.p if p.q == 1 else str(p) for p in scheme.points)}".replace("'", '"'),
        *table("EVALUATION_A", scheme.evaluation(scheme.split[0])),
        *table("EVALUATION_B", scheme.evaluation(scheme.split[1])),
        "# The interpolation matrix: each row of numerators has one denominator.",
        *table("NUMERATORS", scheme.matrix.numerators),
        f"DENOMINATORS = {scheme.matrix.denominators}",
        "",
        "",
        "def _apply(matrix: tuple[tuple[int, ...], ...], column: list[int]) -> list[int]:",
        "    return [sum(x * y for x, y in zip(row, column, strict=True)) for row in matrix]",
        "",
        "",
        "def multiply(a: list[int], b: list[int]) -> list[int]:",
        f'    """{_PURPOSES["multiply"]}"""',
        "    values = zip(_apply(EVALUATION_A, a), _apply(EVALUATION_B, b), strict=True)",
        "    totals = _apply(NUMERATORS, [u * v for u, v in values])",
        "    return [total // d for total, d in zip(totals, DENOMINATORS, strict=True)]",
    ]


def c(scheme: Scheme, command: str, name: str) -> str:
    words, count = Words(scheme, "c"), len(scheme.points)
    sign = "" if scheme.ring.kind == "z" else "u"
    stored, working = (
        f"{sign}int{words.stored}_t",
        f"{sign}int{words.working}_t".replace("uint128_t", "wide"),
    )

    def narrowed(text: str) -> str:
        return text if stored == working else f"({stored}){text if text.isalnum() else f'({text})'}"

    signatures, body = [], []
    for stage in scheme.stages:
        inputs, outputs = stage.program.inputs, stage.program.outputs
        source, target = inputs[0].rstrip("0"), outputs[0].rstrip("0")
        signatures.append(
            f"void {name}_{stage.name}({stored} {target}[{len(outputs)}], "
            f"const {stored} {source}[{len(inputs)}])"
        )
        body += ["", f"/* {_PURPOSES[stage.name]} */", signatures[-1], "{"]
        body += [f"    {working} {variable} = {source}[{i}];" for i, variable in enumerate(inputs)]
        declared = set(inputs)
        for step, (*notes, line) in _steps(words, stage, "//", "{} = {};"):
            body += [*notes, line if step.target in declared else f"    {working} {line.lstrip()}"]
            declared.add(step.target)
        results = map(words.result, outputs) if stage.stem == "c" else outputs
        body += [*(f"    {target}[{i}] = {narrowed(text)};" for i, text in enumerate(results)), "}"]
    m, n = scheme.split
    signatures.append(
        f"void {name}_multiply({stored} r[{count}], const {stored} a[{m}], const {stored} b[{n}])"
    )
    product = words.product("u[i]" if stored == working else f"({working})u[i]", "v[i]")
    body += ["", f"/* {_PURPOSES['multiply']} */", signatures[-1], "{"]
    body += [f"    {stored} u[{count}], v[{count}], w[{count}];"]
    body += [f"    {name}_evaluate_a(u, a);", f"    {name}_evaluate_b(v, b);"]
    body += [f"    for (int i = 0; i < {count}; i++)", f"        w[i] = {narrowed(product)};"]
    body += [f"    {name}_interpolate(r, w);", "}"]
    lines = [*layout.commented(_header(words, command), "//"), "", "#include <stdint.h>", ""]
    lines += ["__extension__ typedef unsigned __int128 wide;", ""] * (working == "wide")
    lines += [f"{signature};" for signature in signatures]
    return layout.joined([*lines, *_needed(_C_HELPERS, body, [""]), *body])


def rust(scheme: Scheme, command: str, name: str) -> str:
    words, count, (m, n) = Words(scheme, "rust"), len(scheme.points), scheme.split
    sign = "i" if scheme.ring.kind == "z" else "u"
    stored, working = f"{sign}{words.stored}", f"{sign}{words.working}"
    widen, narrow = (
        (f".map({working}::from)", f".map(|x| x as {stored})") if stored != working else ("", "")
    )
    body = []
    for stage in scheme.stages:
        inputs, outputs = stage.program.inputs, stage.program.outputs
        source = inputs[0].rstrip("0")
        results = ", ".join(map(words.result, outputs) if stage.stem == "c" else outputs)
        body += ["", f"/// {_PURPOSES[stage.name]}"]
        body.append(
            f"pub fn {stage.name}({source}: [{stored}; {len(inputs)}]) "
            f"-> [{stored}; {len(outputs)}] {{"
        )
        body.append(f"    let [{', '.join(inputs)}] = {source}{widen};")
        body += [line for _, part in _steps(words, stage, "//", "let {} = {};") for line in part]
        body += [f"    [{results}]{narrow}", "}"]
    body += ["", f"/// {_PURPOSES['multiply']}"]
    body.append(
        f"pub fn multiply(a: [{stored}; {m}], b: [{stored}; {n}]) -> [{stored}; {count}] {{"
    )
    body += [f"    let u = evaluate_a(a){widen};", f"    let v = evaluate_b(b){widen};"]
    body.append(
        f"    let w: [{working}; {count}] = "
        f"core::array::from_fn(|i| {words.product('u[i]', 'v[i]')});"
    )
    body += [f"    interpolate(w{narrow})", "}"]
    return layout.joined(
        [
            *layout.commented(_header(words, command), "//"),
            *_needed(_RUST_HELPERS, body, [""]),
            *body,
        ]
    )
