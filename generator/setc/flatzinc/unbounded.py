"""Bounds for the integers that are declared with none, where linear constraints imply them."""

from collections.abc import Iterator
from math import inf

from setc.flatzinc.syntax import Call, Items, Raw, Slot
from setc.limits import UNBOUNDED_LIMIT
from setc.model.expr import Kind

_ROUNDS = 4

Bounds = dict[Slot, list[float]]


def _inequalities(call: Call) -> Iterator[list[tuple[int, Raw]]]:
    """Sums that are at most zero."""
    arguments = call.arguments
    if call.name in ("int_le", "int_lt", "int_eq") and len(arguments) == 2:
        terms = [(1, arguments[0]), (-1, arguments[1]), (int(call.name == "int_lt"), 1)]
    elif call.name in ("int_lin_le", "int_lin_eq") and list(map(type, arguments)) == [
        list,
        list,
        int,
    ]:
        terms = [*zip(arguments[0], arguments[1], strict=False), (-1, arguments[2])]
    else:
        return
    if all(type(c) is int and isinstance(term, int | Slot) for c, term in terms):
        for sign in (1, -1) if call.name.endswith("eq") else (1,):
            yield [(sign * c, term) for c, term in terms if c]


def _least(coefficient: int, term: Raw, bounds: Bounds) -> float:
    if not isinstance(term, Slot):
        return int(coefficient * term)
    if term in bounds:
        return coefficient * bounds[term][coefficient < 0]
    if not term.domain:
        return -inf
    ends = (term.domain[0], term.domain[-1]) if isinstance(term.domain, range) else term.domain
    return min(coefficient * end for end in ends)


def infer_bounds(items: Items) -> dict[Slot, range]:
    """Gives a domain to each that gets both bounds. Returns the range to search for the others."""
    bounds = {s: [-inf, inf] for s in items.slots if s.kind is Kind.INT and s.domain is None}
    sums = [each for call in (items.calls if bounds else ()) for each in _inequalities(call)]
    sums = [terms for terms in sums if any(term in bounds for _, term in terms)]
    for terms in sums * _ROUNDS:
        leasts = [_least(coefficient, term, bounds) for coefficient, term in terms]
        open_ends, total = leasts.count(-inf), sum(least for least in leasts if least != -inf)
        for (coefficient, term), least in zip(terms, leasts, strict=True):
            if term in bounds and open_ends == (least == -inf):
                room = (0 if least == -inf else least) - total
                if coefficient > 0:
                    bounds[term][1] = min(bounds[term][1], room // coefficient)
                else:
                    bounds[term][0] = max(bounds[term][0], -(room // -coefficient))
    searched = {}
    for slot, (low, high) in bounds.items():
        if -inf < low and high < inf:
            slot.domain = range(int(low), int(high) + 1)
        else:
            searched[slot] = range(
                int(max(low, -UNBOUNDED_LIMIT)), int(min(high, UNBOUNDED_LIMIT)) + 1
            )
    return searched
