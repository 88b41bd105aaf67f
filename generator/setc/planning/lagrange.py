"""The rows for a Lagrangian bound: the constraints that are only about the objective's bits."""

from collections.abc import Iterable, Iterator

from setc.encode.linear import Linear
from setc.encode.network import NONE, Literal, Network

_LARGEST_NUMBER = 2**31 - 1
_MOST_ENTRIES = 200_000
_MOST_COLUMNS = 2**13  # so that all the costs together, scaled, fit in 64 bits

Row = tuple[dict[Literal, int], int]  # the weighted sum of the literals is at least the number


def post_lagrange(cost: Linear, side: int, network: Network, *, guides: bool) -> None:
    """`side` is minus `cost`. With `guides`, the bound stands in for search advice."""
    costs = {literal: w for literal, w in cost.weights.items() if isinstance(literal, int)}
    if not 0 < len(costs) == len(cost.weights) <= _MOST_COLUMNS:
        return
    rows = list(_rows(network, {literal ^ sign for literal in costs for sign in (0, 1)}))
    numbers = [cost.offset, *costs.values()]
    numbers += [n for weights, least in rows for n in (least, *weights.values())]
    if not rows or len(numbers) > _MOST_ENTRIES or max(map(abs, numbers)) > _LARGEST_NUMBER:
        return
    entries: dict[Literal, list[int]] = {literal: [] for literal in costs}
    arguments = [side, len(costs), len(rows), cost.offset, int(guides)]
    for row, (weights, least) in enumerate(rows):
        arguments.append(least)
        for literal, weight in weights.items():
            entries[literal] += row, weight
    for literal, listed in entries.items():
        arguments += [literal, costs[literal], len(listed) // 2, *listed]
    network.propagators["lagrange"].append([n & NONE for n in arguments])


def _rows(network: Network, known: set[Literal]) -> Iterator[Row]:
    for clause in network.clauses:
        if known.issuperset(clause):
            yield _row(((literal, 1) for literal in clause), 1)
    for _, *literals in network.propagators.get("at_most_one", ()):
        if known.issuperset(literals):
            yield _row(((literal, -1) for literal in literals), -1)
    for guard, _, sides, low, high, *terms in network.propagators.get("linear", ()):
        if guard == NONE and not (sides or high or any(terms[2::3])) and known >= {*terms[::3]}:
            yield _row(zip(terms[::3], (-w for w in terms[1::3]), strict=True), -low)


def _row(terms: Iterable[tuple[Literal, int]], least: int) -> Row:
    total = Linear.total((weight, Linear.of(literal)) for literal, weight in terms)
    return {at: w for at, w in total.weights.items() if isinstance(at, int)}, least - total.offset
