"""The one way that a node is made: guards rise, constants fold, and equal nodes are shared."""

import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from setc.errors import InputError
from setc.limits import MAX_DEPTH, MAX_INTEGER
from setc.model.expr import FIRST_TEXT, NO_ELEMENTS, Expr, Kind, Op, Value
from setc.model.ranges import integer_range, set_universe
from setc.model.semantics import compute

Args = tuple[Expr, ...]

# Weak references here would double the cost of grounding; see forget_unused_nodes.
_nodes: dict[tuple[Any, ...], Expr] = {}
_GUARDED, _CONSTANT, _BOOL = Op.GUARDED, Op.CONSTANT, Kind.BOOL  # enum look-ups are slow
_KINDS = {op: Kind.BOOL if op < Op.SUM else Kind.INT if op < Op.UNION else Kind.SET for op in Op}
del _KINDS[Op.ELEMENT]  # it has the kind of its items

TRUE = Expr(Op.CONSTANT, Kind.BOOL, value=True, low=1, high=1)
FALSE = Expr(Op.CONSTANT, Kind.BOOL, value=False, low=0, high=0)


def constant(value: Value) -> Expr:
    if isinstance(value, bool):
        return TRUE if value else FALSE
    node = _nodes.get((value,))
    if node is None:
        if isinstance(value, int):
            node = Expr(Op.CONSTANT, Kind.INT, (), value, value, value)
        else:
            node = Expr(Op.CONSTANT, Kind.SET, (), value, universe=value)
        _nodes[(value,)] = node
    return node


EMPTY = constant(frozenset())


def forget_unused_nodes() -> None:
    """Free the nodes that only the table of nodes refers to. Parents are newer, and go first."""
    keys = list(_nodes)
    while keys:
        key = keys.pop()
        if sys.getrefcount(_nodes[key]) <= 2:
            del _nodes[key]


def check_integer(value: int) -> int:
    if abs(value) > MAX_INTEGER:
        raise InputError(
            "integer overflow: this value can lie outside the supported range",
            f"Keep every integer, and every part of a sum or product, within ±{MAX_INTEGER}.",
        )
    return value


def guarded(condition: Expr, expr: Expr) -> Expr:
    """`expr`, defined only where `condition` holds."""
    if condition is TRUE:
        return expr
    if expr.kind is Kind.BOOL:
        return make(Op.AND, (condition, expr))
    if expr.op is Op.GUARDED:
        condition, expr = make(Op.AND, (condition, expr.args[0])), expr.args[1]
    args = (condition, expr)
    return Expr(Op.GUARDED, expr.kind, args, None, expr.low, expr.high, expr.universe, expr.depth)


def unguarded(expr: Expr) -> tuple[Expr, Expr]:
    """The condition under which `expr` is defined, and its total form."""
    return (expr.args[0], expr.args[1]) if expr.op is Op.GUARDED else (TRUE, expr)


def make(op: Op, args: Args, value: Any = None) -> Expr:
    """The simplest node known to mean `op` on `args`."""
    node = _nodes.get((op, args, value))
    if node is not None:
        return node
    is_constant = True
    for arg in args:
        if arg.op is _GUARDED:
            conditions, totals = zip(*map(unguarded, args), strict=True)
            return guarded(make(Op.AND, conditions), make(op, totals, value))
        is_constant = is_constant and arg.op is _CONSTANT
    if is_constant and op not in (Op.INTERVAL, Op.SUM, Op.PRODUCT):
        return constant(compute(op, [a.value for a in args], value))
    simplify = _SIMPLIFIERS.get(op)
    return simplify(op, args, value) if simplify else _intern(op, args, value)


def _intern(op: Op, args: Args, value: Any = None) -> Expr:
    key = (op, args, value)
    node = _nodes.get(key)
    if node is not None:
        return node
    depth = 0
    for arg in args:
        if arg.depth >= depth:
            depth = arg.depth + 1
    if depth > MAX_DEPTH:
        raise InputError(
            f"this expression is nested more than {MAX_DEPTH} deep",
            "Use all, any or sum over a list, or name a part with a variable.",
        )
    kind = _KINDS.get(op) or max(a.kind for a in args[1:])
    node = Expr(op, kind, args, value, 0, 1, NO_ELEMENTS, depth)
    if kind is _BOOL:
        pass
    elif kind is Kind.INT:
        node.low, node.high = integer_range(op, args, value)
        if node.low < FIRST_TEXT or op in (Op.SUM, Op.PRODUCT):
            check_integer(max(-node.low, node.high))
        if node.low == node.high:
            return constant(node.low)
    else:
        node.universe = set_universe(op, args)
        if not node.universe:
            return EMPTY
    _nodes[key] = node
    return node


def _flattened(op: Op, args: Iterable[Expr]) -> dict[Expr, None]:
    """The distinct operands of nested uses of an associative operator, in order."""
    operands: dict[Expr, None] = {}
    for arg in args:
        if arg.op is op:
            operands.update(dict.fromkeys(arg.args))
        else:
            operands[arg] = None
    return operands


def _junction(op: Op, args: Args, _: None) -> Expr:
    neutral, absorbing = (TRUE, FALSE) if op is Op.AND else (FALSE, TRUE)
    operands = _flattened(op, args)
    if absorbing in operands:
        return absorbing
    operands.pop(neutral, None)
    return _intern(op, tuple(operands)) if len(operands) > 1 else next(iter(operands))


def _negation(op: Op, args: Args, _: None) -> Expr:
    return args[0].args[0] if args[0].op is Op.NOT else _intern(op, args)


def _equivalence(op: Op, args: Args, _: None) -> Expr:
    for known, other in (args, args[::-1]):
        if known.is_constant:
            return other if known.value else make(Op.NOT, (other,))
    return TRUE if args[0] is args[1] else _intern(op, args)


def _existential(op: Op, args: Args, _: None) -> Expr:
    return args[1] if args[1].is_constant else _intern(op, args)


def _comparison(op: Op, args: Args, _: None) -> Expr:
    a, b = args
    if a is b or (op is Op.LESS_EQUAL and a.high <= b.low):
        return TRUE
    if a.low > b.high or (op is Op.EQUAL and b.low > a.high):
        return FALSE
    return _intern(op, (b, a) if op is Op.EQUAL and a.is_constant else args)


def _membership(op: Op, args: Args, _: None) -> Expr:
    item, container = args
    if not container.universe or (item.is_constant and item.value not in container.universe):
        return FALSE
    if item.is_constant:
        return _intern(op, (constant(int(item.value)), container))
    return _intern(op, args)


def _set_relation(op: Op, args: Args, _: None) -> Expr:
    if args[0] is args[1]:
        return constant(op in (Op.SET_EQUAL, Op.SUBSET))
    return _intern(op, args[::-1] if op is Op.SET_EQUAL and args[0].is_constant else args)


def _sum(op: Op, args: Args, value: tuple[Sequence[int], int]) -> Expr:
    coefficients, offset = value
    weights: dict[Expr, int] = {}
    for coefficient, term in zip(coefficients, args, strict=True):
        if term.is_constant:
            offset += coefficient * term.value
        elif term.op is Op.SUM:
            offset += coefficient * term.value[1]
            for inner, part in zip(term.value[0], term.args, strict=True):
                weights[part] = weights.get(part, 0) + coefficient * inner
        else:
            weights[term] = weights.get(term, 0) + coefficient
    weights = {term: check_integer(weight) for term, weight in weights.items() if weight}
    if not weights:
        return constant(check_integer(offset))
    first = next(iter(weights))
    if offset == 0 and weights == {first: 1} and first.kind is Kind.INT:
        return first
    return _intern(op, tuple(weights), (tuple(weights.values()), offset))


def _product(op: Op, args: Args, _: None) -> Expr:
    for factor, other in (args, args[::-1]):
        if factor.is_constant:
            return _sum(Op.SUM, (other,), ((int(factor.value),), 0))
    return _intern(op, args)


def _lattice(op: Op, args: Args, _: None) -> Expr:
    """Union, intersection, min and max: associative and idempotent."""
    operands = _flattened(op, args)
    known = [a for a in operands if a.op is _CONSTANT]
    if not known and len(operands) > 1:
        return _intern(op, tuple(operands))
    rest = [a for a in operands if a.op is not _CONSTANT]
    if known and (folded := make(op, tuple(known))) is not (EMPTY if op is Op.UNION else None):
        rest.append(folded)
    return rest[0] if len(rest) == 1 and rest[0].kind is not Kind.BOOL else _intern(op, tuple(rest))


def _element(op: Op, args: Args, _: None) -> Expr:
    position, *items = args
    if position.is_constant:
        return items[max(0, min(int(position.value), len(items) - 1))]
    return items[0] if len(set(items)) == 1 else _intern(op, args)


def _interval(op: Op, args: Args, _: None) -> Expr:
    if args[0].is_constant and args[1].is_constant:
        return constant(set_universe(op, args))
    return _intern(op, args)


def _pairwise(op: Op, args: Args, _: None) -> Expr:
    return TRUE if len(args) < (3 if op is Op.ATMOST1 else 2) else _intern(op, args)


_SIMPLIFIERS: dict[Op, Callable[[Op, Args, Any], Expr]] = {
    Op.NOT: _negation,
    Op.IFF: _equivalence,
    Op.EXISTS: _existential,
    Op.MEMBER: _membership,
    Op.SUM: _sum,
    Op.PRODUCT: _product,
    Op.ELEMENT: _element,
    Op.INTERVAL: _interval,
    **dict.fromkeys((Op.AND, Op.OR), _junction),
    **dict.fromkeys((Op.LESS_EQUAL, Op.EQUAL), _comparison),
    **dict.fromkeys((Op.SET_EQUAL, Op.SUBSET, Op.LEX_LESS, Op.BITS_LESS), _set_relation),
    **dict.fromkeys((Op.UNION, Op.INTERSECTION, Op.MIN, Op.MAX), _lattice),
    **dict.fromkeys((Op.DISJOINT, Op.ALL_DIFFERENT, Op.ATMOST1), _pairwise),
}
