"""Parameter settings from -D, data files and Python, and their values in the language."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from setc.errors import InputError, Place
from setc.limits import MAX_INTEGER, MAX_NESTING
from setc.model.nodes import check_integer
from setc.spec.coerce import set_of
from setc.spec.datafile import key_place, parse_data
from setc.spec.declarations import Declarations
from setc.spec.expressions import compile_expression
from setc.spec.literals import fraction_error, string_value
from setc.spec.parse import parse_expression
from setc.spec.scope import Scope
from setc.spec.source import Source, listed, near_miss, quoted, read_source
from setc.spec.syntax import Node, located, too_deep
from setc.spec.values import Datum, Items, Row, Texts

_CONSTANT_REMEDY = """Give a constant, such as 7, true, '"text"', '{1, 3}', 1..9 or '[4, 5]'."""


@dataclass(frozen=True, slots=True)
class Setting:
    """A parameter's value from outside the spec: plain data, or the syntax tree of a -D."""

    value: object
    source: Source | None = None

    def place(self, name: str) -> Place | None:
        if self.source is None:
            return None
        return key_place(self.source, name) or self.source.place(1, 1)


def read_settings(
    data: Sequence[Path], defines: Sequence[str], parameters: Mapping[str, object]
) -> dict[str, Setting]:
    """The settings by name. A later one replaces an earlier one."""
    settings: dict[str, Setting] = {}
    for path in data:
        source = read_source(path)
        document = parse_data(source, path.suffix)
        if not isinstance(document, dict):
            cause = "a data file must hold one object of parameters"
            raise InputError(cause, 'Write it as {"NAME": VALUE, ...}.', source.place(1, 1))
        settings.update({name: Setting(value, source) for name, value in document.items()})
    settings.update(map(_read_define, defines))
    for name, value in parameters.items():
        name = unicodedata.normalize("NFC", name)
        settings[name] = _read_file(name, value) if isinstance(value, Path) else Setting(value)
    return settings


def _read_define(define: str) -> tuple[str, Setting]:
    name, equals, text = (part.strip() for part in define.partition("="))
    if not (name and equals and text):
        raise InputError(f"-D needs NAME=VALUE, not {quoted(define)}", _CONSTANT_REMEDY)
    name = unicodedata.normalize("NFC", name)
    if text.startswith("@"):
        return name, _read_file(name, Path(text[1:]))
    source = Source("-D", " ".join(define.splitlines()))
    return name, Setting(parse_expression(source, source.text.index("=") + 1), source)


def _read_file(name: str, path: Path) -> Setting:
    if path.suffix.lower() not in (".json", ".toml"):
        cause = f"cannot read {quoted(str(path))} for the parameter {quoted(name)}"
        raise InputError(cause, "-D NAME=@FILE reads a .json or a .toml file.")
    source = read_source(path)
    document = parse_data(source, path.suffix)
    if isinstance(document, dict) and list(document) == [name]:
        document = document[name]  # TOML has no way to write a bare list
    return Setting(document, source)


def resolve_parameters(
    statements: Sequence[Node], settings: Mapping[str, Setting], texts: Texts
) -> dict[str, Datum]:
    """The values of the settings.

    This also ranks every string, in the order of the spec, with a setting standing where its
    parameter is declared.
    """
    declared = [statement.children[0].text for statement in statements if statement.kind == "param"]
    for name, setting in settings.items():
        if name not in declared:
            remedy = near_miss(name, declared, f"Its parameters are: {listed(declared)}.")
            cause = f"the spec has no parameter {quoted(name)}"
            raise InputError(cause, remedy, setting.place(name))
    values = {}
    for statement in statements:
        if statement.kind == "param" and (name := statement.children[0].text) in settings:
            try:
                values[name] = _value(name, settings[name].value, texts)
            except InputError as error:
                raise located(error, settings[name].place(name) or statement.place) from None
        else:
            _rank_strings(statement, texts)
    return values


def _rank_strings(tree: Node, texts: Texts) -> None:
    for node in tree.walk():
        if node.kind == "string":
            try:
                texts.element(string_value(node.text))
            except InputError as error:
                raise located(error, node.place) from None


def _value(name: str, value: object, texts: Texts) -> Datum:
    if not isinstance(value, Node):
        return _from_data(value, texts, name, 0)
    if value.kind == "name":
        raise InputError(f"{quoted(value.text)} is not a constant", _CONSTANT_REMEDY, value.place)
    _rank_strings(value, texts)
    return compile_expression(value, Scope(Declarations((), texts, {})))(())


def _from_data(value: object, texts: Texts, path: str, depth: int) -> Datum:
    """`path` says where in a parameter the value is, as in `cost[3]`."""
    if depth > MAX_NESTING:
        raise too_deep(None)
    if isinstance(value, list | tuple):
        items = enumerate(value, 1)
        return Items([_from_data(item, texts, f"{path}[{i}]", depth + 1) for i, item in items])
    if isinstance(value, Mapping):
        return Row(
            {
                unicodedata.normalize("NFC", str(key)): _from_data(
                    cell, texts, f"{path}.{key}", depth + 1
                )
                for key, cell in value.items()
            }
        )
    try:
        if isinstance(value, range) and value.step == 1:
            return range(check_integer(value.start), check_integer(value.stop - 1) + 1)
        if isinstance(value, set | frozenset):
            # Python's order of a set of strings differs from run to run.
            return set_of([_scalar(item, texts) for item in sorted(value, key=str)])
        return _scalar(value, texts)
    except InputError as error:
        error.cause = f"in {quoted(path)}: {error.cause}"
        raise


def _scalar(value: object, texts: Texts) -> int:
    if isinstance(value, str):
        return texts.element(value)
    if isinstance(value, int):
        return check_integer(value)
    if isinstance(value, float | Decimal):
        number = Decimal(value)
        if not number.is_finite() or number != number.to_integral_value():
            raise fraction_error(str(value))
        # Compared first, because 1e999999 would take long to convert.
        return check_integer(int(number) if number.copy_abs() <= MAX_INTEGER else MAX_INTEGER + 1)
    if value is None:
        raise InputError("null is not a value", "Give a value, or leave the entry out.")
    raise InputError(
        f"a {type(value).__name__} cannot be used in a spec",
        "Use integers, true, false, strings in quotes, lists and objects.",
    )
