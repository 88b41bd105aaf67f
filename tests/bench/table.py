"""Prints figures as Markdown tables, a row at a time, so that they can be pasted into docs/."""

import math
import statistics
from collections.abc import Iterable, Sequence

ABSENT = "-"
_LEAST_WIDTH = 8
_LABEL_WIDTH = 14


class Table:
    """The first column is a label. The others are aligned to the right."""

    def __init__(self, title: str, note: str, headings: Sequence[str]) -> None:
        self._widths = [max(len(heading), _LEAST_WIDTH) for heading in headings]
        self._widths[0] = max(self._widths[0], _LABEL_WIDTH)
        print(f"\n## {title}\n\n{note}\n")
        self.row(headings)
        self.row(["-" * self._widths[0], *("-" * (width - 1) + ":" for width in self._widths[1:])])

    def row(self, cells: Sequence[str]) -> None:
        filled = [*cells, *[""] * (len(self._widths) - len(cells))]
        aligned = [cell.rjust(width) for cell, width in zip(filled, self._widths, strict=True)]
        aligned[0] = filled[0].ljust(self._widths[0])
        print(f"| {' | '.join(aligned)} |", flush=True)


def geometric_mean(ratios: Iterable[float | None]) -> float | None:
    """Of the ratios that are known."""
    known = [ratio for ratio in ratios if ratio is not None]
    return statistics.geometric_mean(known) if known else None


def figure(value: float) -> str:
    """At least three significant digits, and never an exponent."""
    decimals = max(0, 2 - math.floor(math.log10(value))) if value > 0 else 0
    return f"{value:,.{decimals}f}"


def milliseconds(seconds: float, *, finished: bool = True) -> str:
    return ("" if finished else ">") + figure(1000 * seconds)


def count(value: int | None, *, finished: bool = True) -> str:
    return ABSENT if value is None else f"{'' if finished else '>'}{value:,}"


def ratio(value: float | None) -> str:
    return ABSENT if value is None else f"{figure(value)}x"


def megabytes(size: int | None) -> str:
    return ABSENT if size is None else f"{size / 2**20:.1f}"
