"""The working of a product, read from the frames of the real code as it runs."""

import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from types import CodeType, FrameType
from typing import Any

from algorithms import boyer_moore, exact_product, fft, karatsuba, kmp, match, sqrt_split, toom
from algorithms import schonhage_strassen as strassen
from algorithms.fast import integers
from algorithms.fermat import FermatResidue, PowerOfTwo
from algorithms.rings import Residue
from algorithms.roots import Rotation
from verify.running import methods

Line = tuple[int, str]  # Its depth and its text.

CALLS = "..."  # Marks where the calls that a function made are shown.
INVERSE = "...inverse"  # Marks a later place for the inverse transform among them.

# What to say of each function: a heading, then lines in terms of its local variables. A line is
# left out if the call returned before it set them. A call with no line left is a base case.
_KARATSUBA = (CALLS, "low {low}, high {high}, of the sums {whole}", "middle {middle}")
_TOOM = (
    "slices {slices_a} and {slices_b}",
    "values {values_a} and {values_b}",
    CALLS,
    "products {products}",
    "interpolated {coefficients}",
)
_SCRIPTS: dict[Callable[..., Any], tuple[str, ...]] = {
    karatsuba.karatsuba_integers: (
        "{a} × {b}",
        "split at 2^{h}: low {a0} and {b0}, high {a1} and {b1}",
        *_KARATSUBA,
    ),
    karatsuba.karatsuba_polynomials: (
        "{a} × {b}",
        "split at x^{h}: low {a0} and {b0}, high {a1} and {b1}",
        *_KARATSUBA,
    ),
    toom.toom_integers: ("{a} × {b}", "split at 2^{k}, for the points {scheme}", *_TOOM),
    toom.toom_polynomials: ("{a} × {b}", "split at x^{k}, for the points {scheme}", *_TOOM),
    methods.schoolbook: (),  # Written by `_sums`.
    methods.by_digits: (
        "{a} × {b}",
        "digits in base 2^{width}: {x} and {y}",
        CALLS,
        "convolution {coefficients}",
    ),
    exact_product.exact_product: ("{a} × {b}", "length {n}, modulus {m}, root {w}", CALLS),
    methods.by_transform: ("", "{a} × {b}, with length {n}, modulus {m}, root {w}", CALLS),
    fft.cyclic_convolution: (
        "",
        CALLS,
        "values {a_values} and {b_values}",
        "products {products}",
        INVERSE,
    ),
    methods.pointwise: ("", "products {result}"),
    fft.fft: (
        "transform of {a} with root {w}",
        CALLS,
        "butterflies: even {even} ± twiddled odd {twisted}",
    ),
    fft.iterative_fft: ("transform of {a} with root {w}", CALLS),
    fft.bit_reversed: ("", "bits reversed: {result}"),
    fft.butterflies: ("", "butterflies in blocks of {length}, twiddle {z}: {y}"),
    fft.inverse_fft: ("inverse transform of {y}", CALLS, "scaled by {inverse_n}"),
    fft.iterative_inverse_fft: ("inverse transform of {y}", CALLS, "scaled by {inverse_n}"),
    sqrt_split.sqrt_split_step: (
        "{a} × {b}",
        "blocks of {width} bits: {a_blocks} and {b_blocks}",
        "modulus 2^{u} + 1, root 2^{e}",
        CALLS,
        "convolution {coefficients}",
    ),
    strassen.schonhage_strassen: (
        "{a} × {b} mod 2^{bits} + 1",
        "pieces of {width} bits: {a_pieces} and {b_pieces}",
        "modulus 2^{inner} + 1, weights are powers of {theta}",
        CALLS,
        "signed entries {entries}",
    ),
    strassen.negacyclic_convolution: ("", "weighted {a_weighted} and {b_weighted}", CALLS),
    integers.multiply: (
        "{a} × {b}",
        "balanced digits in base 2^{width}: {x} and {y}",
        CALLS,
    ),
    integers.evaluate: ("", "convolution in floating point {coefficients}"),
    kmp.next_table: ("", "table {result}"),
    boyer_moore.bad_letter_table: ("", "d1 {result}, and {m} for other letters"),
    boyer_moore.good_suffix_table: ("", "d2 {result}"),
    match.correlate: ("", "text {text}", "pattern {pattern}", "correlation {result}"),
}


@dataclass
class _Call:
    script: tuple[str, ...]
    values: dict[str, str] = field(default_factory=dict)
    calls: list["_Call"] = field(default_factory=list)


def working(function: Callable[..., Any], *arguments: Any) -> tuple[Any, list[Line]]:
    """Run the function; give its result, and what its frames held."""
    scripts = {watched.__code__: script for watched, script in _SCRIPTS.items()}
    stack = [_Call(("", CALLS))]

    def watch(frame: FrameType, event: str, result: Any) -> None:
        if event == "call" and _is_watched(frame, scripts):
            stack.append(_Call(scripts[frame.f_code]))
        elif event == "return" and _is_watched(frame, scripts):
            call = stack.pop()
            call.values = {k: _show(v) for k, v in {**frame.f_locals, "result": result}.items()}
            if frame.f_code is methods.schoolbook.__code__:
                call.script = ("", *_sums(frame.f_locals["a"], frame.f_locals["b"], result))
            stack[-1].calls.append(call)

    previous = sys.getprofile()
    sys.setprofile(watch)
    try:
        result = function(*arguments)
    finally:
        sys.setprofile(previous)
    return result, list(_tell(stack[0], 0))


class _Written(str):
    """A number whose sums and products are written down, not worked out."""

    def __add__(self, other: object) -> "_Written":
        return _Written(f"{self} + {other}")

    def __radd__(self, zero: object) -> "_Written":
        return self

    def __mul__(self, other: object) -> "_Written":
        return _Written(f"{self}·{other}")


def _sums(a: list[Any], b: list[Any], result: list[Any]) -> list[str]:
    x, y = ([_Written(f"({_show(c)})" if c < 0 else _show(c)) for c in side] for side in (a, b))
    sums = zip(methods.schoolbook(x, y), result, strict=True)
    return [f"c{t} = {terms} = {_show(total)}" for t, (terms, total) in enumerate(sums)]


def _is_watched(frame: FrameType, scripts: Mapping[CodeType, object]) -> bool:
    """A transform of one entry does nothing. Those inside a product of integers are too many."""
    if frame.f_code in (fft.fft.__code__, fft.inverse_fft.__code__):
        entries = frame.f_locals[frame.f_code.co_varnames[0]]
        return len(entries) > 1 and not isinstance(entries[0], FermatResidue)
    return frame.f_code in scripts


def _tell(call: _Call, depth: int) -> Iterator[Line]:
    heading, *script = call.script
    inner = depth + bool(heading)
    body: list[Line] = []
    split = len(call.calls) - (INVERSE in script and _ends_in_inverse(call))
    for line in script:
        if line in (CALLS, INVERSE):
            calls = call.calls[:split] if line == CALLS else call.calls[split:]
            body += [told for made in calls for told in _tell(made, inner)]
        else:
            try:
                body.append((inner, line.format_map(call.values)))
            except KeyError:
                continue
    if not heading:
        yield from body
    elif body:
        yield depth, heading.format_map(call.values)
        yield from body
        yield inner, f"= {call.values['result']}"
    else:
        yield depth, f"{heading.format_map(call.values)} = {call.values['result']}"


def _ends_in_inverse(call: _Call) -> bool:
    return bool(call.calls) and call.calls[-1].script == _SCRIPTS[fft.inverse_fft]


def _show(value: Any) -> str:
    if isinstance(value, Residue | FermatResidue):
        return str(value.value)
    if isinstance(value, PowerOfTwo):
        return f"2^{value.exponent}"
    if isinstance(value, Rotation):
        return _show(value * 1)
    if isinstance(value, toom.Scheme):
        return _show(value.points)
    if isinstance(value, complex):
        real, imaginary = _show(value.real), round(value.imag, 9)
        return f"{real}{imaginary:+.6g}i" if imaginary else real
    if isinstance(value, float):
        return (
            f"{round(value, 9) + 0.0:.16g}" if abs(value) >= 1e6 else f"{round(value, 9) + 0.0:g}"
        )
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_show, value))}]"
    return _show(value.tolist()) if hasattr(value, "tolist") else str(value)
