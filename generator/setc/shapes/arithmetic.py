"""Integers as BDDs. An integer is a set of cases: for each value, the condition that gives it."""

from collections.abc import Callable, Iterable

from setc.shapes.library import Function, Manager, OverBudgetError

Cases = dict[int, Function]


def collect(manager: Manager, cases: Iterable[tuple[int, Function]]) -> Cases:
    """Join the conditions that give the same value, and drop those that never hold."""
    joined: Cases = {}
    for count, (value, condition) in enumerate(cases):
        if count > manager.budget:
            raise OverBudgetError
        if condition != manager.false:
            joined[value] = joined[value] | condition if value in joined else condition
    return joined


def combine(manager: Manager, operation: Callable[[int, int], int], a: Cases, b: Cases) -> Cases:
    if len(a) * len(b) > manager.budget:
        raise OverBudgetError
    return collect(manager, ((operation(x, y), f & g) for x, f in a.items() for y, g in b.items()))


def _top_down(manager: Manager, terms: list[Cases]) -> list[Cases]:
    """The terms in the order of the BDD, so that adding one rebuilds nothing below it."""

    def top(term: Cases) -> int:
        return min((f.level for f in term.values() if not manager.is_constant(f)), default=0)

    return sorted(terms, key=top)


def total(manager: Manager, terms: list[Cases]) -> Cases:
    result: Cases = {0: manager.true}
    work = 0
    for term in reversed(_top_down(manager, terms)):
        work += len(result)
        if work > manager.budget:
            raise OverBudgetError
        result = combine(manager, int.__add__, term, result)
    return result


def sum_within(manager: Manager, terms: list[Cases], low: int | None, high: int) -> Function:
    """low <= the sum <= high. Only the partial sums that leave the outcome open are visited."""
    if not all(terms):
        return manager.false
    terms = _top_down(manager, terms)
    least = [0] * (len(terms) + 1)
    most = least.copy()
    for index in reversed(range(len(terms))):
        least[index] = least[index + 1] + min(terms[index])
        most[index] = most[index + 1] + max(terms[index])
    floor = least[0] if low is None else low

    def outcome(index: int, partial: int) -> Function | None:
        if partial + least[index] > high or partial + most[index] < floor:
            return manager.false
        if partial + least[index] >= floor and partial + most[index] <= high:
            return manager.true
        return None

    open_sums = [{0} if outcome(0, 0) is None else set()]
    work = 0
    for index, term in enumerate(terms):
        work += len(open_sums[index]) * max(1, len(term) - 1)
        if work > 2 * manager.budget:
            raise OverBudgetError
        reached = {partial + value for partial in open_sums[index] for value in term}
        open_sums.append({partial for partial in reached if outcome(index + 1, partial) is None})

    below: Cases = {}
    for index in reversed(range(len(terms))):
        layer: Cases = {}
        for partial in open_sums[index]:
            function = manager.false
            for value, condition in terms[index].items():
                rest = below.get(partial + value)
                rest = outcome(index + 1, partial + value) if rest is None else rest
                function = manager.ite(condition, rest, function)
            layer[partial] = function
        below = layer
    return below[0] if below else outcome(0, 0)
