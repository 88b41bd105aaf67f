"""Finding the entries of the data that repeat, or nearly. Whether that matters comes later."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from setc.model.expr import FIRST_TEXT
from setc.spec.origins import Origin, RowOrigin
from setc.spec.provenance import Repeat
from setc.spec.source import quoted
from setc.spec.values import Datum, Row, Texts
from setc.tables.grid import Fault
from setc.tables.spelling import column_key, likeness

_IDENTIFYING = ("name", "fullname", "id")


def examine_list(
    entries: Sequence[tuple[Datum, Origin]], texts: Texts, *, exact: bool
) -> list[Repeat]:
    """The strings of a list that equal an earlier one, or without `exact` look like one."""
    seen: dict[object, tuple[int, Origin]] = {}
    repeats = []
    for item, origin in entries:
        if type(item) is int and item >= FIRST_TEXT:
            key = item if exact else likeness(str(texts.label(item)))
            earlier, first = seen.setdefault(key, (item, origin))
            if first is not origin:
                repeats.append(Repeat((earlier, item), first, origin))
    return repeats


def examine_rows(rows: Sequence[Row], texts: Texts, *, exact: bool) -> None:
    """Mark the identifying columns that have a repeat, and the second spellings in any column."""
    columns: dict[str, list[tuple[int, RowOrigin]]] = defaultdict(list)
    for row in rows:
        for name, value in row.columns.items():
            if row.origin and type(value) is int and name not in row.origin.faults:
                columns[name].append((value, row.origin))
    has_names = any(column_key(name) == "name" for name in columns)
    for name, cells in columns.items():
        counts = Counter(value for value, _ in cells)
        unique = sum(count == 1 and value >= FIRST_TEXT for value, count in counts.items())
        identifies = column_key(name) in _IDENTIFYING or (not has_names and 2 * unique > len(cells))
        if identifies and len(counts) < len(cells):
            cells[0][1].table.repeating_keys.add(name)
        if not exact:
            _mark_second_spellings(name, cells, texts)


def _mark_second_spellings(name: str, cells: Sequence[tuple[int, RowOrigin]], texts: Texts) -> None:
    rows = {row.cells[name]: row for _, row in cells}
    entries = [(value, row.cells[name]) for value, row in cells]
    for repeat in examine_list(entries, texts, exact=False):
        if len(set(repeat.elements)) > 1:
            rows[repeat.second].faults[name] = Fault(
                describe_repeat(repeat, texts),
                "Spell them alike. If they do differ, add :case=exact to the file's name.",
            )


def describe_repeat(repeat: Repeat, texts: Texts) -> str:
    first, second = (quoted(str(texts.label(element))) for element in repeat.elements)
    if len(set(repeat.elements)) == 1:
        return f"{second} is also in {repeat.first.label}"
    return f"{second} differs from {first} in {repeat.first.label} only in case, spacing or form"
