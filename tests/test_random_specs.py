"""Random specs have brute force's solutions and optimum, whatever the options."""

import random

import pytest

from oracle.specs import random_spec
from solvers import CHECKED, SANITIZED, build, in_order, plan_of, run, seeded

SEARCHES = [
    {},
    {"as_written": True},
    {"as_written": True, "merge": "none"},
    {"learn": "off"},
    {"learn": "off", "kernel": "marking"},
    {"learn": "simple", "merge": "written"},
    {"learn": "dry", "merge": "none"},
    {"learn": "dry", "search": "activity"},
    {"learn": "keep", "merge": "none", "search": "activity"},
    {"learn": "keep", "search": "spec"},
    {"dual": True, "merge": "written"},
    {"domain": "card"},
    {"domain": "lex", "merge": "none"},
    {"domain": "full", "as_written": True},
    {"domain": "full", "learn": "minimal"},
]
ENCODINGS = ["auto", "direct", "log", "order"]


def name_of(options):
    return ",".join(f"{name}={value}" for name, value in options.items()) or "default"


def check_spec(rng, spec, folder, **options):
    flags = SANITIZED if rng.random() < 0.3 else CHECKED
    executable = build(plan_of(spec.text, **options), folder, flags)
    for threads in ("1", "2", "8"):
        arguments = ["--seed", str(rng.randint(0, 1)), "--threads", threads]
        context = f"{options} {arguments}\n{spec.text}"
        check_answers(spec, *run(executable, "--all", *arguments), context)
        if spec.objectives is None:
            found, _ = run(executable, *arguments)
            assert len(found) == bool(spec.solutions), context
            assert all(record["values"] in spec.solutions for record in found), context


def check_answers(spec, found, result, context):
    if not spec.solutions:
        assert (found, result["status"]) == ([], "unsatisfiable"), context
    elif spec.objectives is None:
        assert in_order(record["values"] for record in found) == in_order(spec.solutions), context
        assert (result["status"], result["solutions"]) == ("all_solutions", len(spec.solutions))
    else:
        assert (result["status"], result["objective"]) == ("optimal", spec.optimum), context
        assert result["bound"] == found[-1]["objective"] == spec.optimum
        for record in found:
            assert record["objective"] == spec.objectives[spec.solutions.index(record["values"])]
        gaps = [abs(record["objective"] - spec.optimum) for record in found]
        assert gaps == sorted(set(gaps), reverse=True)


@pytest.mark.parametrize("options", SEARCHES, ids=name_of)
@seeded(6)
def test_specs_on_sets(options, tmp_path, seed):
    rng = random.Random(f"{seed} {options}")
    check_spec(rng, random_spec(rng, with_objective=rng.random() < 0.25), tmp_path, **options)


@pytest.mark.parametrize("encoding", ENCODINGS)
@seeded(25)
def test_specs_on_integers(encoding, tmp_path, seed):
    rng = random.Random(f"{seed} {encoding}")
    spec = random_spec(rng, with_integers=True, with_objective=rng.random() < 0.4)
    options = rng.choice(SEARCHES) if rng.random() < 0.6 else {}
    check_spec(rng, spec, tmp_path, int_encoding=encoding, **options)
