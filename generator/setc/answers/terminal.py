"""A solution as aligned lines of text."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from setc.answers.answer import Declaration, Record, Value
from setc.answers.wording import (
    broken_constraints,
    label_text,
    list_items,
    safe,
    value_text,
    variable_name,
    width_of,
)

_GAP = "  "


def solution_lines(declarations: Sequence[Declaration], solution: Record, width: int) -> list[str]:
    """Each table is followed by an empty line. Single variables in a row share a table."""
    tables = []
    for are_arrays, run in groupby(declarations, key=lambda declared: bool(declared.indices)):
        if are_arrays:
            tables += [
                _grid(declared, solution, width) or _listing([declared], solution, width)
                for declared in run
            ]
        else:
            tables.append(_listing(list(run), solution, width))
    if broken := broken_constraints(solution):
        tables.append(["Soft constraints broken:", *(_GAP + sentence for sentence in broken)])
    return [line for table in tables if table for line in (*table, "")]


def _grid(declared: Declaration, solution: Record, width: int) -> list[str] | None:
    """None unless the array has two dimensions and fits."""
    if len(declared.indices) != 2 or not all(declared.indices):
        return None
    row_labels, column_labels = declared.indices
    header = [safe(declared.name), *map(label_text, column_labels)]
    rows = [
        [label_text(label), *map(_cell, values)]
        for label, values in zip(row_labels, solution["values"][declared.name], strict=True)
    ]
    widths = [max(map(width_of, column)) for column in zip(header, *rows, strict=True)]
    if sum(widths) + len(_GAP) * len(column_labels) > width:
        return None
    rule = ["-" * each for each in widths]
    return [_GAP.join(map(_padded, row, widths)).rstrip() for row in (header, rule, *rows)]


def _listing(declarations: Sequence[Declaration], solution: Record, width: int) -> list[str]:
    rows = [
        (variable_name(declared.name, index), value)
        for declared in declarations
        for index, value in declared.cells(solution)
    ]
    name_width = max((width_of(name) for name, _ in rows), default=0)
    lines = []
    for name, value in rows:
        first, *rest = _wrapped(value, width - name_width - len(_GAP))
        lines.append(_padded(name, name_width) + _GAP + first)
        lines += [" " * name_width + _GAP + line for line in rest]
    return lines


def _wrapped(value: Value, width: int) -> Iterator[str]:
    """A long set is broken between its elements, never inside a name."""
    text = _cell(value)
    if not isinstance(value, list) or len(value) < 2 or width_of(text) <= width:
        yield text
        return
    first, *rest = list_items(value)
    line = "{" + first
    for item in rest:
        if width_of(f"{line}, {item},") > width:
            yield line + ","
            line = " " + item
        else:
            line += ", " + item
    yield line + "}"


def _cell(value: Value) -> str:
    return f"{{{value_text(value)}}}" if isinstance(value, list) else label_text(value)


def _padded(text: str, width: int) -> str:
    return text + " " * (width - width_of(text))
