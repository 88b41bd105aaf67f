"""The headline figure: setc's default kernels against Gecode, with the same branching."""

from collections.abc import Sequence

from bench.contest import hold_contest
from bench.instances import HEADLINE, HEADLINE_LONG, Instance
from bench.measure import Budget, speedup
from bench.table import Table, count, figure, geometric_mean, megabytes, milliseconds, ratio

_NOTE = """\
steiner_chain.setc and golfers.setc with --as-written. Ratios are Gecode's time over ours."""
_BEFORE_RATIO = ["Instance", "Gecode fails", "setc fails", "Gecode ms", "setc ms"]


def headline(budget: Budget, full: bool) -> None:
    _print_table("Headline: first solution", HEADLINE, budget)
    if full:
        _print_table("Headline: all solutions", HEADLINE_LONG, budget)


def _print_table(title: str, instances: Sequence[Instance], budget: Budget) -> None:
    table = Table(title, _NOTE, [*_BEFORE_RATIO, "ratio", "compile s", "Gecode MB", "setc MB"])
    speedups = []
    for instance in instances:
        contest = hold_contest(instance, [["--as-written"]], budget)
        both = contest.gecode, contest.ours[0]
        speedups.append(speedup(*both))
        table.row(
            [
                instance.label,
                *(count(each.failures, finished=each.finished) for each in both),
                *(milliseconds(each.seconds, finished=each.finished) for each in both),
                ratio(speedups[-1]),
                figure(contest.compile_seconds[0]),
                *(megabytes(each.peak_bytes) for each in both),
            ]
        )
    blanks = [""] * (len(_BEFORE_RATIO) - 1)
    table.row(["geometric mean", *blanks, ratio(geometric_mean(speedups))])
    table.row(["least", *blanks, ratio(min(filter(None, speedups), default=None))])
