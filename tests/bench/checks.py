"""Checks answers to the specs in problems/ in plain Python, sharing nothing with any solver.

A check takes the parameters and a solution's values as setc prints them. It raises WrongAnswer,
or returns the objective if the problem has one.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain, combinations, pairwise
from typing import Any

from bench.native import BenchError

Values = Mapping[str, Any]


class WrongAnswer(BenchError):
    """A solver's answer breaks a rule of the problem."""


def golfers(given: Values, answer: Values) -> None:
    _check_golfers(given, answer)
    weeks = answer["group"]
    for week in weeks:
        _require(all(min(a) > min(b) for a, b in pairwise(week)), "a week's groups are in order")
    leaders = [sorted(week[0]) for week in weeks]
    _require(leaders == sorted(leaders, reverse=True), "the weeks are in order")
    if given.get("fix_first_week"):
        _require(_is_in_sequence(reversed(weeks[0])), "the first week is fixed")


def schedule(given: Values, answer: Values) -> None:
    _check_golfers(given, answer)
    first, *later = answer["group"]
    _require(_is_in_sequence(first), "the first week is fixed")
    spread = range(1, min(given["groups"], given["size"]) + 1)
    _require(all(g in week[g - 1] for week in later for g in spread), "the first group is spread")


def kirkman(given: Values, answer: Values) -> None:
    _require(len(answer["row"]) == len(given["days"]), "every day is planned")
    _check_rounds(answer["row"], given["girls"], given["abreast"])


def block_design(given: Values, answer: Values) -> None:
    blocks = answer["block"]
    _require(all(len(set(block)) == given["k"] for block in blocks), "a block has k points")
    balanced = dict.fromkeys(combinations(range(1, given["v"] + 1), 2), given["lambda"])
    _require(_meetings(blocks) == balanced, "two points share lambda blocks")


def constant_weight_code(given: Values, answer: Values) -> int:
    words = [set(word) for word in answer["word"][: answer["size"]]]
    bits = set(range(1, given["bits"] + 1))
    _require(all(word <= bits for word in words), "words have the given length")
    _require(all(len(word) == given["weight"] for word in words), "words have the given weight")
    distances = (len(a ^ b) for a, b in combinations(words, 2))
    _require(all(distance >= given["distance"] for distance in distances), "words are far apart")
    return len(words)


def cover(given: Values, answer: Values) -> int:
    reached = {town for station in answer["built"] for town in given["reach"][station - 1]}
    _require(reached >= set(given["towns"]), "every town is reached")
    return sum(given["cost"][station - 1] for station in answer["built"])


def bin_packing(given: Values, answer: Values) -> int:
    weights, bins = given["weight"], answer["bin"]
    _require(sorted(chain(*bins)) == list(range(1, len(weights) + 1)), "an item is in one bin")
    loads = (sum(weights[item - 1] for item in items) for items in bins)
    _require(max(loads) <= given["capacity"], "no bin is overloaded")
    return sum(1 for items in bins if items)


def rota(given: Values, answer: Values) -> int:
    _require(len(answer["on_duty"]) == given["days"], "every day is planned")
    diaries: dict[str, list[str | None]] = {name: [None] * given["days"] for name in given["staff"]}
    for day, teams in enumerate(answer["on_duty"]):
        _require([len(team) for team in teams] == given["cover"], "every shift is covered")
        for shift, team in zip(given["shifts"], teams, strict=True):
            for name in team:
                _require(diaries[name][day] is None, "nobody works twice in a day")
                diaries[name][day] = shift
    for diary in diaries.values():
        _require(all(list(pair) not in given["too_soon"] for pair in pairwise(diary)), "staff rest")
        runs = "".join("x" if shift else " " for shift in diary).split()
        _require(all(len(run) <= given["longest_run"] for run in runs), "runs of work are short")
    for name, day in given["days_off"]:
        _require(diaries[name][day - 1] is None, "days off are granted")
    for name, day, shift in given["shifts_wanted"]:
        _require(diaries[name][day - 1] == shift, "wanted shifts are granted")
    burden = dict(zip(given["shifts"], given["burden"], strict=True))
    loads = [sum(burden[shift] for shift in diary if shift) for diary in diaries.values()]
    return int(max(loads) - min(loads))


CHECKS: dict[str, Callable[[Values, Values], int | None]] = {
    "bin_packing": bin_packing,
    "block_design": block_design,
    "constant_weight_code": constant_weight_code,
    "cover": cover,
    "golfers": golfers,
    "kirkman": kirkman,
    "rota": rota,
    "schedule": schedule,
}


def _check_golfers(given: Values, answer: Values) -> None:
    _require(len(answer["group"]) == given["weeks"], "every week is planned")
    _check_rounds(answer["group"], range(1, given["groups"] * given["size"] + 1), given["size"])


def _check_rounds(rounds: Sequence[Any], people: Sequence[Any], size: int) -> None:
    for groups in rounds:
        _require(sorted(chain(*groups)) == sorted(people), "everyone is in one group of a round")
        _require(all(len(group) == size for group in groups), "groups have the given size")
    _require(set(_meetings(chain(*rounds)).values()) <= {1}, "no two meet twice")


def _meetings(groups: Iterable[Iterable[Any]]) -> dict[tuple[Any, Any], int]:
    return Counter(pair for group in groups for pair in combinations(sorted(group), 2))


def _is_in_sequence(groups: Iterable[Iterable[int]]) -> bool:
    members = [member for group in groups for member in sorted(group)]
    return members == sorted(members)


def _require(holds: bool, rule: str) -> None:
    if not holds:
        raise WrongAnswer(f"it is not true that {rule}")
