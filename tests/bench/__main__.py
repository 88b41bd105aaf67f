"""Runs the chosen sections. A new benchmark is a function of (budget, full) in SECTIONS."""

import os
import platform
import re
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import click

from bench import paper
from bench.against_peers import against_minizinc, against_peers, two_threads
from bench.contest import compile_solver
from bench.domains import domain_levels, pair_filter
from bench.headline import headline
from bench.instances import golfers
from bench.learning import learning_table_1, learning_table_2
from bench.mdd import knapsack, overlapping_alldiffs
from bench.measure import Budget
from bench.memory import memory
from bench.minizinc import large_files, through_the_driver, twins
from bench.native import BenchError
from bench.parallel import counting_in_parallel
from bench.startup import scaling, startup
from bench.whole_command import golfer_weeks, rotation
from setc.codegen.toolchain import find_toolchain
from setc.errors import SetcError

SECTIONS: dict[str, Callable[[Budget, bool], None]] = {
    "table1": paper.table_1,
    "table2": paper.table_2,
    "table2-split": paper.table_2_split,
    "headline": headline,
    "startup": startup,
    "learning1": learning_table_1,
    "learning2": learning_table_2,
    "peers": against_peers,
    "peers-minizinc": against_minizinc,
    "rotation": rotation,
    "golfer-weeks": golfer_weeks,
    "scaling": scaling,
    "parallel": counting_in_parallel,
    "portfolio": two_threads,
    "memory": memory,
    "minizinc": through_the_driver,
    "twins": twins,
    "flatzinc": large_files,
    "mdd-alldiffs": overlapping_alldiffs,
    "mdd-knapsack": knapsack,
    "domains": domain_levels,
    "pair": pair_filter,
}
_QUICK_SECTIONS = ("table1", "table2", "headline", "startup")
_FULL_SECTIONS = ("table1", "table2", "table2-split", "headline", "startup")
_QUICK_LIMIT_SECONDS = 10.0
_FULL_LIMIT_SECONDS = 300.0


@click.command()
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--full", is_flag=True, help="Add table2-split and the long all-solutions rows.")
@click.option(
    "--time-limit",
    type=click.FloatRange(0, min_open=True),
    help=f"Seconds for one run: {_QUICK_LIMIT_SECONDS:g}, or {_FULL_LIMIT_SECONDS:g} with --full.",
)
@click.option("--repeats", type=click.IntRange(1), default=5, help="The most runs of one solver.")
def main(sections: tuple[str, ...], full: bool, time_limit: float | None, repeats: int) -> None:
    """Print the named sections, or those on propagation and start-up, as Markdown."""
    budget = Budget(time_limit or (_FULL_LIMIT_SECONDS if full else _QUICK_LIMIT_SECONDS), repeats)
    # An installed setc has its bytecode. Without it, every run would pay to compile the Python.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    try:
        _print_conditions(budget)
        _cache_the_runtime()
        for name in sections or (_FULL_SECTIONS if full else _QUICK_SECTIONS):
            SECTIONS[name](budget, full)
    except (BenchError, SetcError) as error:
        raise click.ClickException(str(error)) from None


def _print_conditions(budget: Budget) -> None:
    version = subprocess.run(
        [*find_toolchain(native=True).command, "--version"], capture_output=True, text=True
    )
    compiler = version.stdout.partition("\n")[0]
    print(f"{_cpu_name()}, {os.cpu_count()} cores; {compiler}; Python {platform.python_version()}")
    print(f"Times are solve_seconds, the best of up to {budget.repeats} runs on one thread.")
    print(f"A run stopped at {budget.time_limit:g} s is marked >.")
    print("It is left out of the means, unless a table says otherwise.")


def _cpu_name() -> str:
    description = Path("/proc/cpuinfo")
    text = description.read_text() if description.exists() else ""
    name = re.search(r"^model name\s*: (.*)", text, re.MULTILINE)
    return name[1] if name else platform.machine()


def _cache_the_runtime() -> None:
    """So that the first row's compile time is measured as the others' are."""
    with tempfile.TemporaryDirectory() as folder:
        compile_solver(golfers(2, 2, 2), ["--as-written"], Path(folder, "solver"))


if __name__ == "__main__":
    main()
