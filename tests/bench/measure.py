"""Times solvers that take setc's run-time options and print its closing JSON record."""

import json
import shlex
from collections.abc import Sequence
from dataclasses import dataclass

from bench.native import BenchError
from bench.process import Command, run_command

# A solver stops itself at the limit; this is for one that does not.
_SECONDS_OF_GRACE = 10


@dataclass(frozen=True)
class Budget:
    time_limit: float
    repeats: int
    seconds_for_repeats: float = 1.0
    """A solver that has used this much time is not run again: a long run varies little."""


@dataclass(frozen=True)
class Outcome:
    finished: bool
    seconds: float
    failures: int | None = None
    solutions: int | None = None
    peak_bytes: int | None = None


def race(solvers: Sequence[Command], budget: Budget) -> list[Outcome]:
    """Each solver's best run. They take turns, so that a busy spell slows them all alike."""
    runs: list[list[Outcome]] = [[] for _ in solvers]
    for _ in range(budget.repeats):
        for solver, earlier in zip(solvers, runs, strict=True):
            if sum(run.seconds for run in earlier) < budget.seconds_for_repeats:
                earlier.append(run_solver(solver, budget.time_limit))
    return [min(each, key=lambda run: (not run.finished, run.seconds)) for each in runs]


def run_solver(solver: Command, time_limit: float) -> Outcome:
    done = run_command([*solver, "--time-limit", str(time_limit)], time_limit + _SECONDS_OF_GRACE)
    if done.status is None:
        return Outcome(finished=False, seconds=done.seconds)
    if done.status not in (0, 1, 3) or not done.stdout:
        command = shlex.join(map(str, solver))
        raise BenchError(f"{command} ended with status {done.status}:\n{done.stderr}")
    result = json.loads(done.stdout.splitlines()[-1])
    cut_short = {"unknown", "satisfied"} if "--count" in solver else {"unknown"}
    return Outcome(
        finished=result["status"] not in cut_short,
        seconds=result["stats"]["solve_seconds"],
        failures=result["stats"]["failures"],
        solutions=result["solutions"],
        peak_bytes=done.peak_bytes,
    )


def speedup(peer: Outcome, ours: Outcome) -> float | None:
    """How many times faster we are, if both finished."""
    return peer.seconds / ours.seconds if peer.finished and ours.finished else None
