"""The global constraints, defined by simpler ones."""

from itertools import combinations

from setc.model import build
from setc.model.expr import Expr, Op
from setc.model.nodes import EMPTY, constant

GLOBALS = frozenset(
    {Op.DISJOINT, Op.PARTITION, Op.ATMOST1, Op.ALL_DIFFERENT, Op.GLOBAL_CARDINALITY, Op.TABLE}
)


def atmost1_pairs(formula: Expr) -> list[Expr]:
    size, *sets = formula.args
    return [build.pair_atmost1(a, b, size, size) for a, b in combinations(sets, 2)]


def _repeats_of(pair: tuple[int, int], sets: tuple[Expr, ...]) -> Expr:
    together = [build.conjunction(build.member(constant(e), a) for e in pair) for a in sets]
    return build.minus(build.total(together), build.disjunction(together))


def definition(formula: Expr) -> Expr:
    args = formula.args
    match formula.op:
        case Op.DISJOINT:
            overlaps = (build.intersection(pair) for pair in combinations(args, 2))
            return build.conjunction(build.equal(overlap, EMPTY) for overlap in overlaps)
        case Op.PARTITION:
            whole, *parts = args
            return build.conjunction(
                (build.disjoint(parts), build.equal(build.union(parts), whole))
            )
        case Op.ATMOST1:
            return build.conjunction(atmost1_pairs(formula))
        case Op.ALL_DIFFERENT:
            return build.conjunction(build.unequal(a, b) for a, b in combinations(args, 2))
        case Op.GLOBAL_CARDINALITY:
            return build.conjunction(
                build.within(build.total(build.equal(a, constant(value)) for a in args), low, high)
                for value, low, high in formula.value
            )
        case Op.REPEATS:
            elements = sorted(frozenset[int]().union(*(a.universe for a in args)))
            return build.total(_repeats_of(pair, args) for pair in combinations(elements, 2))
        case Op.TABLE:
            return build.disjunction(
                build.conjunction(map(build.equal, args, map(constant, row)))
                for row in formula.value
            )
    raise AssertionError(formula.op)
