"""Runs CaDiCaL on the clauses of golfers.setc."""

import signal
import time

from pysat.solvers import Cadical195

from bench.peers.golfers_clauses import GolfersClauses
from bench.peers.protocol import print_records, read_task


def main() -> None:
    task = read_task()
    encoding = GolfersClauses(**task.parameters)
    with Cadical195(bootstrap_with=encoding.clauses) as solver:
        # python-sat cannot interrupt CaDiCaL, so the alarm ends the whole process.
        signal.setitimer(signal.ITIMER_REAL, task.time_limit)
        start = time.perf_counter()
        solved = solver.solve()
        seconds = time.perf_counter() - start
        signal.setitimer(signal.ITIMER_REAL, 0)
        print_records(
            {"group": encoding.groups(set(solver.get_model()))} if solved else None,
            exhausted=not solved,
            seconds=seconds,
            failures=solver.accum_stats()["conflicts"],
        )


if __name__ == "__main__":
    main()
