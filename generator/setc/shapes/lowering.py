"""Giving each constraint to the solver, whole or in parts, as the merge option says."""

from setc.errors import InputError
from setc.limits import MAX_BDD_NODES
from setc.model.definitions import GLOBALS, atmost1_pairs, definition
from setc.model.expr import Expr, Op
from setc.model.model import Constraint, Model
from setc.shapes import pointwise
from setc.shapes.catalogue import Catalogue
from setc.shapes.facts import are_facts, record_facts
from setc.shapes.fuse import fuse
from setc.shapes.layout import WORD_BITS, Layout
from setc.shapes.shape import MODEST_BUDGET
from setc.shapes.split import Splitter
from setc.strategy import Strategy

# Up to here, one propagator for a pointwise constraint is as quick as one for each word.
_LONG_UNIVERSE = 4 * WORD_BITS


class Lowering:
    def __init__(self, model: Model, strategy: Strategy) -> None:
        self._merge = strategy.merge
        self._contradicted = False
        self.layout = Layout(model.variables, (c.formula for c in model.constraints))
        self.declared_words = len(self.layout.widths)
        self.catalogue = Catalogue(self.layout, strategy.kernel)
        self.splitter = Splitter(self.layout)

    @property
    def is_contradictory(self) -> bool:
        found = self._contradicted or self.catalogue.has_contradiction
        return found or self.layout.is_contradictory

    def post_all(self, constraints: tuple[Constraint, ...]) -> None:
        if self._merge != "auto":
            for constraint in constraints:
                self.post(constraint.formula, constraint)
            return
        for candidates, members in fuse(constraints):
            if not any(self.catalogue.add(c, members[0], MODEST_BUDGET) for c in candidates):
                for member in members:
                    self.post(member.formula, member)

    def post(self, formula: Expr, origin: Constraint) -> None:
        if formula.is_constant:
            self._contradicted |= not formula.value
        elif are_facts(formula):
            self._contradicted |= not record_facts(formula, self.layout)
        else:
            for part in self._post_or_divide(formula, origin):
                self.post(part, origin)

    def _post_or_divide(self, formula: Expr, origin: Constraint) -> list[Expr]:
        """The parts that are still to be posted."""
        if formula.op is Op.ATMOST1:
            return atmost1_pairs(formula)
        if pieces := pointwise.pieces(formula, self.layout, _LONG_UNIVERSE):
            return pieces  # they prune just what the whole does
        if self._merge == "auto" and self.catalogue.add(formula, origin, MODEST_BUDGET):
            return []
        if self._merge != "written":
            if parts := self.splitter.split(formula):
                return parts
            if formula.op in GLOBALS:
                fits = self.catalogue.add(formula, origin, MODEST_BUDGET)
                return [] if fits else [definition(formula)]
        if self.catalogue.add(formula, origin, MAX_BDD_NODES):
            return []
        raise InputError(
            f"this constraint needs a BDD of more than {MAX_BDD_NODES:,} nodes",
            "Write it as several smaller constraints"
            + (", or use --merge auto." if self._merge == "written" else "."),
            origin.place,
        )
