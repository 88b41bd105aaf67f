"""The two experiments of the paper on an MDD constraint store, from seeded generators."""

import random
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from bench.gecode_peer import gecode_solver
from bench.instances import Instance
from bench.measure import Budget, Outcome, race
from bench.native import ROOT, BenchError
from bench.process import Command
from bench.table import Table, count, milliseconds, ratio
from setc.codegen.compiler import build_executable
from setc.pipeline import compile_model
from setc.spec.load import model_from_text
from setc.strategy import Strategy, resolve_strategy

_INSTANCES = 60
_KNAPSACKS = 5
_STORE = "domain store"


def _variants(widths: Sequence[int]) -> dict[str, Strategy]:
    return {
        _STORE: resolve_strategy(learn="off"),
        "learning": resolve_strategy(),
        **{f"width {width}": resolve_strategy(mdd_width=width) for width in widths},
    }


def _race(
    instance: Instance, variants: dict[str, Strategy], peers: dict[str, Command], budget: Budget
) -> dict[str, Outcome]:
    """Hundreds of small solvers are built, so this does without the command line."""
    text = (ROOT / "problems" / f"{instance.spec}.setc").read_text(encoding="utf-8")
    model = model_from_text(text, dict(instance.parameters))
    with tempfile.TemporaryDirectory() as folder:
        programs = {Path(folder, name): compile_model(model, s) for name, s in variants.items()}
        with ThreadPoolExecutor() as pool:
            list(
                pool.map(lambda path: build_executable(programs[path], path, native=True), programs)
            )
        solvers: dict[str, Command] = {
            **{path.name: [path, "--json"] for path in programs},
            **peers,
        }
        outcomes = dict(zip(solvers, race(list(solvers.values()), budget), strict=True))
    if len({(bool(o.solutions), o.objective) for o in outcomes.values() if o.finished}) > 1:
        raise BenchError(f"the solvers disagree on {instance}: {outcomes}")
    return outcomes


def _print_totals(title: str, note: str, runs: Sequence[dict[str, Outcome]]) -> None:
    headings = [
        "Solver",
        "failures",
        "most in one",
        "splits",
        "total ms",
        "domain store's time / this",
    ]
    table = Table(title, note, headings)
    baseline = sum(run[_STORE].seconds for run in runs)
    for name in runs[0]:
        outcomes = [run[name] for run in runs]
        finished = all(each.finished for each in outcomes)
        failures, seconds = [o.failures or 0 for o in outcomes], sum(o.seconds for o in outcomes)
        splits = sum(each.splits or 0 for each in outcomes)
        cells = [
            count(sum(failures), finished=finished),
            count(max(failures)),
            count(splits or None),
        ]
        table.row(
            [name, *cells, milliseconds(seconds, finished=finished), ratio(baseline / seconds)]
        )


def _random_scopes(rng: random.Random, n: int, size: int) -> tuple[tuple[int, ...], ...]:
    """The variables are numbered by how many scopes cover them, most first."""
    scopes = [rng.sample(range(n), size) for _ in range(3)]
    coverage = Counter(variable for scope in scopes for variable in scope)
    order = sorted(range(n), key=lambda variable: -coverage[variable])
    return tuple(sorted(tuple(sorted(order.index(v) + 1 for v in scope)) for scope in scopes))


def overlapping_alldiffs(budget: Budget, full: bool) -> None:
    for n, size, values in ((10, 9, 9), (12, 10, 10)):
        rng = random.Random(n)
        drawn = [_random_scopes(rng, n, size) for _ in range(_INSTANCES)]
        outcomes = {}
        for scopes in dict.fromkeys(drawn):
            parameters = (("n", n), ("values", values), ("scopes", scopes))
            instance = Instance("", "alldiffs", "alldiffs", parameters)
            bits = sum(1 << (n * at + v - 1) for at, scope in enumerate(scopes) for v in scope)
            gecode = gecode_solver(
                replace(instance, parameters=(*parameters[:2], ("scopes", bits)))
            )
            outcomes[scopes] = _race(
                instance, _variants((4, 16, 64, 256)), {"Gecode": gecode}, budget
            )
        runs = [outcomes[scopes] for scopes in drawn]
        feasible = sum(bool(run[_STORE].solutions) for run in runs)
        note = (
            f"Totals over {_INSTANCES} instances, {feasible} with a solution. Once the"
            f" variables are ordered, {len(outcomes)} differ; each of those is timed once."
        )
        _print_totals(f"Three all-differents ({n},{size},{values})", note, runs)


def knapsack(budget: Budget, full: bool) -> None:
    n, distinct, most = 10, 6, 8
    for tightness in (0.35, 0.5, 0.65, 0.8):
        runs = []
        for seed in range(_KNAPSACKS):
            rng = random.Random(seed)
            profit, weight = ([rng.randint(1, 100) for _ in range(n)] for _ in range(2))
            parameters = {
                "profit": profit,
                "weight": weight,
                "capacity": int(tightness * most * sum(weight)),
                "amounts": range(1, most + 1),
                "distinct": distinct,
            }
            instance = Instance("", "knapsack", "knapsack", tuple(parameters.items()))
            runs.append(_race(instance, _variants((4, 16, 64)), {}, budget))
        note = f"Totals over {_KNAPSACKS} instances: {n} amounts in 1..{most}, {distinct} distinct."
        _print_totals(f"Knapsack, tightness {tightness}", note, runs)
