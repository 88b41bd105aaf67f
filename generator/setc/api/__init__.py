"""The Python API: what `import setc` offers."""

from setc.api.builder import Model
from setc.api.expression import Expression
from setc.api.functions import (
    all_of,
    alldifferent,
    any_of,
    atmost1,
    bits_leq,
    bits_less,
    card,
    disjoint,
    element,
    exists,
    global_cardinality,
    lex_leq,
    lex_less,
    maximum,
    minimum,
    pair_atmost1,
    partition,
    repeats,
    subset,
    table,
    total,
)
from setc.api.problem import Problem, load, parse
from setc.api.results import Broken, Result, Solution
from setc.errors import BuildError, InputError, SetcError
from setc.run.why import Clash

__all__ = [
    "Broken",
    "BuildError",
    "Clash",
    "Expression",
    "InputError",
    "Model",
    "Problem",
    "Result",
    "SetcError",
    "Solution",
    "all_of",
    "alldifferent",
    "any_of",
    "atmost1",
    "bits_leq",
    "bits_less",
    "card",
    "disjoint",
    "element",
    "exists",
    "global_cardinality",
    "lex_leq",
    "lex_less",
    "load",
    "maximum",
    "minimum",
    "pair_atmost1",
    "parse",
    "partition",
    "repeats",
    "subset",
    "table",
    "total",
]
