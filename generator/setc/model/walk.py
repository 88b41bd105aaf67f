"""Traversals of expressions. A shared node is visited once."""

from collections.abc import Iterable, Mapping

from setc.model.expr import Expr, Op, Variable
from setc.model.nodes import make


def subexpressions(roots: Iterable[Expr]) -> list[Expr]:
    """Every node under the roots, arguments first, from left to right."""
    seen: dict[Expr, None] = {}

    def visit(node: Expr) -> None:
        for arg in node.args:
            if arg not in seen:
                visit(arg)
        seen[node] = None

    for root in roots:
        visit(root)
    return list(seen)


def free_variables(expr: Expr) -> list[Variable]:
    """The variables of `expr` that it does not quantify, in order of appearance."""
    nodes = subexpressions([expr])
    bound = {node.args[0] for node in nodes if node.op is Op.EXISTS}
    return [node for node in nodes if isinstance(node, Variable) and node not in bound]


def substitute(expr: Expr, replacements: Mapping[Expr, Expr]) -> Expr:
    """`expr` with some nodes replaced, and simplified."""
    done = dict(replacements)

    def visit(node: Expr) -> Expr:
        result = done.get(node)
        if result is None:
            args = tuple([visit(arg) for arg in node.args])
            result = done[node] = node if args == node.args else make(node.op, args, node.value)
        return result

    return visit(expr)


def conjuncts(formula: Expr) -> tuple[Expr, ...]:
    return formula.args if formula.op is Op.AND else (formula,)
