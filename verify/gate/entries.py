"""What a configuration may say. A key is the command-line option of the same name."""

import contextlib
import dataclasses
import difflib
import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from verify.differential.domain import Domain
from verify.differential.notation import abridged, parse_integer, parse_range
from verify.errors import InputError
from verify.targets.target import Target, split_words

GENERATORS = ("toom", "winograd", "ntt")


def _integer(value: object) -> object:
    return _parsed(parse_integer, value) if isinstance(value, str) else value


def _range(value: object) -> object:
    if isinstance(value, list | tuple):
        return tuple(map(_integer, value))
    return _parsed(parse_range, value) if isinstance(value, str) else value


def _parsed(parse: Any, text: str) -> object:
    try:
        return parse(text)
    except InputError as error:
        raise ValueError(error) from None


def _listed(value: object) -> object:
    """One name will do for a list of one."""
    return [value] if isinstance(value, str) else list(value) if type(value) is tuple else value


Integer = Annotated[int, BeforeValidator(_integer)]
Range = Annotated[tuple[int, int], BeforeValidator(_range)]
Text = Annotated[str, Field(min_length=1, pattern=r"^[^\x00]*$")]
Names = Annotated[list[Text], BeforeValidator(_listed)]
Seconds = Annotated[float, Field(gt=0, le=1e6, allow_inf_nan=False)]


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        strict=True,
        frozen=True,
        alias_generator=lambda name: name.replace("_", "-"),
    )

    @classmethod
    def read(cls, table: Mapping[str, object]) -> Self:
        """Raises an InputError that names the first key at fault."""
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        for key in table:
            if key not in keys:
                near = difflib.get_close_matches(key.lower(), keys, 1)
                hint = f"did you mean {near[0]}?" if near else f"the keys are {', '.join(keys)}"
                raise InputError(f"unknown key {abridged(key)!r}; {hint}")
        try:
            return cls.model_validate(table)
        except ValidationError as error:
            raise InputError(_explain(error)) from None

    @classmethod
    def from_keywords(cls, **keywords: object) -> Self:
        """The same from Python, where `max_bits` stands for `max-bits`."""
        try:
            return cls.read({name.replace("_", "-"): value for name, value in keywords.items()})
        except InputError as error:
            message = re.sub(r"\b(max|input)-", r"\1_", str(error))
            raise InputError(re.sub(r"\bkey", "keyword", message)) from None


class Entry(Section):
    timeout: Seconds | None = None


class Claims(Entry):
    select: Names = []
    theorems: Names = []
    deep: bool = False
    require: Literal["proved", "tested", "refuted"] | None = None


class Inputs(Section):
    """A domain."""

    kind: str
    max_bits: Integer | None = None
    unsigned: bool = False
    length: Integer | None = None
    max_length: Integer | None = None
    modulus: Integer | None = None
    max_coefficient: Integer | None = None
    input_range: Range | None = None
    lazy: bool = False
    wrap: str | None = None
    root: Integer | None = None
    order: str | None = None
    first: bool = False
    letters: str | None = None
    word: str | None = None

    def domain(self) -> Domain:
        given = {field.name: getattr(self, field.name) for field in dataclasses.fields(Domain)}
        with _keys_for_options():
            return Domain(**{name: value for name, value in given.items() if value is not None})


class Function(Inputs, Entry):
    target: Text
    name: Text | None = None
    source: Names = []
    cflags: str = ""
    hex: bool = False

    @property
    def subject(self) -> str:
        return self.name or self.target

    def resolve(self) -> tuple[Target, Domain]:
        with _keys_for_options():
            target = Target.parse(self.target, self.source, self.cflags, self.hex)
            self.domain().fitted(target)
        return target, self.domain()


class Check(Function):
    seconds: Seconds | None = None
    cases: Annotated[int, Field(ge=1)] | None = None
    require: Literal["tested", "refuted"] = "tested"


class Prove(Function):
    require: Literal["proved", "tested", "refuted"] = "proved"


class File(Entry):
    file: Text
    name: Text | None = None

    @property
    def subject(self) -> str:
        return self.name or self.file


class Audit(File):
    options: str = ""
    require: Literal["proved", "refuted"] = "proved"

    @property
    def words(self) -> list[str]:
        return ["audit", *split_words(self.options, "options"), "--", self.file]


class Table(File):
    command: Text
    require: Literal["proved", "tested"] | None = None

    @property
    def words(self) -> list[str]:
        words = list(split_words(self.command, "command"))
        return words[1:] if words[:1] == ["mulproof"] else words

    @model_validator(mode="after")
    def _generates(self) -> Self:
        if not self.words or self.words[0] not in GENERATORS:
            raise InputError(f"command must start with one of {', '.join(GENERATORS)}")
        for word in self.words:
            if (option := word.partition("=")[0]) in ("--output", "--check"):
                raise InputError(f"command must not have {option}; the key file names the table")
        return self


@contextlib.contextmanager
def _keys_for_options() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(re.sub(r"(?<!\S)--(?=[a-z])", "", str(error))) from None


def _explain(error: ValidationError) -> str:
    first = error.errors()[0]
    key = first["loc"][0] if first["loc"] else "it"
    if first["type"] == "missing" and len(first["loc"]) == 1:
        return f"the key {key} is missing"
    if first["type"] == "value_error":
        return f"{key}: {first['ctx']['error']}"
    wanted = re.sub(r"^\w+ should ", "must ", first["msg"]).replace("a valid", "of type")
    return f"{key} {wanted}, not {abridged(repr(first['input']), 40)}"
