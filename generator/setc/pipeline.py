"""The stages in order: inputs, model, plan, program.

Each stage is imported when it runs, because lark, dd and jinja2 take longer to import than a
cached solver takes to start.
"""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from setc.codegen.program import Program
from setc.inputs import Inputs
from setc.strategy import Strategy

if TYPE_CHECKING:
    from setc.model.model import Model
    from setc.planning.plan import Plan

_RECURSION_LIMIT = 20_000


@contextmanager
def compiling() -> Iterator[None]:
    """Give deep formulas room, and stop the collector rescanning a model that only grows."""
    limit, collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(max(limit, _RECURSION_LIMIT))
    gc.disable()
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        if collecting:
            gc.enable()


def load(inputs: Inputs) -> "Model":
    with compiling():
        from setc.model.nodes import forget_unused_nodes
        from setc.spec.load import load_model

        forget_unused_nodes()
        return load_model(inputs.spec, inputs.data, inputs.defines)


def plan(model: "Model", strategy: Strategy) -> "Plan":
    with compiling():
        from setc.planning.plan import make_plan

        return make_plan(model, strategy)


def compile_model(model: "Model", strategy: Strategy) -> Program:
    with compiling():
        from setc.codegen.render import render

        return render(plan(model, strategy))


def compile_inputs(inputs: Inputs, strategy: Strategy) -> Program:
    with compiling():
        return compile_model(load(inputs), strategy)
