"""An answer as an xlsx workbook: a sheet to print, and a sheet of rows to sort and filter."""

import io
from collections.abc import Sequence
from itertools import islice

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from setc.answers.answer import Answer, Value
from setc.answers.rows import value_rows
from setc.answers.tables import MOST_SOLUTIONS, summary, table_of
from setc.answers.wording import broken_constraints, value_text, width_of
from setc.errors import InputError

_MOST_ROWS = 1_048_576
_MOST_COLUMNS = 16_384
_LEAST_ROUNDED = 10**15  # a spreadsheet keeps fifteen digits
_NARROWEST, _WIDEST = 6, 40
_BOLD = Font(name="Calibri", size=11, bold=True)
_WRAPPED = Alignment(horizontal="left", vertical="top", wrap_text=True)


class _Sheet:
    """Fills a worksheet from the top, and widens its columns to fit."""

    def __init__(self, worksheet: Worksheet) -> None:
        self._worksheet = worksheet
        self._row = 0

    def note(self, text: str, *, bold: bool = False) -> None:
        """A line that may run on over the cells beside it."""
        self.add([text], headers=int(bold), fitted=False)

    def add(self, values: Sequence[Value], *, headers: int = 0, fitted: bool = True) -> None:
        self._row += 1
        if self._row > _MOST_ROWS or len(values) > _MOST_COLUMNS:
            raise _too_large()
        for column, value in enumerate(values, 1):
            cell, text = self._worksheet.cell(self._row, column), value_text(value)
            if isinstance(value, int) and abs(value) < _LEAST_ROUNDED:
                cell.value = value
            elif text:
                cell.value = text
                cell.data_type = "s"  # or openpyxl takes "=..." for a formula
                cell.number_format = "@"  # and this keeps it text when it is edited
            if column <= headers:
                cell.font = _BOLD
            if fitted:
                cell.alignment = _WRAPPED
                self._widen(column, width_of(text) + 2)

    def _widen(self, column: int, width: int) -> None:
        dimensions, letter = self._worksheet.column_dimensions, get_column_letter(column)
        so_far = dimensions[letter].width if letter in dimensions else _NARROWEST
        dimensions[letter].width = max(so_far, min(width, _WIDEST))


def as_workbook(answer: Answer, title: str) -> bytes:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    printed, listed = workbook.create_sheet("Answer"), workbook.create_sheet("Values")
    _fill_values(listed, answer)
    _fill_tables(printed, answer, title)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _fill_tables(worksheet: Worksheet, answer: Answer, title: str) -> None:
    worksheet.page_setup.orientation = "landscape"
    worksheet.page_setup.fitToHeight = 0
    worksheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet = _Sheet(worksheet)
    sheet.note(title, bold=True)
    sheet.note(summary(answer))
    for number, solution in enumerate(answer.solutions[:MOST_SOLUTIONS], 1):
        if len(answer.solutions) > 1:
            sheet.add([])
            sheet.note(f"Solution {number}", bold=True)
        for declared in answer.declarations:
            table = table_of(declared, solution)
            sheet.add([])
            if declared.indices:
                sheet.add([table.name, *table.column_labels], headers=1 + len(table.column_labels))
            for index, values in table.rows:
                label = index[0] if len(index) == 1 else index or table.name
                sheet.add([label, *values], headers=1)
        if broken := broken_constraints(solution):
            sheet.add([])
            sheet.note("Soft constraints broken", bold=True)
            for sentence in broken:
                sheet.note(sentence)


def _fill_values(worksheet: Worksheet, answer: Answer) -> None:
    header, *rows = islice(value_rows(answer), _MOST_ROWS + 1)
    if len(rows) >= _MOST_ROWS:
        raise _too_large()  # now, and not after a million rows have been made
    sheet = _Sheet(worksheet)
    sheet.add(header, headers=len(header))
    for row in rows:
        sheet.add(row)
    worksheet.freeze_panes = "A2"
    worksheet.auto_filter.ref = worksheet.dimensions


def _too_large() -> InputError:
    return InputError(
        f"the answer does not fit a sheet's {_MOST_ROWS:,} rows and {_MOST_COLUMNS:,} columns",
        "Write a .csv file, or ask for fewer solutions with -n.",
    )
