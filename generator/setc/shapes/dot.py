"""A shape's BDD in Graphviz's language."""

import textwrap
from itertools import groupby

from setc.errors import InputError
from setc.model.expr import Kind
from setc.model.notation import notation
from setc.shapes.bdd import FALSE_NODE, NO_BDD, TRUE_NODE, Bit
from setc.shapes.shape import Shape
from setc.shapes.template import Template

# Beyond this, Graphviz takes minutes over a picture that nobody can read.
MOST_NODES = 2_000


def as_dot(shape: Shape, number: int) -> str:
    """A solid edge is taken when the node's test holds, and a dashed one when it does not."""
    bdd = shape.bdd
    if bdd is NO_BDD:
        raise InputError(
            f"shape {number} has no BDD: the {shape.kernel} kernel propagates it directly",
            "Add --kernel marking to build one.",
        )
    if bdd.size > MOST_NODES:
        raise InputError(
            f"shape {number} has {bdd.size:,} nodes, and at most {MOST_NODES:,} are drawn",
            "Make the instance smaller with -D, or split the shape with --merge none.",
        )
    caption = textwrap.fill(f"shape {number}: {notation(shape.template.formula)}", 80)
    lines = [
        f"digraph shape{number} {{",
        f"  label={_quoted(caption)}; labelloc=t;",
        "  node [shape=ellipse]; edge [arrowhead=none];",
    ]
    for leaf, name in (FALSE_NODE, "false"), (TRUE_NODE, "true"):
        if bdd.size or bdd.root == leaf:
            lines.append(f'  n{leaf} [label="{name}", shape=box];')
    from_root = range(len(bdd.nodes) - 1, TRUE_NODE, -1)
    for level, nodes in groupby(from_root, key=lambda node: bdd.nodes[node].level):
        test = _quoted(_test(shape.template, bdd.levels[level]))
        members = " ".join(f"n{node};" for node in nodes)
        lines.append(f"  {{ rank=same; node [label={test}]; {members} }}")
    for node in from_root:
        _, low, high = bdd.nodes[node]
        lines.append(f"  n{node} -> n{high}; n{node} -> n{low} [style=dashed];")
    return "\n".join([*lines, "}"])


def _test(template: Template, bit: Bit) -> str:
    parameter = template.parameters[bit.argument]
    if parameter.kind is Kind.SET:
        return f"{template.keys(parameter)[bit.position]} in {parameter.name}"
    if parameter.kind is Kind.BOOL:
        return parameter.name
    coding = template.coding(parameter)
    if coding.kind == "log":
        least = coding.values[0]
        offset = f" {'-' if least > 0 else '+'} {abs(least)}" if least else ""
        return f"bit {coding.width - 1 - bit.position} of {parameter.name}{offset}"
    relation = "==" if coding.kind == "direct" else ">"
    return f"{parameter.name} {relation} {coding.values[bit.position]}"


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
