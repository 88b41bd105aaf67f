"""From a formula to a BDD, given the level of each of its Booleans."""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

from setc.model.definitions import definition
from setc.model.expr import Expr, Kind, Op, Variable
from setc.model.semantics import compute
from setc.shapes import arithmetic
from setc.shapes.arithmetic import Cases
from setc.shapes.library import Function, Manager, OverBudgetError
from setc.shapes.template import Template

Members = dict[int, Function]  # for each element that a set can have, the condition that it does
Levels = Mapping[Expr, Mapping[int, int]]  # by variable, then by the key of its bit


class Translator:
    def __init__(self, manager: Manager, levels: Levels, template: Template) -> None:
        self._template = template
        self._manager = manager
        self._levels = levels
        self._done: dict[tuple[Kind, Expr], Any] = {}

    def root(self) -> Function:
        valid = [self._is_valid(p) for p in self._template.parameters if self._levels[p]]
        return self._manager.every([self.formula(self._template.formula), *valid])

    def _is_valid(self, variable: Expr) -> Function:
        """Not every pattern of an integer's bits is one of its values."""
        if variable.kind is not Kind.INT:
            return self._manager.true
        return self._manager.some(list(self.cases(variable).values()))

    def _decoded(self, variable: Variable) -> Cases:
        manager, coding = self._manager, self._template.coding(variable)
        if len(coding.values) * coding.width > 4 * manager.budget:
            raise OverBudgetError
        bits = [manager.variable(self._levels[variable][key]) for key in range(coding.width)]
        cases = {}
        for position, value in enumerate(coding.values):
            cases[value] = manager.true
            for bit, is_set in zip(reversed(bits), reversed(coding.bits(position)), strict=True):
                cases[value] &= bit if is_set else ~bit
        return cases

    def formula(self, node: Expr) -> Function:
        return self._once(Kind.BOOL, node, self._formula)

    def members(self, node: Expr) -> Members:
        members: Members = self._once(Kind.SET, node, self._members)
        return members

    def cases(self, node: Expr) -> Cases:
        cases: Cases = self._once(Kind.INT, node, self._cases)
        return cases

    def _once(self, kind: Kind, node: Expr, translate: Callable[[Expr], Any]) -> Any:
        if (kind, node) not in self._done:
            self._done[kind, node] = translate(node)
        return self._done[kind, node]

    def _aligned(self, *sets: Expr) -> dict[int, list[Function]]:
        """For each element in order, its membership in each of the sets."""
        members = [self.members(a) for a in sets]
        elements = sorted(set[int]().union(*members))
        return {e: [m.get(e, self._manager.false) for m in members] for e in elements}

    def _chosen(self, node: Expr) -> list[tuple[Function, Expr]]:
        """The items of an ELEMENT, each with the condition that selects it."""
        position, *items = node.args
        cases = self.cases(position).items()
        return [(condition, items[max(0, min(at, len(items) - 1))]) for at, condition in cases]

    def _formula(self, node: Expr) -> Function:
        manager, args = self._manager, node.args
        match node.op:
            case Op.CONSTANT:
                return manager.true if node.value else manager.false
            case Op.VARIABLE:
                return manager.variable(self._levels[node][0])
            case Op.NOT:
                return ~self.formula(args[0])
            case Op.AND:
                return manager.every([self.formula(a) for a in args])
            case Op.OR:
                return manager.some([self.formula(a) for a in args])
            case Op.IFF:
                return self.formula(args[0]).equiv(self.formula(args[1]))
            case Op.EXISTS:
                levels = list(self._levels[args[0]].values())
                return manager.exist(levels, self._is_valid(args[0]) & self.formula(args[1]))
            case Op.ELEMENT:
                return manager.some([c & self.formula(item) for c, item in self._chosen(node)])
            case Op.LESS_EQUAL | Op.EQUAL:
                terms = self._terms(args[0], 1) + self._terms(args[1], -1)
                return arithmetic.sum_within(manager, terms, 0 if node.op is Op.EQUAL else None, 0)
            case Op.MEMBER:
                members = self.members(args[1])
                cases = self.cases(args[0]).items()
                return manager.some([c & members[e] for e, c in cases if e in members])
            case Op.SET_EQUAL:
                return manager.every([a.equiv(b) for a, b in self._aligned(*args).values()])
            case Op.SUBSET:
                return manager.every([~a | b for a, b in self._aligned(*args).values()])
            case Op.LEX_LESS | Op.BITS_LESS:
                return self._order(node)
            case Op.DISJOINT:
                return manager.every([self._at_most_one(r) for r in self._aligned(*args).values()])
        return self.formula(definition(node))

    def _order(self, node: Expr) -> Function:
        """Both orders are decided by the least element that only one of the sets has."""
        ite = self._manager.ite
        less = a_goes_on = b_goes_on = self._manager.false
        for a, b in reversed(self._aligned(*node.args).values()):
            if node.op is Op.BITS_LESS:
                less = ite(a.equiv(b), less, b)
            else:
                less = ite(a.equiv(b), less, ite(a, b_goes_on, ~a_goes_on))
                a_goes_on, b_goes_on = a | a_goes_on, b | b_goes_on
        return less

    def _at_most_one(self, functions: list[Function]) -> Function:
        none = at_most_one = self._manager.true
        for function in reversed(functions):
            at_most_one, none = self._manager.ite(function, none, at_most_one), ~function & none
        return at_most_one

    def _members(self, node: Expr) -> Members:
        manager, args = self._manager, node.args
        match node.op:
            case Op.CONSTANT:
                return dict.fromkeys(node.value, manager.true)
            case Op.VARIABLE:
                return {e: manager.variable(level) for e, level in self._levels[node].items()}
            case Op.UNION:
                return {e: manager.some(row) for e, row in self._aligned(*args).items()}
            case Op.INTERSECTION:
                return {e: manager.every(row) for e, row in self._aligned(*args).items()}
            case Op.DIFFERENCE:
                return {e: a & ~b for e, (a, b) in self._aligned(*args).items()}
            case Op.SYMMETRIC_DIFFERENCE:
                return {e: ~a.equiv(b) for e, (a, b) in self._aligned(*args).items()}
            case Op.ELEMENT:
                chosen = [(c, self.members(item)) for c, item in self._chosen(node)]
                return arithmetic.collect(
                    manager, ((e, c & f) for c, members in chosen for e, f in members.items())
                )
            case Op.INTERVAL:
                return self._interval(node)
        raise AssertionError(node.op)

    def _interval(self, node: Expr) -> Members:
        first, last = map(self.cases, node.args)
        if first is last:
            return first
        false = self._manager.false
        elements = sorted(node.universe | first.keys() | last.keys())
        members: Members = {}
        started = ended = false
        for element in elements:
            started |= first.get(element, false)
            members[element] = started & ~ended
            ended |= last.get(element, false)
        return members

    def _terms(self, node: Expr, factor: int) -> list[Cases]:
        """factor * node as a sum, taken apart as far as it is linear."""
        if node.op is Op.SUM:
            coefficients, offset = node.value
            terms = [{factor * offset: self._manager.true}]
            for coefficient, term in zip(coefficients, node.args, strict=True):
                terms += self._terms(term, factor * coefficient)
            return terms
        if node.op is Op.REPEATS:
            return self._terms(definition(node), factor)
        if node.op is Op.CARD:
            members = sorted(self.members(node.args[0]).items())
            return [arithmetic.collect(self._manager, ((0, ~f), (factor, f))) for _, f in members]
        return [{factor * value: condition for value, condition in self.cases(node).items()}]

    def _cases(self, node: Expr) -> Cases:
        manager, args = self._manager, node.args
        if node.kind is Kind.BOOL:
            return arithmetic.collect(manager, ((0, ~self.formula(node)), (1, self.formula(node))))
        if isinstance(node, Variable):
            return self._decoded(node)
        match node.op:
            case Op.CONSTANT:
                return {node.value: manager.true}
            case Op.SUM | Op.CARD | Op.REPEATS:
                return arithmetic.total(manager, self._terms(node, 1))
            case Op.ABS:
                cases = self.cases(args[0]).items()
                return arithmetic.collect(manager, ((abs(v), c) for v, c in cases))
            case Op.LEAST | Op.GREATEST:
                return self._extreme(node)
            case Op.ELEMENT:
                chosen = [(c, self.cases(item)) for c, item in self._chosen(node)]
                return arithmetic.collect(
                    manager, ((v, c & f) for c, cases in chosen for v, f in cases.items())
                )

        def operation(a: int, b: int) -> Any:
            return compute(node.op, (a, b))

        operands = [self.cases(a) for a in args]
        return reduce(lambda a, b: arithmetic.combine(manager, operation, a, b), operands)

    def _extreme(self, node: Expr) -> Cases:
        members = self.members(node.args[0])
        none_yet = self._manager.true
        cases = []
        for element in sorted(members, reverse=node.op is Op.GREATEST):
            cases.append((element, none_yet & members[element]))
            none_yet &= ~members[element]
        return arithmetic.collect(self._manager, [*cases, (node.value, none_yet)])
