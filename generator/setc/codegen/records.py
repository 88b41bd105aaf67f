"""Text that a solver prints as it is, for readers that do not have the model."""

import json
from typing import Any

from setc.model.expr import Kind
from setc.model.model import Declaration, Model, Soft
from setc.spec.source import printable

_MOST_LISTED_INTEGERS = 1_000


def outline(model: Model) -> str:
    goal = model.objective and ("maximize" if model.objective.maximize else "minimize")
    declarations = [_declaration(model, declared) for declared in model.declarations]
    return json.dumps({"type": "outline", "objective": goal, "declarations": declarations})


def _declaration(model: Model, declared: Declaration) -> dict[str, Any]:
    universe: list[int] | None = None
    if declared.kind is Kind.SET:
        universe = sorted(frozenset[int]().union(*{v.universe for v in declared.variables}))
    elif declared.kind is Kind.INT:
        domains = {(v.low, v.high, v.universe): v.integer_values() for v in declared.variables}
        if sum(map(len, domains.values())) <= _MOST_LISTED_INTEGERS:
            universe = sorted({value for values in domains.values() for value in values})
    return {
        "name": declared.name,
        "kind": declared.kind.name.lower(),
        "indices": [list(map(model.label, index)) for index in declared.indices],
        "universe": None if universe is None else list(map(model.label, universe)),
    }


def breach(soft: Soft) -> tuple[str, str]:
    """What says that a soft constraint is broken: as JSON, and as a line of text."""
    place, binding = soft.constraint.place, soft.constraint.binding_text
    line, text = (place.line, place.source_line) if place else (None, "")
    record = {"line": line, "binding": binding, "text": text, "weight": soft.weight}
    plain = f"broken: line {line}{f' for {binding}' if binding else ''}, weight {soft.weight}"
    return json.dumps(record), printable(plain) + "\n"
