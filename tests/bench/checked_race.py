"""One instance, solved by setc under several sets of options and by peers, with answers checked."""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.checks import CHECKS, WrongAnswer
from bench.contest import compile_solver
from bench.instances import Instance
from bench.measure import Budget, Outcome, best_run, run_in_turns
from bench.process import Command


@dataclass(frozen=True)
class Results:
    """By the names of the variants and the peers."""

    outcomes: dict[str, Outcome]
    compile_seconds: dict[str, float]


def checked_race(
    instance: Instance,
    variants: Mapping[str, Sequence[str]],
    peers: Mapping[str, Command],
    budget: Budget,
    run_options: Sequence[str] = (),
) -> Results:
    with tempfile.TemporaryDirectory() as folder:
        solvers: dict[str, Command] = {}
        compile_seconds = {}
        for index, (name, options) in enumerate(variants.items()):
            executable = Path(folder, f"solver-{index}")
            compile_seconds[name] = compile_solver(instance, options, executable).seconds
            solvers[name] = [executable, "--json", *run_options]
        solvers.update(peers)
        runs = dict(zip(solvers, run_in_turns(list(solvers.values()), budget), strict=True))
    check_runs(instance, runs)
    return Results({name: best_run(each) for name, each in runs.items()}, compile_seconds)


def check_runs(instance: Instance, runs: Mapping[str, Sequence[Outcome]]) -> None:
    """A refutation or an optimum has no certificate, so it is held against the other runs."""
    named = [(name, run) for name, each in runs.items() for run in each]
    for name, run in named:
        try:
            _check_answers(instance, run)
        except WrongAnswer as error:
            raise WrongAnswer(f"{name} is wrong on {instance.label}: {error}") from None
    verdicts = {name: (bool(run.answers), run.objective) for name, run in named if run.finished}
    if len(set(verdicts.values())) > 1:
        raise WrongAnswer(f"(solvable, optimum) is disputed on {instance.label}: {verdicts}")


def _check_answers(instance: Instance, run: Outcome) -> None:
    if run.solutions and not run.answers:
        raise WrongAnswer("it claims a solution and prints none")
    objectives = [CHECKS[instance.spec](dict(instance.parameters), each) for each in run.answers]
    if objectives and objectives[-1] != run.objective:
        raise WrongAnswer(f"its objective is {objectives[-1]}, not {run.objective}")
