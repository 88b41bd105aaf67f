"""setc with no options beside other solvers with their own good models.

To add a family, list its instances in families.py, and give it a check in checks.py and a model in
peers/cp_sat_models.py.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

from bench.checked_race import checked_race
from bench.families import AGAINST_PEERS, FOR_TWO_THREADS, SCHEDULES
from bench.instances import Instance
from bench.measure import Budget, Outcome
from bench.peers.commands import cp_sat, minizinc_peers
from bench.process import Command
from bench.table import Table, figure, geometric_mean, milliseconds, ratio

_NOTE = """\
Every answer is checked. A peer's time leaves out building or flattening its model.
A ratio is the peer's time over ours: first over solve_seconds, then with our compile time added.
Here a time-out counts as the limit."""


def against_peers(budget: Budget, full: bool) -> None:
    _print_race("CP-SAT", cp_sat, AGAINST_PEERS, budget)


def against_minizinc(budget: Budget, full: bool) -> None:
    """Gecode and Chuffed, if MiniZinc lists them."""
    for name, command in minizinc_peers().items():
        _print_race(name, command, SCHEDULES, budget)


def two_threads(budget: Budget, full: bool) -> None:
    options = ["--threads", "2"]
    name = "CP-SAT, each with two threads"
    _print_race(name, lambda instance: cp_sat(instance, *options), FOR_TWO_THREADS, budget, options)


def _print_race(
    name: str,
    peer: Callable[[Instance], Command],
    instances: Sequence[Instance],
    budget: Budget,
    options: Sequence[str] = (),
) -> None:
    headings = ["Instance", "answer", "setc ms", "compile s", "peer ms", "ratio", "with compile"]
    table = Table(f"Against {name}", _NOTE, headings)
    ratios: defaultdict[str, list[tuple[float, float]]] = defaultdict(list)
    closed = []
    for instance in instances:
        results = checked_race(instance, {"setc": []}, {name: peer(instance)}, budget, options)
        ours, theirs = results.outcomes.values()
        compiling = results.compile_seconds["setc"]
        both = speedups(theirs, ours, compiling, budget)
        ratios[instance.family].append(both)
        closed.append((ours.finished, theirs.finished))
        times = [_time(ours, budget), figure(compiling), _time(theirs, budget)]
        table.row([instance.label, _answer(ours, theirs), *times, *map(ratio, both)])
    ratios["all"] = [both for family in ratios.values() for both in family]
    for family, listed in ratios.items():
        means = (ratio(geometric_mean(each)) for each in zip(*listed, strict=True))
        table.row([f"mean, {family}", "", "", "", "", *means])
    by_us, by_peer = (str(sum(each)) for each in zip(*closed, strict=True))
    table.row([f"closed, of {len(instances)}", "", by_us, "", by_peer])
    table.row(
        ["by it alone", "", str(closed.count((True, False))), "", str(closed.count((False, True)))]
    )


def _answer(*outcomes: Outcome) -> str:
    for outcome in outcomes:
        if outcome.finished:
            found = "found" if outcome.answers else "none"
            return found if outcome.objective is None else str(outcome.objective)
    return "?"


def speedups(peer: Outcome, ours: Outcome, compiling: float, budget: Budget) -> tuple[float, float]:
    """Without and with our compile time."""
    theirs, solving = _charged(peer, budget), _charged(ours, budget)
    return theirs / solving, theirs / (solving + compiling)


def _charged(outcome: Outcome, budget: Budget) -> float:
    return outcome.seconds if outcome.finished else budget.time_limit


def _time(outcome: Outcome, budget: Budget) -> str:
    return milliseconds(_charged(outcome, budget), finished=outcome.finished)
