"""The benchmark harness measures what it says, and its Gecode models are the fair ones."""

import shutil
import sys

import pytest

from bench.contest import hold_contest
from bench.gecode_peer import gecode_solver
from bench.instances import Instance, golfers, steiner
from bench.measure import Budget, run_solver
from bench.process import run_command
from bench.table import figure, geometric_mean
from command_line import PATIENCE_SECONDS, run

MEGABYTE = 2**20


@pytest.fixture(scope="module")
def gecode() -> None:
    probe = "#include <gecode/support/config.hpp>"
    if not shutil.which("g++") or run("g++", "-E", "-xc++", "-", input=probe).returncode:
        pytest.skip("needs g++ and Gecode")


def test_peak_memory_is_the_commands_own() -> None:
    ballast = b"x" * (64 * MEGABYTE)
    small = run_command(["true"], PATIENCE_SECONDS)
    large = run_command([sys.executable, "-c", f"b'x' * {len(ballast)}"], PATIENCE_SECONDS)
    assert small.peak_bytes is not None
    assert large.peak_bytes is not None
    assert small.peak_bytes < len(ballast) < large.peak_bytes


def test_a_command_is_stopped_at_its_time_limit() -> None:
    assert run_command(["sh", "-c", "sleep 600 & wait"], 0.1).status is None


def test_figures() -> None:
    assert [figure(value) for value in (0.01234, 5.5, 12345.6)] == ["0.0123", "5.50", "12,346"]
    assert geometric_mean([2, None, 8]) == pytest.approx(4)
    assert geometric_mean([None]) is None


@pytest.mark.usefixtures("gecode")
@pytest.mark.parametrize(
    ("instance", "failures"),
    [(steiner(2, 3, 9), 395), (golfers(2, 6, 4), 860), (golfers(4, 6, 5), 5355)],
)
def test_gecode_fails_as_often_as_in_the_paper(instance: Instance, failures: int) -> None:
    assert run_solver(gecode_solver(instance), PATIENCE_SECONDS).failures == failures


@pytest.mark.usefixtures("gecode")
def test_both_solvers_count_the_fano_planes() -> None:
    fano = steiner(2, 3, 7, count_all=True)
    contest = hold_contest(fano, [["--as-written"]], Budget(PATIENCE_SECONDS, repeats=1))
    assert [outcome.solutions for outcome in (contest.gecode, *contest.ours)] == [30, 30]
