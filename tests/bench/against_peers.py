"""setc with no options beside other solvers with their own good models.

To add a family, list its instances in instances.AGAINST_PEERS, and give it a check in checks.py,
a model in peers/cp_sat_models.py and one in peers/minizinc_models/.
"""

from bench.checked_race import checked_race
from bench.instances import AGAINST_PEERS
from bench.measure import Budget, Outcome
from bench.peers.commands import installed_peers
from bench.table import Table, figure, geometric_mean, milliseconds, ratio

_NOTE = """\
Every answer is checked. A peer's time leaves out building or flattening its model.
A ratio is the peer's time over ours: first over solve_seconds, then with our compile time added.
Here a time-out counts as the limit. MiniZinc's Gecode and Chuffed run if it lists them."""


def against_peers(budget: Budget, full: bool) -> None:
    peers = installed_peers()
    headings = [each for name in peers for each in (f"{name} ms", "ratio", "with compile")]
    table = Table("Against other solvers", _NOTE, ["Instance", "setc ms", "compile s", *headings])
    ratios: dict[str, list[tuple[float, float]]] = {name: [] for name in peers}
    closed = dict.fromkeys(["setc", *peers], 0)
    for instance in AGAINST_PEERS:
        commands = {name: command(instance) for name, command in peers.items()}
        results = checked_race(instance, {"setc": []}, commands, budget)
        ours, compiling = results.outcomes["setc"], results.compile_seconds["setc"]
        cells = [instance.label, _time(ours, budget), figure(compiling)]
        for name in peers:
            theirs = results.outcomes[name]
            ratios[name].append(speedups(theirs, ours, compiling, budget))
            cells += [_time(theirs, budget), *map(ratio, ratios[name][-1])]
        for name, outcome in results.outcomes.items():
            closed[name] += outcome.finished
        table.row(cells)
    means = ["geometric mean", "", ""]
    totals = [f"closed, of {len(AGAINST_PEERS)}", str(closed["setc"]), ""]
    for name in peers:
        means += ["", *(ratio(geometric_mean(each)) for each in zip(*ratios[name], strict=True))]
        totals += [str(closed[name]), "", ""]
    table.row(means)
    table.row(totals)


def speedups(peer: Outcome, ours: Outcome, compiling: float, budget: Budget) -> tuple[float, float]:
    """Without and with our compile time."""
    theirs, solving = _charged(peer, budget), _charged(ours, budget)
    return theirs / solving, theirs / (solving + compiling)


def _charged(outcome: Outcome, budget: Budget) -> float:
    return outcome.seconds if outcome.finished else budget.time_limit


def _time(outcome: Outcome, budget: Budget) -> str:
    return milliseconds(_charged(outcome, budget), finished=outcome.finished)
