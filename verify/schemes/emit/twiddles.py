"""A transform's parameters and twiddle factors in each format."""

from collections.abc import Sequence

from verify.errors import InputError
from verify.schemes.emit import layout
from verify.schemes.ntt import Transform
from verify.schemes.tables import SCHEMA


def emit(
    form: str,
    made: Transform,
    table: Sequence[int],
    options: dict[str, object],
    command: str,
    name: str,
) -> str:
    """`options` holds `order`, `montgomery`, `centred` and `layers`."""
    numbers = {
        key: getattr(made, key)
        for key in ("modulus", "size", "root", "root_inverse", "size_inverse")
    }
    if form == "json":
        document = {"schema": SCHEMA, "command": command, **numbers, "wrap": made.wrap, **options}
        return layout.as_json({**document, "twiddles": list(table)})
    exponent = "i" if options["order"] == "natural" else "(i with its bits reversed)"
    scale = f" * 2^{options['montgomery']}" if options["montgomery"] else ""
    note = f"Twiddle i is root^{exponent}{scale}, "
    note += "centred around 0." if options["centred"] else "in [0, modulus)."
    note += " The other constants are plain residues." * bool(scale or options["centred"])
    title = f"A {made.wrap} transform of size {made.size} modulo {made.modulus}"
    header = layout.header(title, command, note, width=80 if form == "text" else layout.WIDTH)
    if form == "text":
        listed = (
            ["", "twiddles:", *layout.filled(table, 80)]
            if table
            else ["", "It is too large for a table."]
        )
        return layout.joined(
            [*header, "", *(f"{key}: {value}" for key, value in numbers.items()), *listed]
        )
    if form == "latex":
        each = min(8, len(table))
        cells = [*map(str, table), *[""] * (-len(table) % each)]
        rows = [cells[i : i + each] for i in range(0, len(cells), each)]
        line = (
            rf"\[ q = {made.modulus}, \quad \omega = {made.root}, "
            rf"\quad \omega^{{-1}} = {made.root_inverse}, "
            rf"\quad {made.size}^{{-1}} = {made.size_inverse} \]"
        )
        return layout.joined(
            [*layout.commented(header, "%"), line, *layout.latex_matrix(r"\zeta", rows)]
        )
    if form == "python":
        constants = (f"{key.upper()} = {value}" for key, value in numbers.items())
        return layout.joined(
            [
                *layout.docstring(header),
                "",
                *constants,
                "",
                "TWIDDLES = (",
                *layout.filled(table),
                ")",
            ]
        )
    signed = bool(options["centred"])
    bits = next((bits for bits in (16, 32, 64) if made.modulus < 1 << bits), 0)
    if not bits:
        raise InputError("the modulus does not fit 64-bit words; use --format python or json")
    lines = [*layout.commented(header, "//"), ""]
    if form == "rust":
        lines += [
            f"pub const {key.upper()}: {'usize' if key == 'size' else f'u{bits}'} = {value};"
            for key, value in numbers.items()
        ]
        lines += [
            "",
            f"pub static TWIDDLES: [{'ui'[signed]}{bits}; {len(table)}] = [",
            *layout.filled(table),
            "];",
        ]
        return layout.joined(lines)
    suffix = "u" * (bits == 64 and not signed)
    lines += ["#include <stdint.h>", ""]
    lines += [
        f"#define {name.upper()}_{key.upper()} {value}{'u' * (bits == 64)}"
        for key, value in numbers.items()
    ]
    lines += ["", f"const {'u' * (not signed)}int{bits}_t {name}_twiddles[{len(table)}] = {{"]
    return layout.joined([*lines, *layout.filled(f"{entry}{suffix}" for entry in table), "};"])
