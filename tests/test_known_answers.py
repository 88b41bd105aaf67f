"""The bundled problems give classical counts, and the failure counts that the papers print."""

import pytest

from solvers import problem, solve

STS9 = {"t": 2, "k": 3, "n": 9}
GOLFERS_5_5_4 = {"weeks": 5, "groups": 5, "size": 4}


@pytest.mark.parametrize(
    ("name", "parameters", "options", "failures"),
    [
        ("steiner", STS9, {}, 121),
        ("steiner", STS9, {"merge": "none"}, 542),
        ("steiner", STS9, {"kernel": "marking"}, 121),
        ("steiner_chain", {"t": 3, "k": 4, "n": 8}, {}, 2),
        ("golfers", GOLFERS_5_5_4, {}, 2758),
        ("golfers", GOLFERS_5_5_4, {"kernel": "marking", "filter": False}, 2758),
    ],
)
def test_failures_to_the_first_solution(name, parameters, options, failures, tmp_path):
    _, result = solve(problem(name), tmp_path, parameters=parameters, as_written=True, **options)
    assert (result["status"], result["stats"]["failures"]) == ("satisfied", failures)


@pytest.mark.parametrize(
    ("name", "count"), [("steiner", 30), ("hamming", 120), ("second_order", 67)]
)
def test_solution_counts(name, count, tmp_path):
    _, result = solve(problem(name), tmp_path, "--count")
    assert (result["status"], result["solutions"]) == ("all_solutions", count)
