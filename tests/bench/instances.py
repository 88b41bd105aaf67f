"""The benchmark instances."""

from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True)
class Instance:
    label: str
    family: str
    """The name of the peers' models."""
    spec: str
    """The name of ours, in problems/."""
    parameters: tuple[tuple[str, Any], ...]
    """Numbers, truth values, strings and lists of them."""
    count_all: bool = False

    def run_options(self) -> list[str]:
        return ["--count"] if self.count_all else []


def steiner(t: int, k: int, n: int, *, spec: str = "steiner", count_all: bool = False) -> Instance:
    label = f"S({t},{k},{n})" + (" all" if count_all else "")
    return Instance(label, "steiner", spec, (("t", t), ("k", k), ("n", n)), count_all)


def golfers(weeks: int, groups: int, size: int) -> Instance:
    parameters = (("weeks", weeks), ("groups", groups), ("size", size))
    return Instance(f"{weeks}-{groups}-{size}", "golfers", "golfers", parameters)


def schedule(weeks: int, groups: int, size: int) -> Instance:
    return replace(golfers(weeks, groups, size), family="schedule", spec="schedule")


TABLE_1 = [
    steiner(2, 3, 7),
    steiner(3, 4, 8),
    steiner(2, 3, 9),
    steiner(2, 4, 13),
    steiner(2, 3, 15),
    steiner(3, 4, 16),
    steiner(2, 5, 21),
    steiner(3, 6, 22),
    steiner(2, 3, 31),
    steiner(2, 3, 7, count_all=True),
]

TABLE_1_LONG = [steiner(3, 4, 8, count_all=True), steiner(2, 3, 9, count_all=True)]

TABLE_2 = [
    golfers(2, 5, 4),
    golfers(2, 6, 4),
    golfers(2, 7, 4),
    golfers(3, 5, 4),
    golfers(3, 6, 4),
    golfers(3, 7, 4),
    golfers(4, 5, 4),
    golfers(4, 6, 5),
    golfers(4, 7, 4),
    golfers(4, 9, 4),
    golfers(5, 5, 4),
    golfers(5, 7, 4),
    golfers(5, 8, 3),
    golfers(6, 5, 3),
    golfers(6, 6, 3),
]

# The rows of the two tables that keep Gecode busy long enough to time well. The Steiner systems
# order only neighbouring blocks, as Gecode's model does.
HEADLINE = [
    steiner(3, 4, 16, spec="steiner_chain"),
    steiner(3, 6, 22, spec="steiner_chain"),
    steiner(2, 3, 31, spec="steiner_chain"),
    golfers(2, 7, 4),
    golfers(3, 6, 4),
    golfers(3, 7, 4),
    golfers(4, 6, 5),
    golfers(4, 7, 4),
    golfers(5, 5, 4),
    golfers(5, 7, 4),
    golfers(6, 5, 3),
]

HEADLINE_LONG = [
    steiner(3, 4, 8, spec="steiner_chain", count_all=True),
    steiner(2, 3, 9, spec="steiner_chain", count_all=True),
]
