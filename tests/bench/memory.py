"""Whether memory stays bounded while the solver learns for a long time."""

from dataclasses import replace

from bench.checked_race import checked_race
from bench.instances import schedule
from bench.measure import Budget
from bench.table import Table, count, figure, megabytes

_NOTE = """\
One run of schedule.setc with no options, on an instance that should outlast the limit.
Memory is the solver's peak resident size."""


def memory(budget: Budget, full: bool) -> None:
    instance = schedule(10, 8, 4)
    table = Table("A long run", _NOTE, ["Instance", "ended by", "seconds", "conflicts", "peak MB"])
    run = checked_race(instance, {"setc": []}, {}, replace(budget, repeats=1)).outcomes["setc"]
    ending = "answer" if run.finished else "limit"
    figures = figure(run.seconds), count(run.failures), megabytes(run.peak_bytes)
    table.row([instance.label, ending, *figures])
