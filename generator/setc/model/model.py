"""A grounded problem: no parameter, binder or predicate is left in it."""

from dataclasses import dataclass
from typing import Literal

from setc.errors import Place
from setc.model.expr import FIRST_TEXT, Expr, Kind, Variable
from setc.strategy import Domain

VariableChoice = Literal["input_order", "first_fail"]
ValueChoice = Literal["min_in", "max_in", "min_out", "max_out", "min", "max", "split"]


@dataclass(frozen=True, slots=True)
class Declaration:
    """A named variable or array. `variables` is in index order, the last index running fastest."""

    name: str
    kind: Kind
    indices: tuple[tuple[int, ...], ...]
    variables: tuple[Variable, ...]
    place: Place | None = None
    domain: Domain | None = None  # None leaves it to --domain


@dataclass(frozen=True, slots=True)
class Constraint:
    """One instance of a constraint statement, with the values that its binders had."""

    formula: Expr
    place: Place | None = None
    binding: tuple[tuple[str, object], ...] = ()


@dataclass(frozen=True, slots=True)
class Objective:
    """`expression` is total: where the written one can be undefined, a constraint rules it out."""

    expression: Expr
    maximize: bool
    place: Place | None = None


@dataclass(frozen=True, slots=True)
class SearchPhase:
    """Branching advice. A Boolean takes an integer's value choices, with false below true."""

    variables: tuple[Variable, ...]
    variable_choice: VariableChoice
    value_choice: ValueChoice


@dataclass(frozen=True, slots=True)
class Model:
    declarations: tuple[Declaration, ...]
    constraints: tuple[Constraint, ...]
    search: tuple[SearchPhase, ...] = ()
    objective: Objective | None = None
    texts: tuple[str, ...] = ()  # the strings, by first appearance

    @property
    def variables(self) -> list[Variable]:
        return [variable for declared in self.declarations for variable in declared.variables]

    def label(self, element: int) -> int | str:
        """An element or index as the user wrote it."""
        return self.texts[element - FIRST_TEXT] if element >= FIRST_TEXT else element
