"""How long a user waits before the search begins."""

import json
import os
import statistics
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

from bench.contest import compile_solver, run_setc
from bench.families import rota
from bench.instances import Instance, schedule, steiner
from bench.measure import Budget
from bench.process import run_command
from bench.table import Table, figure, megabytes

_NOTE = """\
Wall time in seconds, as the median of the repeats, with no options.
first: spec to executable with an empty cache. new: the same with the runtime cached.
unchanged: a repeated `setc solve`, less its solve_seconds."""
_MOST_REPEATS = 3


def startup(budget: Budget, full: bool) -> None:
    headings = ["Instance", "first s", "new s", "unchanged s", "compiler MB", "solver MB"]
    table = Table("Start-up", _NOTE, headings)
    for instance in steiner(2, 3, 7), schedule(5, 5, 4), schedule(4, 9, 4), steiner(2, 3, 31):
        table.row([instance.label, *_cells(instance, budget)])


def scaling(budget: Budget, full: bool) -> None:
    note = "Spec to executable, for models of about 1, 10 and 100 times the constraints."
    table = Table("Growth", note, ["Instance", "seconds", "peak MB"])
    schedules = schedule(4, 8, 4), schedule(6, 16, 4), schedule(10, 29, 4)
    rotas = rota(12, 14, [3, 3, 2]), rota(30, 56, [7, 7, 5]), rota(100, 168, [25, 25, 15])
    with tempfile.TemporaryDirectory() as folder:
        for instance in (*schedules, *rotas):
            builds = [compile_solver(instance, [], Path(folder, "solver")) for _ in range(2)]
            quickest = min(builds, key=lambda done: done.seconds)
            table.row([instance.label, figure(quickest.seconds), megabytes(quickest.peak_bytes)])


@contextmanager
def empty_cache() -> Iterator[None]:
    with (
        tempfile.TemporaryDirectory() as folder,
        mock.patch.dict(os.environ, SETC_CACHE_DIR=folder),
    ):
        yield


def _cells(instance: Instance, budget: Budget) -> list[str]:
    repeats = min(budget.repeats, _MOST_REPEATS)
    with empty_cache(), tempfile.TemporaryDirectory() as folder:
        # `setc compile` takes only the runtime from the cache, so each model counts as new.
        executable = Path(folder, "solver")
        first, *new = [compile_solver(instance, [], executable) for _ in range(1 + repeats)]
        solves = [run_setc("solve", instance, ["--json"]) for _ in range(1 + repeats)]
        solver = run_command([executable], budget.time_limit)
    waits = [done.seconds - _solve_seconds(done.stdout) for done in solves[1:]]
    return [
        figure(first.seconds),
        figure(statistics.median(done.seconds for done in new)),
        figure(statistics.median(waits)),
        megabytes(new[-1].peak_bytes),
        megabytes(solver.peak_bytes),
    ]


def _solve_seconds(output: str) -> float:
    return float(json.loads(output.splitlines()[-1])["stats"]["solve_seconds"])
