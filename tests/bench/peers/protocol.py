"""What a peer's program reads from its command line, and the records that it prints."""

import argparse
import json
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Task:
    family: str
    parameters: dict[str, Any]
    time_limit: float
    options: list[str]
    """Whatever else was given, for the solver itself."""


def read_task() -> Task:
    parser = argparse.ArgumentParser(allow_abbrev=False)
    parser.add_argument("family")
    parser.add_argument("parameters", type=json.loads)
    parser.add_argument("--time-limit", type=float, required=True)
    known, options = parser.parse_known_args()
    return Task(known.family, known.parameters, known.time_limit, options)


def print_records(
    values: dict[str, Any] | None,
    *,
    exhausted: bool,
    seconds: float,
    failures: int | None,
    objective: int | None = None,
) -> None:
    """`exhausted` says that there is no solution, or none better than `values`."""
    if values is None:
        status = "unsatisfiable" if exhausted else "unknown"
    else:
        status = "optimal" if exhausted and objective is not None else "satisfied"
        print(json.dumps({"type": "solution", "values": values, "objective": objective}))
    result = {
        "type": "result",
        "status": status,
        "solutions": int(values is not None),
        "objective": objective,
        "stats": {"failures": failures, "solve_seconds": seconds},
    }
    print(json.dumps(result))
