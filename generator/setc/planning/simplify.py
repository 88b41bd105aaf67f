"""Constraints taken apart at their conjunctions, which is how learning likes them."""

from collections.abc import Iterable

from setc.model import build
from setc.model.definitions import atmost1_pairs
from setc.model.evaluate import defining_expression
from setc.model.expr import Expr, Kind, Op
from setc.model.model import Constraint
from setc.model.nodes import TRUE, constant
from setc.model.walk import substitute


def atomic_constraints(constraints: Iterable[Constraint]) -> dict[Expr, Constraint]:
    """Each distinct conjunct, with the first constraint that has it."""
    atoms: dict[Expr, Constraint] = {}

    def add(formula: Expr, origin: Constraint) -> None:
        if formula.op is Op.AND:
            for conjunct in formula.args:
                if conjunct not in atoms:
                    add(conjunct, origin)
        elif formula.op is Op.ATMOST1:
            add(build.conjunction(atmost1_pairs(formula)), origin)
        elif formula.op is Op.EXISTS and (plain := _without_quantifier(formula)):
            add(plain, origin)
        else:
            atoms.setdefault(formula, origin)

    for constraint in constraints:
        add(constraint.formula, constraint)
    return atoms


def _without_quantifier(formula: Expr) -> Expr | None:
    """exists(u, u == e and f) is f with e for u, where e is of u's type."""
    local, body = formula.args
    value = defining_expression(local, body)
    if value is None or value.kind is not local.kind:
        return None
    if local.kind is Kind.SET:
        fits = value.universe <= local.universe
        is_typed = TRUE if fits else build.subset(value, constant(local.universe))
    elif local.universe:
        is_typed = build.member(value, constant(local.universe))
    else:
        is_typed = build.within(value, local.low, local.high)
    return build.conjunction((is_typed, substitute(body, {local: value})))
