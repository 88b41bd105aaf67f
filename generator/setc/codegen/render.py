"""From a plan to the C of one model."""

from functools import cache
from importlib.resources import files

import jinja2

from setc.codegen import c_text, records
from setc.codegen.model_tables import ModelTables, is_contiguous
from setc.codegen.program import Program
from setc.codegen.shape_tables import shape_tables
from setc.planning.plan import Plan

_ALWAYS_LINKED = ("core", "kernels", "logic", "integers", "learning")


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: (files("setc.templates") / name).read_text()),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        bits=c_text.bits, boolean=c_text.boolean, comment=c_text.comment, text=c_text.text
    )
    environment.filters["c_string"] = lambda value: c_text.string(value.encode())
    environment.tests["contiguous"] = is_contiguous
    environment.globals.update(table=c_text.table, outline=records.outline, breach=records.breach)
    return environment


def render(plan: Plan) -> Program:
    template = _environment().get_template("solver.c.j2")
    source = template.render(plan=plan, model=ModelTables(plan), shapes=shape_tables(plan))
    levels = {domain.level for domain in plan.layout.domains.values()}
    optional = {
        "domains": bool(levels),
        "families": "full" in levels,
        "lagrange": "lagrange" in plan.network.propagators,
        "local": bool(plan.swaps),
        "mdd": "mdd" in plan.network.propagators,
        "walk": bool(plan.divisions),
    }
    return Program(source, (*_ALWAYS_LINKED, *(part for part, used in optional.items() if used)))
