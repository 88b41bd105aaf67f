"""CP-SAT's models, by family.

Each fills in a model, and returns a function that turns the solver's values into our spec's.
"""

from collections.abc import Callable, Sequence
from itertools import combinations, pairwise, product
from math import comb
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


def block_design(model: CpModel, given: dict[str, Any]) -> AnswerReader:
    """The incidence matrix, with its rows and columns in order, as in the spec."""
    v, k, together = given["v"], given["k"], given["lambda"]
    blocks = [
        [model.new_bool_var("") for _ in range(v)]
        for _ in range(together * comb(v, 2) // comb(k, 2))
    ]
    points = list(zip(*blocks, strict=True))
    for block in blocks:
        model.add(sum(block) == k)
    for point in points:
        model.add(sum(point) == together * (v - 1) // (k - 1))
    for p, q in combinations(points, 2):
        model.add(sum(_both(model, a, b) for a, b in zip(p, q, strict=True)) == together)
    for earlier, later in (*pairwise(blocks), *pairwise(points)):
        _reads_no_later(model, earlier, later)
    return lambda value: {"block": [_chosen(block, value) for block in blocks]}


def constant_weight_code(model: CpModel, given: dict[str, Any]) -> AnswerReader:
    """A Boolean for each possible word, at most one over any t ones, and the spec's bound."""
    bits, weight = range(1, given["bits"] + 1), given["weight"]
    t = weight - (given["distance"] - 1) // 2
    most = len(bits) * (comb(len(bits) - 1, t - 1) // comb(weight - 1, t - 1)) // weight
    used = {word: model.new_bool_var("") for word in combinations(bits, weight)}
    for ones in map(set, combinations(bits, t)):
        model.add_at_most_one(flag for word, flag in used.items() if ones.issubset(word))
    model.add(next(iter(used.values())) == 1)
    model.add(sum(used.values()) <= most)
    model.maximize(sum(used.values()))

    def read(value: Callable[[Any], int]) -> dict[str, Any]:
        words = [word for word, flag in used.items() if value(flag)]
        return {"size": len(words), "word": words}

    return read


def cover(model: CpModel, given: dict[str, Any]) -> AnswerReader:
    built = [model.new_bool_var("") for _ in given["reach"]]
    for town in given["towns"]:
        model.add_bool_or(
            b for b, reach in zip(built, given["reach"], strict=True) if town in reach
        )
    model.minimize(sum(cost * b for cost, b in zip(given["cost"], built, strict=True)))
    return lambda value: {"built": _chosen(built, value)}


def bin_packing(model: CpModel, given: dict[str, Any]) -> AnswerReader:
    """Bins are used from the first, and no item goes in a bin of a higher number than its own."""
    weights, capacity = given["weight"], given["capacity"]
    bins = [[model.new_bool_var("") for _ in weights] for _ in range(given["available"])]
    used = [model.new_bool_var("") for _ in bins]
    for item, places in enumerate(zip(*bins, strict=True)):
        model.add_exactly_one(places[: item + 1])
        model.add_bool_and(~place for place in places[item + 1 :])
    for items, is_used in zip(bins, used, strict=True):
        model.add(sum(w * x for w, x in zip(weights, items, strict=True)) <= capacity * is_used)
    for earlier, later in pairwise(used):
        model.add_implication(later, earlier)
    model.add(capacity * sum(used) >= sum(weights))
    model.minimize(sum(used))
    return lambda value: {"bin": [_chosen(items, value) for items in bins]}


def rota(model: CpModel, given: dict[str, Any]) -> AnswerReader:
    staff, shifts, days = given["staff"], given["shifts"], range(1, given["days"] + 1)
    on = {cell: model.new_bool_var("") for cell in product(staff, days, shifts)}
    burden, run = dict(zip(shifts, given["burden"], strict=True)), given["longest_run"]
    for day, (shift, needed) in product(days, zip(shifts, given["cover"], strict=True)):
        model.add(sum(on[p, day, shift] for p in staff) == needed)
    for p, day in product(staff, days):
        model.add_at_most_one(on[p, day, shift] for shift in shifts)
        for first, second in given["too_soon"] if day + 1 in days else ():
            model.add_at_most_one(on[p, day, first], on[p, day + 1, second])
        if day + run in days:
            model.add(sum(on[p, day + i, s] for i in range(run + 1) for s in shifts) <= run)
    model.add_bool_and(~on[p, day, shift] for p, day in given["days_off"] for shift in shifts)
    model.add_bool_and(on[tuple(request)] for request in given["shifts_wanted"])
    heaviest = len(days) * max(burden.values())
    least, most, *loads = (model.new_int_var(0, heaviest, "") for _ in range(len(staff) + 2))
    for p, load in zip(staff, loads, strict=True):
        model.add(load == sum(burden[s] * on[p, day, s] for day, s in product(days, shifts)))
    daily = sum(n * each for n, each in zip(given["cover"], given["burden"], strict=True))
    model.add(sum(loads) == len(days) * daily)
    model.add_min_equality(least, loads)
    model.add_max_equality(most, loads)
    model.minimize(most - least)
    return lambda value: {
        "on_duty": [[[p for p in staff if value(on[p, d, s])] for s in shifts] for d in days]
    }


def _chosen(flags: Sequence[Any], value: Callable[[Any], int]) -> list[int]:
    return [number for number, flag in enumerate(flags, 1) if value(flag)]


def _both(model: CpModel, a: Any, b: Any) -> Any:
    both = model.new_bool_var("")
    model.add_bool_or(~a, ~b, both)
    model.add_bool_and(a, b).only_enforce_if(both)
    return both


def _reads_no_later(model: CpModel, first: Sequence[Any], second: Sequence[Any]) -> None:
    tied = model.new_constant(1)
    for a, b in zip(first, second, strict=True):
        still_tied = model.new_bool_var("")
        model.add_bool_or(~tied, a, ~b)
        model.add_bool_or(~tied, a, still_tied)
        model.add_bool_or(~tied, ~b, still_tied)
        tied = still_tied


MODELS: dict[str, Callable[[CpModel, dict[str, Any]], AnswerReader]] = {
    each.__name__: each
    for each in (schedule, block_design, constant_weight_code, cover, bin_packing, rota)
}

# These need their clauses in the linear relaxation, which CP-SAT leaves out by default.
WANTS_FULL_RELAXATION = {"cover", "constant_weight_code"}
