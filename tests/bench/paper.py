"""Tables 1 and 2 of the paper on set bounds propagation with BDDs, with our kernels added."""

from collections.abc import Sequence

from bench.contest import Contest, hold_contest
from bench.instances import TABLE_1, TABLE_1_LONG, TABLE_2, Instance
from bench.measure import Budget, speedup
from bench.native import BenchError
from bench.table import Table, count, figure, geometric_mean, megabytes, milliseconds, ratio

_SPLIT = ["--as-written", "--merge", "none"]
_MERGED = ["--as-written"]
_KERNELS = {
    "mark": ["--kernel", "marking", "--no-filter"],
    "mark+f": ["--kernel", "marking"],
    "fast": [],
}
_NOTE = """\
mark is the marking pass, mark+f adds its wake-up filter, and fast is the default kernels.
Ratios are Gecode's time over ours. Compile time and memory are those of fast."""


def table_1(budget: Budget, full: bool) -> None:
    instances = TABLE_1 + (TABLE_1_LONG if full else [])
    _print_table("Table 1: Steiner systems, split", instances, _SPLIT, budget)
    _print_table("Table 1: Steiner systems, merged", instances, _MERGED, budget)


def table_2(budget: Budget, full: bool) -> None:
    _print_table("Table 2: social golfers, merged", TABLE_2, _MERGED, budget)


def table_2_split(budget: Budget, full: bool) -> None:
    _print_table("Table 2: social golfers, split", TABLE_2, _SPLIT, budget)


def _print_table(
    title: str, instances: Sequence[Instance], options: list[str], budget: Budget
) -> None:
    times = [f"{name} ms" for name in _KERNELS]
    headings = ["Instance", "Gecode fails", "setc fails", "Gecode ms", *times, *_KERNELS]
    table = Table(
        f"{title} ({' '.join(options)})", _NOTE, [*headings, "compile s", "Gecode MB", "setc MB"]
    )
    variants = [options + kernel for kernel in _KERNELS.values()]
    speedups = []
    for instance in instances:
        contest = hold_contest(instance, variants, budget)
        if len({outcome.failures for outcome in contest.ours if outcome.finished}) > 1:
            raise BenchError(f"the kernels search different trees on {instance.label}: {contest}")
        speedups.append([speedup(contest.gecode, outcome) for outcome in contest.ours])
        table.row([instance.label, *_cells(contest)])
    means = [ratio(geometric_mean(column)) for column in zip(*speedups, strict=True)]
    table.row(["geometric mean", *[""] * (len(headings) - len(means) - 1), *means])


def _cells(contest: Contest) -> list[str]:
    gecode, fast = contest.gecode, contest.ours[-1]
    return [
        *(count(each.failures, finished=each.finished) for each in (gecode, fast)),
        *(milliseconds(each.seconds, finished=each.finished) for each in (gecode, *contest.ours)),
        *(ratio(speedup(gecode, each)) for each in contest.ours),
        figure(contest.compile_seconds[-1]),
        *(megabytes(each.peak_bytes) for each in (gecode, fast)),
    ]
