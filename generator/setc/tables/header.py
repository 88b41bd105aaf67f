"""Finding the header below any title. The columns that the spec reads are the best evidence."""

from collections import Counter
from collections.abc import Sequence, Set

from setc.tables.grid import Cell
from setc.tables.spelling import column_key

ROWS_SEARCHED = 30


def find_header(rows: Sequence[list[Cell]], wanted: Set[str]) -> int:
    """The index of the row that names the most wanted columns, or else of the first wide one."""
    scores = [header_score(row, wanted) for row in rows[:ROWS_SEARCHED]]
    if max(scores)[0]:
        return scores.index(max(scores))
    widths = [width for _, width in scores]
    usual = max(Counter(widths).items(), key=lambda item: (item[1], item[0]))[0]
    # One cell may be missing from a header: the corner of a matrix.
    least = min(usual, max(2, usual - 1))
    return next(index for index, width in enumerate(widths) if width >= least)


def header_score(row: list[Cell], wanted: Set[str]) -> tuple[int, int]:
    """The numbers of wanted columns and of filled cells in a row."""
    keys = [column_key(cell.text) for cell in row if cell.text]
    return len(wanted & set(keys)), len(keys)
