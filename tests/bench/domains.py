"""What stronger set domains and the pair kernel buy, and at what price."""

from collections.abc import Sequence
from dataclasses import replace

from bench.contest import race_variants
from bench.instances import Instance, golfers, steiner
from bench.measure import Budget, Outcome, speedup
from bench.table import Table, count, geometric_mean, milliseconds, ratio

_LEVELS = ("bounds", "card", "lex", "full")
_LEVEL_INSTANCES = [
    steiner(2, 3, 7, count_all=True),
    steiner(3, 4, 8),
    steiner(2, 3, 9),
    steiner(2, 4, 13),
    steiner(2, 3, 15),
    golfers(2, 5, 4),
    golfers(2, 6, 4),
    golfers(2, 7, 4),
    golfers(3, 5, 4),
    golfers(5, 5, 4),
    golfers(6, 5, 3),
    golfers(2, 6, 5),
    golfers(2, 7, 5),
]

# The paper's rows. It writes groups-size-weeks; these are weeks-groups-size.
_PAIR_SIZES = [
    (5, 6, 5),
    (4, 6, 5),
    (3, 6, 5),
    (2, 6, 5),
    (4, 8, 4),
    (10, 10, 3),
    (9, 10, 3),
    (6, 10, 3),
    (5, 10, 4),
    (4, 10, 4),
    (4, 7, 4),
]


def _cells(outcomes: Sequence[Outcome]) -> list[str]:
    return [
        cell
        for each in outcomes
        for cell in (
            count(each.failures, finished=each.finished),
            milliseconds(each.seconds, finished=each.finished),
        )
    ]


def _headings(names: Sequence[str]) -> list[str]:
    return ["Instance", *(f"{name} {unit}" for name in names for unit in ("fails", "ms"))]


def domain_levels(budget: Budget, full: bool) -> None:
    note = "steiner.setc and golfers.setc with --as-written --domain LEVEL."
    table = Table("Set domains", note, _headings(_LEVELS))
    for instance in _LEVEL_INSTANCES:
        variants = [(instance, ["--as-written", "--domain", level]) for level in _LEVELS]
        table.row([instance.label, *_cells(race_variants(variants, budget))])


def _channelled(sizes: tuple[int, int, int], filtered: bool) -> Instance:
    instance = golfers(*sizes)
    parameters = (*instance.parameters, ("filter", filtered))
    return replace(instance, spec="golfers_channelled", parameters=parameters)


def pair_filter(budget: Budget, full: bool) -> None:
    note = "golfers_channelled.setc with --as-written, as weeks-groups-size."
    headings = [*_headings(["parts", "filter"]), "ratio"]
    table = Table("pair-atmost1: decomposition against filter", note, headings)
    ratios = []
    for sizes in _PAIR_SIZES:
        variants = [(_channelled(sizes, filtered), ["--as-written"]) for filtered in (False, True)]
        outcomes = race_variants(variants, budget)
        ratios.append(speedup(*outcomes))
        table.row([variants[0][0].label, *_cells(outcomes), ratio(ratios[-1])])
    table.row(["geometric mean", *[""] * 4, ratio(geometric_mean(ratios))])
