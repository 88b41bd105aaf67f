"""Building a model in Python."""

import linecache
import sys
from collections.abc import Iterable
from itertools import product
from math import prod
from typing import Literal, get_args

from setc.api.expression import Expression, Operand, apply
from setc.api.problem import Problem
from setc.errors import InputError, Place
from setc.limits import MAX_VARIABLES
from setc.model import build, model
from setc.model.expr import Expr, Kind, Variable, bool_variable, int_variable, set_variable
from setc.model.nodes import TRUE, unguarded
from setc.spec.coerce import (
    as_formula,
    as_integer,
    as_known_integer,
    as_known_set,
    as_universe,
    flattened,
)
from setc.spec.declarations import nested
from setc.spec.source import printable
from setc.spec.values import Datum, Texts
from setc.strategy import Domain

Labels = Iterable[int] | Iterable[str]


def _callers_place() -> Place:
    frame = sys._getframe(2)
    file, line = frame.f_code.co_filename, frame.f_lineno
    return Place(file, line, 1, printable(linecache.getline(file, line).rstrip()))


class Model(Problem):
    """Variables and constraints, added one call at a time.

    Each of set, integer and boolean makes one variable, or with index sets an array of them.
    """

    def __init__(self) -> None:
        self._texts = Texts()
        self._declarations: dict[str, model.Declaration] = {}
        self._constraints: list[model.Constraint] = []
        self._soft: list[model.Soft] = []
        self._phases: list[model.SearchPhase] = []
        self._objective: model.Objective | None = None

    def set(
        self, name: str, *indices: Labels, of: Labels, domain: Domain | None = None
    ) -> Expression:
        if domain not in (None, *get_args(Domain)):
            raise InputError(
                f"{domain!r} is not a kind of domain", f"Use one of {get_args(Domain)}."
            )
        universe = apply(as_universe, of, texts=self._texts).datum
        return self._declare(set_variable(name, universe), indices, domain)

    def integer(self, name: str, *indices: Labels, of: Labels) -> Expression:
        values = apply(as_known_set, of, texts=self._texts).datum
        if not values:
            raise InputError(f"'{name}' has no value to take: its domain is empty")
        return self._declare(int_variable(name, values), indices, None)

    def boolean(self, name: str, *indices: Labels) -> Expression:
        return self._declare(bool_variable(name), indices, None)

    def constant(self, value: Operand) -> Expression:
        """A number, string, set or list as an expression, so that it has the operators."""
        return apply(lambda datum: datum, value, texts=self._texts)

    def add(self, *formulas: Operand) -> None:
        """Require each formula. An argument may also be an iterable of them."""
        place = _callers_place()
        self._constraints += self._instances(formulas, place)

    def add_soft(self, *formulas: Operand, weight: int = 1) -> None:
        """Wish for each formula: breaking one makes the objective worse by `weight`."""
        place = _callers_place()
        if apply(as_known_integer, weight).datum < 0:
            raise InputError(f"this weight is {weight}", "Give a weight of 0 or more.", place)
        self._soft += [model.Soft(each, weight) for each in self._instances(formulas, place)]

    def minimize(self, goal: Operand) -> None:
        self._set_objective(goal, False, _callers_place())

    def maximize(self, goal: Operand) -> None:
        self._set_objective(goal, True, _callers_place())

    def search(
        self,
        variables: Operand,
        variable_choice: Literal["input_order", "first_fail"],
        value_choice: Literal["min_in", "max_in", "min_out", "max_out", "min", "max", "split"],
    ) -> None:
        cells = apply(flattened, [variables], texts=self._texts).datum
        if variable_choice not in ("input_order", "first_fail"):
            raise InputError(f"{variable_choice!r} is not a variable choice")
        is_for_sets = value_choice in ("min_in", "max_in", "min_out", "max_out")
        if not is_for_sets and value_choice not in ("min", "max", "split"):
            raise InputError(f"{value_choice!r} is not a value choice")
        if not all(isinstance(v, Variable) and (v.kind is Kind.SET) == is_for_sets for v in cells):
            raise InputError(
                f"{value_choice!r} is for {'set' if is_for_sets else 'integer'} variables"
            )
        self._phases.append(model.SearchPhase(tuple(cells), variable_choice, value_choice))

    def _declare(
        self, pattern: Variable, labels: tuple[Labels, ...], domain: Domain | None
    ) -> Expression:
        name = pattern.name
        if not name.isidentifier() or name in self._declarations:
            raise InputError(f"{name!r} cannot name a new variable", "Use a name of its own.")
        indices = tuple(
            tuple(sorted(apply(as_universe, each, texts=self._texts).datum)) for each in labels
        )
        if prod(map(len, indices)) > MAX_VARIABLES:
            raise InputError(f"this makes more than {MAX_VARIABLES:,} variables")
        cells = (
            str([self._texts.label(key) for key in at]) if at else "" for at in product(*indices)
        )
        variables = tuple(pattern.renamed(name + cell) for cell in cells)
        self._declarations[name] = model.Declaration(
            name, pattern.kind, indices, variables, None, domain
        )
        return Expression(nested(indices, variables), self._texts)

    def _instances(self, formulas: tuple[Operand, ...], place: Place) -> list[model.Constraint]:
        def listed(datum: Datum) -> list[Expr]:
            return [as_formula(cell) for cell in flattened(datum)]

        found = apply(listed, formulas, texts=self._texts).datum
        return [
            model.Constraint(formula, place, (("item", number),) if len(found) > 1 else ())
            for number, formula in enumerate(found)
            if formula is not TRUE
        ]

    def _set_objective(self, goal: Operand, maximize: bool, place: Place) -> None:
        if self._objective:
            raise InputError("a model has at most one objective", "Add them up, weighted.", place)
        (written,) = apply(lambda a: [build.total([as_integer(a)])], goal, texts=self._texts).datum
        defined, total = unguarded(written)
        if defined is not TRUE:
            self._constraints.append(model.Constraint(defined, place))
        self._objective = model.Objective(total, maximize, place)

    def _grounded(self) -> model.Model:
        return model.Model(
            tuple(self._declarations.values()),
            tuple(self._constraints),
            tuple(self._phases),
            model.with_penalties(self._objective, self._soft),
            tuple(self._texts.labels),
            soft=tuple(self._soft),
        )
