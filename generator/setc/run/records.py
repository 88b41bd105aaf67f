"""Reading a solver's JSON records as it finds them."""

import json
import signal
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from setc.errors import BuildError
from setc.run.options import RunOptions

Record = dict[str, Any]


class RecordStream:
    """The solver waits while its records are not read, so solutions come lazily."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self._process = process
        self._is_interrupted = False

    def __iter__(self) -> Iterator[Record]:
        assert self._process.stdout
        for line in self._process.stdout:
            if line.endswith(b"\n"):
                record: Record = json.loads(line)
                yield record
                if record["type"] == "result":
                    return
        status = self._process.wait()
        if self._is_interrupted and status < 0:
            yield not_started()  # the signal came before the solver could handle it
        else:
            ending = signal.Signals(-status).name if status < 0 else f"exit status {status}"
            raise BuildError(f"the solver ended with {ending} and no result")

    def interrupt(self) -> None:
        """Have the solver stop, and print its result."""
        self._is_interrupted = True
        self._process.send_signal(signal.SIGTERM)


@contextmanager
def solver_records(
    executable: Path, options: RunOptions, cubes: Sequence[str] | None = None
) -> Iterator[RecordStream]:
    """The solver ends with the block, or with this process however that ends."""
    options = replace(options, json=True, attached=True, cubes=cubes is not None)
    try:
        process = subprocess.Popen(
            [executable, *options.arguments()],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            process_group=0,  # Ctrl-C is for the reader to pass on
        )
    except OSError as error:
        raise BuildError(f"cannot run the solver {executable}: {error.strerror}") from None
    assert process.stdin and process.stdout
    try:
        if cubes is not None:
            with suppress(BrokenPipeError):
                process.stdin.write("".join(f"{cube}\n" for cube in (*cubes, "")).encode())
                process.stdin.flush()
        yield RecordStream(process)
    finally:
        process.kill()
        process.wait()
        process.stdout.close()
        with suppress(BrokenPipeError):
            process.stdin.close()


def not_started() -> Record:
    """The result of a run that was stopped before its search began."""
    stats = {"failures": 0, "nodes": 0, "propagations": 0, "shapes": 0, "solve_seconds": 0.0}
    return {
        "type": "result",
        "status": "unknown",
        "solutions": 0,
        "objective": None,
        "stats": stats,
    }


def exit_status(result: Record) -> int:
    return {"unsatisfiable": 1, "unknown": 3}.get(result["status"], 0)
