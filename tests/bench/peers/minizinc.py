"""Runs a MiniZinc solver on a model in minizinc_models/, whose output is our spec's variables."""

import json
import subprocess
from pathlib import Path
from typing import Any

from bench.peers.protocol import Task, print_records, read_task

_MODELS = Path(__file__).parent / "minizinc_models"
# A solver may round a short time down to zero, which has no geometric mean.
_LEAST_SECONDS = 0.0001


def main() -> None:
    task = read_task()
    values, status = None, "UNKNOWN"
    statistics: dict[str, Any] = {}
    for message in _messages(task):
        if message["type"] == "solution":
            values = {name: _plain(value) for name, value in message["output"]["json"].items()}
        elif message["type"] == "statistics":
            statistics |= message["statistics"]
        elif message["type"] == "status":
            status = message["status"]
    exhausted = status in ("UNSATISFIABLE", "OPTIMAL_SOLUTION")
    # There is no solveTime if flattening alone refutes the model, or if the solver was killed.
    seconds = statistics.get("solveTime", statistics["flatTime"] if exhausted else task.time_limit)
    print_records(
        values,
        exhausted=exhausted,
        seconds=max(seconds, _LEAST_SECONDS),
        failures=statistics.get("failures"),
        objective=values.get("_objective") if values else None,
    )


def _messages(task: Task) -> list[dict[str, Any]]:
    command = [
        *("minizinc", *task.options, str(_MODELS / f"{task.family}.mzn")),
        *("--cmdline-json-data", json.dumps(task.parameters)),
        *("--solver-time-limit", str(round(1000 * task.time_limit))),
        *("--json-stream", "--statistics", "--output-mode", "json", "--output-objective"),
    ]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(done.stdout + done.stderr)
    return [json.loads(line) for line in done.stdout.splitlines() if line.strip()]


def _plain(value: Any) -> Any:
    """MiniZinc writes a set as an object that lists its elements and ranges."""
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        ranges = [part if isinstance(part, list) else [part, part] for part in value["set"]]
        return [element for first, last in ranges for element in range(first, last + 1)]
    return value


if __name__ == "__main__":
    main()
