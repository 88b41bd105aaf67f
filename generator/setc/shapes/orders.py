"""The variable orders that a shape's BDD may have."""

from setc.model.expr import Expr, Kind, Op, Variable
from setc.model.walk import subexpressions
from setc.shapes.template import Template

Order = list[tuple[Variable, int]]  # each Boolean as its variable and key


def _variables(node: Expr) -> list[Variable]:
    return [part for part in subexpressions([node]) if isinstance(part, Variable)]


def by_element(template: Template) -> Order:
    """The Booleans and integers, then the sets side by side, element by element."""
    return _side_by_side(template, template.formula)


def _side_by_side(template: Template, formula: Expr) -> Order:
    variables = _variables(formula)
    sets = [v for v in variables if v.kind is Kind.SET]
    elements = sorted(set[int]().union(*(v.universe for v in sets)))
    order = [(v, key) for v in variables if v.kind is not Kind.SET for key in template.keys(v)]
    return order + [(v, e) for e in elements for v in sets if e in v.universe]


def by_appearance(template: Template) -> Order:
    """Each Boolean where the formula first needs it, which keeps unrelated parts apart."""
    order: dict[tuple[Variable, int], None] = {}
    for node in subexpressions([template.formula]):
        if node.op is Op.MEMBER and node.args[0].is_constant:
            element = node.args[0].value
            needed = [
                (v, element)
                for v in _variables(node)
                if v.kind is Kind.SET and element in v.universe
            ]
        elif node.kind is not Kind.SET and node.op is not Op.EXISTS:
            reads_sets = any(a.kind is Kind.SET for a in node.args)
            needed = (
                _side_by_side(template, node) if reads_sets or isinstance(node, Variable) else []
            )
        else:
            needed = []
        order.update(dict.fromkeys(needed))
    order.update(dict.fromkeys(by_element(template)))
    return list(order)
