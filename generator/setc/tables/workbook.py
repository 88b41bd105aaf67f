"""One sheet of an xlsx workbook, with each cell as the text that a CSV file would hold."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from io import BytesIO
from typing import Any

from openpyxl import load_workbook

from setc.errors import InputError, Place
from setc.limits import MAX_FILE_BYTES, MAX_TABLE_CELLS
from setc.spec.source import listed, near_miss, printable, quoted
from setc.tables.grid import Cell, Fault, Grid, empty_file, filled_rows, too_many_cells
from setc.tables.reference import FileReference
from setc.tables.spelling import column_key, tidied

_ROWS_OF_A_SHEET = 2**20
_UNCOMPUTED = Fault(
    "this formula has no saved value", "Open the workbook in a spreadsheet program, and save it."
)


def read_workbook(reference: FileReference, content: bytes, parameter: str) -> Grid:
    file = str(reference.path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            _check_unpacked_size(file, content)
            title, rows = _read_sheet(reference, content, parameter)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise InputError(
            f"{quoted(file)} is not a readable xlsx workbook: {printable(str(error)[:100])}",
            "Save it again as .xlsx, or as CSV.",
        ) from None
    name = printable(f"{file}[{title}]")
    return Grid(rows, lambda cell: Place(name, cell.row, cell.position), is_delimited=False)


def _check_unpacked_size(file: str, content: bytes) -> None:
    # zipfile never unpacks more than the size that an entry declares.
    with zipfile.ZipFile(BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_FILE_BYTES:
            raise InputError(
                f"{quoted(file)} unpacks to more than {MAX_FILE_BYTES:,} bytes",
                "Copy the table to a new workbook, or save it as CSV.",
            )


def _read_sheet(
    reference: FileReference, content: bytes, parameter: str
) -> tuple[str, list[list[Cell]]]:
    # openpyxl gives either the values or the formulas, and an uncomputed formula's value is None.
    values, formulas = (
        load_workbook(BytesIO(content), read_only=True, data_only=data_only, keep_links=False)
        for data_only in (True, False)
    )
    file = str(reference.path)
    title = _choose_sheet(reference, formulas.worksheets, parameter)
    return title, filled_rows(_cells(values[title], formulas[title], file), file)


def _choose_sheet(reference: FileReference, sheets: list[Any], parameter: str) -> str:
    file, asked = str(reference.path), reference.options.get("sheet")
    titles: list[str] = [sheet.title for sheet in sheets]
    if asked is not None:
        alike = [title for title in titles if column_key(title) == column_key(asked)]
        if asked in alike or len(alike) == 1:
            return asked if asked in alike else alike[0]
        remedy = near_miss(asked, titles, f"Its sheets are: {listed(titles)}.")
        raise InputError(f"{quoted(file)} has no sheet {quoted(asked)}", remedy)
    used: list[str] = [s.title for s in sheets if s.sheet_state == "visible" and _is_used(s, file)]
    candidates = [title for title in used if column_key(title) == column_key(parameter)] or used
    if len(candidates) > 1:
        example = quoted(f"{file}:sheet={candidates[0]}")
        cause = f"{quoted(file)} has several sheets: {listed(candidates)}"
        raise InputError(cause, f"Choose one, as in {example}.")
    if not candidates:
        raise empty_file(file)
    return candidates[0]


def _is_used(sheet: Any, file: str) -> bool:
    return any(cell.value is not None for row in _stored_rows(sheet, file) for cell in row)


def _stored_rows(sheet: Any, file: str) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs record a wrong size, which would cut the table short
    count = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        count += len(row)
        if count > MAX_TABLE_CELLS or number > _ROWS_OF_A_SHEET:
            raise too_many_cells(file)
        yield row


def _cells(values: Any, formulas: Any, file: str) -> Iterator[list[Cell]]:
    rows = zip(_stored_rows(values, file), _stored_rows(formulas, file), strict=True)
    for number, (stored, written) in enumerate(rows, 1):
        yield [
            Cell(_text(cell), number, column, _UNCOMPUTED if _is_uncomputed(cell, twin) else None)
            for column, (cell, twin) in enumerate(zip(stored, written, strict=True), 1)
        ]


def _is_uncomputed(cell: Any, formula: Any) -> bool:
    # A formula that gave "" has no value either, but it has the type of a string.
    return bool(formula.data_type == "f" and cell.value is None and cell.data_type != "str")


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, float):
        # A spreadsheet shows 15 digits, and the rest is rounding noise.
        value = float(f"{value:.15g}")
        value = int(value) if value.is_integer() and abs(value) < 1e15 else value
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    if isinstance(value, datetime.datetime | datetime.time):
        return str(value).removesuffix(":00")
    return tidied(str(value))
