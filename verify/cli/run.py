"""`mulproof run`: the algorithms on the user's own data."""

import math
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import click

from verify.errors import InputError
from verify.files import MEBIBYTE, read_text, write_file

MAX_TEXT_BYTES = 256 * MEBIBYTE
MAX_PRODUCT_BITS = 2**31
# The largest cases whose working is shown.
STEPS_BITS, STEPS_COEFFICIENTS, STEPS_LETTERS = 128, 16, 200

_TOOMS = "toom2 to toom5, toom3-nonnegative"


def _algorithm_options(names: str, shown: str) -> Callable[[Callable[..., int]], Any]:
    def decorate(command: Callable[..., int]) -> Any:
        steps = click.option(
            "--steps", is_flag=True, help=f"Show the working of a small case (by default, {shown})."
        )
        algorithm = click.option(
            "--algorithm", metavar="NAME", default="auto", help=f"auto (the fastest), {names}."
        )
        return algorithm(steps(command))

    return decorate


_cutoff_option = click.option(
    "--cutoff", type=int, metavar="N", help="The size at which the recursion stops."
)
_output_option = click.option(
    "--output", metavar="FILE", default="-", help="Write the result here, not to standard output."
)


@click.group(
    epilog="\b\nExamples:\n"
    "  mulproof run multiply 2301 1095 --algorithm toom3 --steps\n"
    "  mulproof run convolve a.txt b.txt --modulus 998244353\n"
    "  mulproof run search needle haystack.txt"
)
def command() -> None:
    """Run the algorithms on your own data."""


@command.command(
    context_settings={"ignore_unknown_options": True},  # So that -5 is an operand.
    epilog="\b\nExamples:\n"
    "  mulproof run multiply 2301 -1095 --steps\n"
    "  mulproof run multiply @a.txt @b.txt --hex --output product.txt",
)
@click.argument("operands", metavar="A B", nargs=-1)
@_algorithm_options(
    f"schoolbook, karatsuba, {_TOOMS}, fft, sqrt-split, schonhage-strassen or float-fft",
    "karatsuba",
)
@_cutoff_option
@click.option("--hex", "in_hex", is_flag=True, help="Print the product in hex.")
@_output_option
def multiply(
    operands: tuple[str, ...],
    algorithm: str,
    steps: bool,
    cutoff: int | None,
    in_hex: bool,
    output: str,
) -> int:
    """Multiply two integers.

    Each is decimal, hex (0x...), a sum of powers such as 2^127-1, or @FILE.
    """
    from verify.running import digits, methods

    if options := [operand for operand in operands if operand.startswith("--")]:
        raise InputError(f"no such option: {options[0]}")
    if len(operands) != 2:
        raise InputError(f"multiply takes two operands, not {len(operands)}")
    name = "karatsuba" if steps and algorithm == "auto" else algorithm
    method = methods.choose(methods.MULTIPLY, name, cutoff, steps)
    a, b = map(_operand, operands)
    if steps:
        _require_small(max(a.bit_length(), b.bit_length()), STEPS_BITS, "bits")
    product = _with_working(method, a, b) if steps else method(a, b)
    _write(output, [hex(product) if in_hex else digits.to_decimal(product)])
    return 0


@command.command(
    epilog="\b\nExamples:\n"
    "  mulproof run convolve a.txt b.txt --modulus 998244353\n"
    "  mulproof run convolve voice.wav hall.wav --output echo.wav"
)
@click.argument("file_a")
@click.argument("file_b")
@click.option("--modulus", metavar="Q", help="Reduce the coefficients into [0, Q).")
@_algorithm_options(f"schoolbook, karatsuba, {_TOOMS}, fft or iterative-fft", "fft")
@_cutoff_option
@_output_option
def convolve(
    file_a: str,
    file_b: str,
    modulus: str | None,
    algorithm: str,
    steps: bool,
    cutoff: int | None,
    output: str,
) -> int:
    """Convolve two lists of numbers, or filter a WAV file.

    Coefficients are printed one a line, lowest first. A WAV file is filtered by the other file,
    its impulse response, into --output.
    """
    from verify.running import audio, digits, methods

    name = "fft" if steps and algorithm == "auto" else algorithm
    method = methods.choose(methods.CONVOLVE, name, cutoff, steps)
    if audio.is_wav(file_a) or audio.is_wav(file_b):
        if modulus is not None or name != "auto":
            raise InputError("a WAV file takes none of --modulus, --algorithm and --steps")
        if output == "-":
            raise InputError("filtering a WAV file needs --output FILE")
        sound, response = (file_a, file_b) if audio.is_wav(file_a) else (file_b, file_a)
        write_file(output, audio.filter_file(sound, response, _note))
        return 0
    q = None if modulus is None else _operand(modulus)
    if q is not None and q < 1:
        raise InputError("--modulus must be positive")
    a, b = _factors(file_a, file_b, q)
    if steps:
        _require_small(max(len(a), len(b)), STEPS_COEFFICIENTS, "coefficients")
        _require_small(max(int(c).bit_length() for c in a + b), STEPS_BITS, "bits")
    try:
        if name == "auto":
            product = method(a, b, q)
        else:
            product = _with_working(method, a, b) if steps else method(a, b)
            product = product if q is None else [c % q for c in product]
    except OverflowError:
        product = [math.inf]
    if isinstance(a[0], int):
        _write(output, map(digits.to_decimal, product))
    elif all(map(math.isfinite, product)):
        _write(output, map(repr, product))
    else:
        raise InputError("the convolution is too large for floats")
    return 0


@command.command(
    epilog="\b\nExample:\n  mulproof run search abcab text.txt --algorithm kmp --steps"
)
@click.argument("pattern")
@click.argument("file")
@_algorithm_options("naive, kmp, boyer-moore or convolution", "kmp")
@_output_option
def search(pattern: str, file: str, algorithm: str, steps: bool, output: str) -> int:
    """Find every occurrence of a pattern in a text file.

    Positions count characters from 0, and are printed one a line. A line ending counts as one.
    """
    from verify.running import methods

    name = "kmp" if steps and algorithm == "auto" else algorithm
    method = methods.choose(methods.SEARCH, name, None, steps)
    if not pattern:
        raise InputError("the pattern is empty")
    # An ASCII locale leaves the bytes of other letters undecoded.
    pattern = pattern.encode("utf-8", "surrogateescape").decode("utf-8", "surrogateescape")
    pattern, text = re.sub("\r\n?", "\n", pattern), read_text(file, MAX_TEXT_BYTES)
    if steps:
        from verify.running.shifts import search_working

        _require_small(max(len(text), len(pattern)), STEPS_LETTERS, "letters")
        positions, tables, picture = search_working(method, text, pattern)
        _show_working(tables, picture)
    else:
        positions = method(text, pattern)
    _write(output, map(str, positions))
    return 0


def _operand(text: str) -> int:
    from verify.running import digits, lists

    if text.startswith("@"):
        return lists.read_integer(text[1:], _note)
    if re.fullmatch("[-+]?([0-9]+|0[xX][0-9a-fA-F]+)", text):
        return digits.from_text(text)
    from verify.differential.notation import parse_integer

    return parse_integer(text)


def _factors(file_a: str, file_b: str, modulus: int | None) -> tuple[list[Any], list[Any]]:
    """Two lists of integers, or two of floats."""
    from verify.running.lists import read_numbers

    a: list[Any] = read_numbers(file_a, _note)
    b: list[Any] = read_numbers(file_b, _note)
    if isinstance(a[0], int) and isinstance(b[0], int):
        if modulus is not None:
            a, b = [c % modulus for c in a], [c % modulus for c in b]
        bits = sum(max(map(int.bit_length, factor)) for factor in (a, b))
        if bits * (len(a) + len(b) - 1) > MAX_PRODUCT_BITS:
            raise InputError("the convolution may need more than the limit of 2^31 bits")
        return a, b
    for path, factor in ((file_a, a), (file_b, b)):
        if modulus is not None and isinstance(factor[0], float):
            raise InputError(f"--modulus needs integers, and {path} holds floats")
        if isinstance(factor[0], int) and max(map(abs, factor)) > 2**53:
            raise InputError(f"{path} holds an integer above 2^53, which floats would not keep")
    return list(map(float, a)), list(map(float, b))


def _require_small(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise InputError(f"--steps shows cases of up to {limit} {unit}, and this has {size}")


def _with_working(method: Callable[..., Any], *arguments: Any) -> Any:
    from verify.running.steps import working

    result, lines = working(method, *arguments)
    direct = "The operands are at or below the cut-off, so they are multiplied directly."
    _show_working(lines or [(0, direct)], [])
    return result


def _show_working(lines: Sequence[tuple[int, str]], picture: Sequence[str]) -> None:
    from verify.reports.screen import Screen

    screen = Screen(sys.stdout)
    for depth, text in lines:
        screen.paragraph(text, 2 * depth, hang=4)
    for row in picture:
        screen.line(row)
    screen.line()


def _write(output: str, lines: Iterable[str]) -> None:
    text = "\n".join(lines)
    write_file(output, text and text + "\n")


def _note(message: str) -> None:
    click.echo(f"mulproof: {message}", err=True)
