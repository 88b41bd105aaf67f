"""Random specs have brute force's solutions, whatever the options."""

import random

import pytest

from oracle.specs import random_spec
from solvers import CHECKED, SANITIZED, in_order, seeded, solve

OPTIONS = [
    {},
    {"as_written": True},
    {"as_written": True, "merge": "none"},
    {"as_written": True, "merge": "auto", "kernel": "marking"},
]


def name_of(options):
    return ",".join(f"{name}={value}" for name, value in options.items()) or "default"


@pytest.mark.parametrize("options", OPTIONS, ids=name_of)
@seeded(12)
def test_all_solutions_are_those_of_brute_force(options, tmp_path, seed):
    spec = random_spec(random.Random(f"{seed} {options}"))
    flags = CHECKED if seed % 2 else SANITIZED
    found, result = solve(spec.text, tmp_path, "--all", flags=flags, **options)
    assert in_order(record["values"] for record in found) == in_order(spec.solutions), spec.text
    assert result["status"] == ("all_solutions" if spec.solutions else "unsatisfiable")
    assert result["solutions"] == len(spec.solutions)
