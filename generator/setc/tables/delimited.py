"""CSV and its kin. The csv module would lose the cells' positions, and forgive an open quote."""

import re
from collections.abc import Iterator, Set
from contextlib import suppress
from itertools import islice

from setc.errors import InputError
from setc.spec.source import Source, quoted
from setc.tables.encoding import decode_table
from setc.tables.grid import Cell, Grid, empty_file, filled_rows
from setc.tables.header import ROWS_SEARCHED, find_header, header_score
from setc.tables.reference import FileReference
from setc.tables.spelling import tidied

_SEPARATORS = ",;\t|"
_NAMED_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|"}
_EXCEL_SEPARATOR_LINE = re.compile(r'"?sep=([^\w"\n])"?[,;\t]*\n', re.IGNORECASE)
_EXCEL_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def read_delimited(reference: FileReference, content: bytes, wanted: Set[str]) -> Grid:
    """`wanted` has the keys of the columns that the spec reads."""
    options, name = reference.options, str(reference.path)
    source, warnings = decode_table(name, content, options.get("encoding"))
    declared = _EXCEL_SEPARATOR_LINE.match(source.text)
    start = declared.end() if declared else 0
    if not source.text.strip(_SEPARATORS + " \n"):
        raise empty_file(name)
    if "separator" in options:
        separator = _chosen_separator(options["separator"])
    elif declared:
        separator = declared[1]
    elif options.get("list") == "" or ("header" in options and "," not in options["header"]):
        separator = "\t"  # in a single column, a comma is part of a name
    else:
        candidates = "\t" + _SEPARATORS if reference.path.suffix.lower() == ".tsv" else _SEPARATORS
        separator = max(candidates, key=lambda candidate: _fit(source, candidate, wanted))
    rows = filled_rows(_rows(source, separator, start), name)
    return Grid(
        rows, lambda cell: source.place_at(cell.position), is_delimited=True, warnings=warnings
    )


def _chosen_separator(word: str) -> str:
    separator = _NAMED_SEPARATORS.get(word, word)
    if len(separator) != 1 or separator in '"\n':
        remedy = f"Give one character, or one of: {', '.join(_NAMED_SEPARATORS)}."
        raise InputError(f"{quoted(word)} is not a separator", remedy)
    return separator


def _fit(source: Source, separator: str, wanted: Set[str]) -> tuple[int, int, int]:
    """How well a separator explains the top of the file: its header first, then its rows."""
    rows = []
    with suppress(InputError):
        filled = (row for row in _rows(source, separator, 0) if any(cell.text for cell in row))
        for row in islice(filled, ROWS_SEARCHED):
            rows.append(row)
    if not rows:
        return 0, 0, 0
    header = rows[find_header(rows, wanted)]
    return *header_score(header, wanted), sum(len(row) == len(header) for row in rows)


def _rows(source: Source, separator: str, offset: int) -> Iterator[list[Cell]]:
    text, mark = source.text, re.escape(separator)
    space = rf"[^\S\n{mark}]*+"
    field = re.compile(rf'{space}(?:"((?:[^"]++|"")*+)"{space}|(?!")([^\n{mark}]*+))({mark}|\n|\Z)')
    number = 1
    row: list[Cell] = []
    while offset < len(text) or row:
        match = field.match(text, offset)
        if match is None:
            raise InputError(
                f"in row {number}: this quote is not closed at the end of its cell",
                'Put the whole cell in quotes, and write a quote inside it twice: "".',
                source.place_at(text.index('"', offset)),
            )
        content = match[2] if match[1] is None else match[1].replace('""', '"')
        if protected := _EXCEL_TEXT_FORMULA.fullmatch(content):
            content = protected[1]
        row.append(Cell(tidied(content), number, offset))
        offset = match.end()
        if match[3] != separator:
            yield row
            number, row = number + 1, []
