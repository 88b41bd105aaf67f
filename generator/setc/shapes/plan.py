"""The plan: everything about a solver but its C."""

from dataclasses import dataclass

from setc.model.model import Model
from setc.shapes.catalogue import Family
from setc.shapes.layout import Layout
from setc.shapes.lowering import Lowering
from setc.strategy import Strategy


@dataclass(frozen=True)
class Plan:
    """The declared variables have the first `declared_words` words of the layout."""

    model: Model
    strategy: Strategy
    layout: Layout
    declared_words: int
    families: tuple[Family, ...]
    is_contradictory: bool


def make_plan(model: Model, strategy: Strategy) -> Plan:
    """Group the constraints so that each distinct formula is built once."""
    lowering = Lowering(model, strategy)
    lowering.post_all(model.constraints)
    return Plan(
        model,
        strategy,
        lowering.layout,
        lowering.declared_words,
        tuple(lowering.catalogue.families),
        lowering.is_contradictory,
    )
