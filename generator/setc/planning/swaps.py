"""The table for the solver's local search: see runtime_c/local."""

from collections.abc import Mapping

from setc.encode.network import Network
from setc.model.expr import Expr


def swap_table(network: Network, least_sizes: Mapping[Expr, int]) -> list[int]:
    """For the largest family of sets with meetings. Empty if there is none to move."""
    if not network.gatherings:
        return []
    size, rounds, known = max(network.gatherings, key=lambda each: len(each.rounds) * each.size)
    if all(len(sets) == 1 and least_sizes.get(sets[0], 0) < 2 for sets in rounds):
        return []
    table = [size, len(rounds), len(known), *(position for pair in known for position in pair)]
    for sets in rounds:
        table.append(len(sets))
        for member in sets:
            table += [network.layout.words(member).start, max(least_sizes.get(member, 0), 0)]
    return table
