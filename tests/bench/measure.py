"""Times solvers that take setc's run-time options and print its closing JSON record."""

import json
import shlex
import signal
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from bench.native import BenchError
from bench.process import Command, run_command

# A solver stops itself at the limit; this is for one that does not. It is long because a peer
# builds its model before its own clock starts.
_SECONDS_OF_GRACE = 60
# A peer that cannot be interrupted sets an alarm, and dies of it at the limit.
_ENDED_BY_ALARM = 128 + signal.SIGALRM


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
    objective: int | None = None
    splits: int | None = None
    answers: Sequence[dict[str, Any]] = field(default=(), repr=False)
    """The values of each solution that was printed."""


def race(solvers: Sequence[Command], budget: Budget) -> list[Outcome]:
    return [best_run(runs) for runs in run_in_turns(solvers, budget)]


def run_in_turns(solvers: Sequence[Command], budget: Budget) -> list[list[Outcome]]:
    """Each solver's runs. They take turns, so that a busy spell slows them all alike."""
    runs: list[list[Outcome]] = [[] for _ in solvers]
    for _ in range(budget.repeats):
        for solver, earlier in zip(solvers, runs, strict=True):
            if sum(run.seconds for run in earlier) < budget.seconds_for_repeats:
                earlier.append(run_solver(solver, budget.time_limit))
    return runs


def best_run(runs: Sequence[Outcome]) -> Outcome:
    return min(runs, key=lambda run: (not run.finished, run.seconds))


def run_solver(solver: Command, time_limit: float) -> Outcome:
    done = run_command([*solver, "--time-limit", str(time_limit)], time_limit + _SECONDS_OF_GRACE)
    if done.status is None:
        return Outcome(finished=False, seconds=done.seconds)
    if done.status == _ENDED_BY_ALARM:
        return Outcome(finished=False, seconds=time_limit)
    if done.status not in (0, 1, 3) or not done.stdout:
        command = shlex.join(map(str, solver))
        raise BenchError(f"{command} ended with status {done.status}:\n{done.stderr}")
    *solutions, result = map(json.loads, done.stdout.splitlines())
    objective = result.get("objective")
    must_exhaust = "--count" in solver or objective is not None
    cut_short = {"unknown", "satisfied"} if must_exhaust else {"unknown"}
    return Outcome(
        finished=result["status"] not in cut_short,
        seconds=result["stats"]["solve_seconds"],
        failures=result["stats"]["failures"],
        solutions=result["solutions"],
        peak_bytes=done.peak_bytes,
        objective=objective,
        splits=result["stats"].get("splits"),
        answers=[solution["values"] for solution in solutions],
    )


def speedup(peer: Outcome, ours: Outcome) -> float | None:
    """How many times faster we are, if both finished."""
    return peer.seconds / ours.seconds if peer.finished and ours.finished else None
