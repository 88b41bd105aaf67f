"""An answer as one long table, for sorting, filtering and mail merges."""

import csv
import io
import unicodedata
from collections.abc import Iterator

from setc.answers.answer import Answer, Label
from setc.answers.wording import label_text

_FORMULA_STARTS = ("=", "+", "-", "@")


def value_rows(answer: Answer) -> Iterator[list[Label]]:
    """A header, then a row for each value. A set has one for each element, or a blank one."""
    depth = max((len(declared.indices) for declared in answer.declarations), default=0)
    are_several = len(answer.solutions) > 1
    header: list[Label] = ["variable", *(f"index {n + 1}" for n in range(depth)), "value"]
    yield ["solution", *header] if are_several else header
    for number, solution in enumerate(answer.solutions, 1):
        for declared in answer.declarations:
            for index, value in declared.cells(solution):
                key: list[Label] = [declared.name, *index, *[""] * (depth - len(index))]
                for element in (value or [""]) if isinstance(value, list) else [value]:
                    yield [number, *key, element] if are_several else [*key, element]


def as_csv(answer: Answer) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_field, row) for row in value_rows(answer))
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a code page


def _field(label: Label) -> str:
    """CSV has no types, so an apostrophe is all that keeps a name from running as a formula."""
    text = label_text(label)
    plain = unicodedata.normalize("NFKC", text).lstrip()
    return "'" + text if isinstance(label, str) and plain.startswith(_FORMULA_STARTS) else text
