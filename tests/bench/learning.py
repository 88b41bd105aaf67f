"""Tables 1 and 2 of the paper on a hybrid BDD and SAT solver, for our ways of learning."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from bench.checked_race import checked_race
from bench.instances import Instance, golfers
from bench.measure import Budget, Outcome
from bench.peers.commands import cadical
from bench.table import Table, count, geometric_mean, milliseconds, ratio

# The failures in the paper's B+MA columns, in Table 1 and Table 2, by weeks, groups and size.
# One count is missing from our copy of the paper.
_PAPER_FAILURES = {
    (2, 5, 4): (11, 22),
    (2, 6, 4): (45, 64),
    (2, 7, 4): (90, 119),
    (2, 8, 5): (472, 622),
    (3, 5, 4): (11, 24),
    (3, 6, 4): (48, 58),
    (3, 7, 4): (99, 92),
    (4, 5, 4): (11, 122),
    (4, 6, 5): (81, 304),
    (4, 7, 4): (105, 98),
    (4, 9, 4): (32, 59),
    (5, 4, 3): (9568, 5876),
    (5, 5, 4): (1167, 581),
    (5, 7, 4): (159, 104),
    (5, 8, 3): (12, 425),
    (6, 4, 3): (908, 71),
    (6, 5, 3): (282, 2801),
    (6, 6, 3): (5, None),
    (7, 5, 3): (6154, 7018),
    (7, 5, 5): (100, 139),
}

_SEQUENTIAL = {
    **{
        mode: ["--as-written", "--learn", mode]
        for mode in ("off", "simple", "dry", "minimal", "keep")
    },
    "merged": ["--learn", "keep", "--search", "spec"],
}
_SEQUENTIAL_NOTE = """\
golfers.setc with fix_first_week, and --as-written --learn MODE. In the paper, off is Bounds,
simple B+SB, dry B+M, minimal B+MB and keep B+MA. merged is --learn keep --search spec alone.
paper is the paper's B+MA. * marks an instance with no solution."""

_ACTIVITY = {
    "minimal": ["--as-written", "--search", "activity", "--learn", "minimal"],
    "keep": ["--as-written", "--search", "activity", "--learn", "keep"],
    "dual": ["--as-written", "--search", "activity", "--dual"],
}
_ACTIVITY_NOTE = """\
The same with --as-written --search activity, and --learn minimal, --learn keep or --dual.
CaDiCaL solves a clause encoding of the same model; the time to encode it is not counted."""


def learning_table_1(budget: Budget, full: bool) -> None:
    report = _Report(
        "Learning, Table 1: sequential search", _SEQUENTIAL_NOTE, _SEQUENTIAL, ["keep", "merged"]
    )
    for sizes, (failures, _) in _PAPER_FAILURES.items():
        instance = fixed_golfers(*sizes)
        report.row(instance, checked_race(instance, _SEQUENTIAL, {}, budget).outcomes, failures)
    report.summary()


def learning_table_2(budget: Budget, full: bool) -> None:
    report = _Report(
        "Learning, Table 2: activity search", _ACTIVITY_NOTE, [*_ACTIVITY, "CaDiCaL"], ["keep"]
    )
    for sizes, (_, failures) in _PAPER_FAILURES.items():
        instance = fixed_golfers(*sizes)
        results = checked_race(instance, _ACTIVITY, {"CaDiCaL": cadical(instance)}, budget)
        report.row(instance, results.outcomes, failures)
    report.summary()


def fixed_golfers(weeks: int, groups: int, size: int) -> Instance:
    instance = golfers(weeks, groups, size)
    return replace(instance, parameters=(*instance.parameters, ("fix_first_week", True)))


class _Report:
    """Each solver's time and failures, then the failures of those `compared` over the paper's."""

    def __init__(
        self, title: str, note: str, solvers: Iterable[str], compared: Sequence[str]
    ) -> None:
        measured = [f"{name} {unit}" for name in solvers for unit in ("ms", "fails")]
        ratios = [f"{name}/paper" for name in compared]
        self._table = Table(title, note, ["Instance", *measured, "paper fails", *ratios])
        self._blanks = [""] * (len(measured) + 1)
        self._ratios: dict[str, list[float | None]] = {name: [] for name in compared}

    def row(self, instance: Instance, outcomes: Mapping[str, Outcome], paper: int | None) -> None:
        refuted = any(each.finished and not each.solutions for each in outcomes.values())
        cells = [instance.label + (" *" if refuted else "")]
        for each in outcomes.values():
            cells.append(milliseconds(each.seconds, finished=each.finished))
            cells.append(count(each.failures, finished=each.finished))
        for name, ratios in self._ratios.items():
            ratios.append(_failure_ratio(outcomes[name], paper))
        self._table.row([*cells, count(paper), *(ratio(r[-1]) for r in self._ratios.values())])

    def summary(self) -> None:
        columns = self._ratios.values()
        means = [ratio(geometric_mean(column)) for column in columns]
        counted = [f"{len(column) - column.count(None)} of {len(column)}" for column in columns]
        self._table.row(["geometric mean", *self._blanks, *means])
        self._table.row(["rows in mean", *self._blanks, *counted])


def _failure_ratio(ours: Outcome, paper: int | None) -> float | None:
    """A run with no failure counts as one, since a zero would swallow the geometric mean."""
    return max(ours.failures or 0, 1) / paper if ours.finished and paper else None
