"""CP-SAT's models, by family.

Each fills in a model, and returns a function that turns the solver's values into our spec's.
"""

from collections.abc import Callable
from itertools import combinations, product
from typing import Any

from ortools.sat.python.cp_model import CpModel

AnswerReader = Callable[[Callable[[Any], int]], dict[str, Any]]


def schedule(model: CpModel, given: dict[str, Any]) -> AnswerReader:
    """One Boolean for each golfer, group and week, and one for each pair's meeting in a week."""
    size = given["size"]
    weeks, groups = range(given["weeks"]), range(given["groups"])
    golfers = range(len(groups) * size)
    plays = {cell: model.new_bool_var("") for cell in product(weeks, groups, golfers)}
    for w, p in product(weeks, golfers):
        model.add_exactly_one(plays[w, g, p] for g in groups)
    for w, g in product(weeks, groups):
        model.add(sum(plays[w, g, p] for p in golfers) == size)
    for p, q in combinations(golfers, 2):
        met = [model.new_bool_var("") for _ in weeks]
        for w, g in product(weeks, groups):
            model.add_bool_or(~plays[w, g, p], ~plays[w, g, q], met[w])
        model.add_at_most_one(met)
    for p in golfers:
        model.add(plays[0, p // size, p] == 1)
    for w, g in product(weeks[1:], groups[:size]):
        model.add(plays[w, g, g] == 1)
    return lambda value: {
        "group": [
            [[p + 1 for p in golfers if value(plays[w, g, p])] for g in groups] for w in weeks
        ]
    }


MODELS: dict[str, Callable[[CpModel, dict[str, Any]], AnswerReader]] = {"schedule": schedule}
