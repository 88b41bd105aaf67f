"""From FlatZinc to a model.

Flattening names every intermediate result. A variable that nobody prints or branches on, and that
a constraint defines, is replaced by its definition under the rule that removes a defined `exists`.
The model is then the one that the same problem gives as a spec.
"""

from functools import cache
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

from setc.errors import InputError
from setc.flatzinc.annotations import read_advice
from setc.flatzinc.builtins import FUNCTIONS, RELATIONS, Function, same_length
from setc.flatzinc.context import Context
from setc.flatzinc.globals import GLOBALS
from setc.flatzinc.syntax import Call, Integers, Items, Output, Raw, Slot, float_refusal, read_items
from setc.flatzinc.unbounded import infer_bounds
from setc.limits import MAX_FLATZINC_BYTES, MAX_UNIVERSE, UNBOUNDED_LIMIT
from setc.model import build
from setc.model.expr import Expr, Kind, Variable, bool_variable, int_variable, set_variable
from setc.model.model import Declaration, Model, Objective, SearchPhase
from setc.model.nodes import FALSE, constant
from setc.spec.source import Source, decode_source, quoted, read_bytes

_KINDS = {"b": Kind.BOOL, "i": Kind.INT, "s": Kind.SET, "r": Kind.SET}
_NOUNS = {
    "b": "a Boolean",
    "i": "an integer",
    "c": "a constant integer",
    "s": "a set",
    "r": "a set",
}
_DEEPEST_DEFINITIONS = 150
_MOST_INLINED_TERMS = 2


def load_flatzinc(path: Path, *, merges: bool = True, name: str = "") -> Model:
    """`name` stands for the path in messages."""
    source = decode_source(name or str(path), read_bytes(path, MAX_FLATZINC_BYTES), None)
    return model_from_flatzinc(source, merges=merges)


def model_from_flatzinc(source: Source, *, merges: bool = True) -> Model:
    """Without `merges`, every FlatZinc variable stays one."""
    items = read_items(source)
    builder = _Builder(items, merges)
    try:
        return builder.model()
    except (InputError, RecursionError) as error:
        failure = (
            error if isinstance(error, InputError) else InputError("this is nested too deeply")
        )
        failure.place = items.place(builder.context.line)
        raise failure from None


@cache
def _listed(values: Integers) -> frozenset[int]:
    if len(values) > MAX_UNIVERSE:
        raise InputError(f"this set has more than {MAX_UNIVERSE:,} elements")
    return frozenset(values)


class _Application(NamedTuple):
    function: Function
    operands: list[Raw]
    result: Raw
    line: int


def _as_function(call: Call) -> _Application | None:
    function, arguments = FUNCTIONS.get(call.name), call.arguments
    if function and len(arguments) == len(function.signature) + 1:
        if function.result:
            return _Application(function, arguments[:-1], arguments[-1], call.line)
        return _Application(function, arguments[1:], arguments[0], call.line)
    if call.defines is None or list(map(type, arguments)) != [list, list, int]:
        return None
    coefficients, terms, total = arguments
    same_length(coefficients, terms)
    own = [c for c, term in zip(coefficients, terms, strict=True) if term is call.defines]
    if own not in ([1], [-1]):
        return None
    others = [(c, t) for c, t in zip(coefficients, terms, strict=True) if t is not call.defines]

    def solved(_: Context, weights: list[int], values: list[Expr]) -> Expr:
        return build.weighted_sum([-own[0] * w for w in weights], values, own[0] * total)

    function = Function("CI", solved, "i", inlines=len(others) <= _MOST_INLINED_TERMS)
    operands = [[c for c, _ in others], [t for _, t in others]]
    return _Application(function, operands, call.defines, call.line)


class _Builder:
    def __init__(self, items: Items, merges: bool) -> None:
        self.items = items
        self.context = Context(items.place)
        self._merges = merges
        self._depth = 0
        self._open_ranges = infer_bounds(items)
        self._cut_short: list[str] = []

    def model(self) -> Model:
        items, context = self.items, self.context
        context.line = items.solve_line
        advice = read_advice(items)
        shown = [cell for output in items.outputs for cell in output.cells]
        for cell in (*shown, *(slot for phase in advice.phases for slot in phase.slots)):
            if isinstance(cell, Slot):
                cell.is_kept = True
        self._post_calls()

        context.line = items.solve_line
        declarations = tuple(map(self._declaration, items.outputs))
        phases = [SearchPhase(tuple(map(self._variable, p.slots)), *p[1:]) for p in advice.phases]
        objective = None
        if items.objective is not None:
            goal = build.total([self._coerce("i", items.objective)])
            objective = Objective(goal, items.goal == "maximize", items.place(items.solve_line))
        for slot in items.slots:
            if slot.kind is Kind.INT and slot.domain is not None and not slot.domain:
                context.require(FALSE)

        printed = {variable for declared in declarations for variable in declared.variables}
        searched = dict.fromkeys(v for phase in phases for v in phase.variables if v not in printed)
        return Model(
            declarations,
            tuple(context.constraints),
            tuple(phases),
            objective,
            unprinted=tuple(searched),
            hidden=tuple(v for v in context.hidden if v not in printed and v not in searched),
            restarts=advice.restarts,
            warnings=tuple(advice.warnings),
            caveat=self._caveat(),
        )

    def _caveat(self) -> str:
        if not self._cut_short:
            return ""
        more = f" and {len(self._cut_short) - 1:,} more" if len(self._cut_short) > 1 else ""
        return (
            f"warning: this result holds only for {self._cut_short[0]}{more} within"
            f" -{UNBOUNDED_LIMIT}..{UNBOUNDED_LIMIT}; give unbounded integers a domain"
        )

    def _post_calls(self) -> None:
        context = self.context
        applications = []
        for call in self.items.calls:
            context.line = call.line
            applications.append(found := _as_function(call))
            slot = found.result if found else None
            if found and type(slot) is Slot and slot.kind is _KINDS[found.function.kind]:
                slot.definition = slot.definition or found
        for call, found in zip(self.items.calls, applications, strict=True):
            context.line = call.line
            if not found:
                context.require(self._relation(call))
                continue
            function, operands, result, _ = found
            if type(result) is Slot and result.definition is found:
                if result.expr is None:
                    self._resolve(result)
                if result.is_open:
                    continue  # building the slot has posted it, or made it needless
            value = self._apply(function.signature, function.apply, operands)
            context.require(_equal(self._coerce(function.kind, result), value))

    def _relation(self, call: Call) -> Expr:
        name, arguments = call.name, call.arguments
        condition = None
        if name.endswith("_imp") and name[:-4] in RELATIONS and arguments:
            name, condition, arguments = name[:-4], self._coerce("b", arguments[-1]), arguments[:-1]
        builtin = RELATIONS.get(name) or GLOBALS.get(name)
        if builtin is None and "float" in name:
            raise float_refusal()
        if builtin is None and name not in FUNCTIONS:
            remedy = "Flatten the model for setc: minizinc --solver setc MODEL."
            raise InputError(f"setc has no constraint {quoted(name)}", remedy)
        if builtin is None or len(arguments) != len(builtin.signature):
            raise InputError(f"{name} does not take {len(call.arguments)} arguments")
        formula = self._apply(*builtin, arguments)
        return formula if condition is None else build.implies(condition, formula)

    def _apply(self, signature: str, apply: Any, operands: list[Raw]) -> Expr:
        result: Expr = apply(self.context, *map(self._coerce, signature, operands))
        return result

    def _coerce(self, letter: str, value: Raw) -> Any:
        kind = type(value)
        if kind is Slot:
            if value.kind is _KINDS.get(letter):
                return value.expr or self._resolve(value)
        elif kind is list:
            if letter.isupper():
                return [self._coerce(letter.lower(), cell) for cell in value]
        elif kind is int and letter in "ic":
            return constant(value) if letter == "i" else value
        elif kind is bool and letter in "bc":
            return constant(value) if letter == "b" else int(value)
        elif kind in (range, frozenset) and letter in "sr":
            return value if letter == "r" and kind is range else constant(_listed(value))
        wanted = _NOUNS.get(letter) or f"an array, each item {_NOUNS[letter.lower()]}"
        raise InputError(f"expected {wanted} here")

    def _resolve(self, slot: Slot) -> Expr:
        """The expression of a slot, whose definition is posted on the way if it is a variable."""
        if not slot.definition or slot.is_open or self._depth > _DEEPEST_DEFINITIONS:
            slot.expr = self._new_variable(slot, None)
            return slot.expr

        context, outer = self.context, self.context.line
        function, operands, _, context.line = slot.definition
        slot.is_open, self._depth = True, self._depth + 1
        value = self._apply(function.signature, function.apply, operands)
        self._depth -= 1
        if (
            slot.expr is None
            and function.inlines
            and self._merges
            and not slot.is_kept
            and value.kind is slot.kind
        ):
            widths = (len(each) for each in operands if type(each) is list)
            slot.expr = context.shallow(value, sum(widths) if len(value.args) > 2 else 0)
            if slot.domain is not None:
                domain = _listed(slot.domain) if slot.kind is Kind.SET else slot.domain
                context.require(build.has_type(slot.expr, domain))
        else:
            slot.expr = slot.expr or self._new_variable(slot, value)
            context.require(_equal(slot.expr, value))
        context.line = outer
        return slot.expr

    def _new_variable(self, slot: Slot, value: Expr | None) -> Variable:
        domain = slot.domain
        if slot.kind is Kind.BOOL:
            return self.context.new(bool_variable(slot.name))
        if domain is None and value is not None:
            domain = value.universe if slot.kind is Kind.SET else range(value.low, value.high + 1)
        if slot.kind is Kind.SET:
            if domain is None:
                raise InputError(
                    f"the set {quoted(slot.name)} has no universe", "Give it a finite one."
                )
            return self.context.new(set_variable(slot.name, _listed(domain)))
        if domain is None:
            domain = self._open_ranges[slot]
            self._cut_short.append(slot.name)
        if not domain:
            self.context.require(FALSE)
        return self.context.new(int_variable(slot.name, domain or range(1)))

    def _variable(self, cell: Raw, letter: str = "") -> Variable:
        expr = self._coerce(letter or cell.kind.name[0].lower(), cell)
        return expr if isinstance(expr, Variable) else self.context.named(expr)

    def _declaration(self, output: Output) -> Declaration:
        ranges = output.indices if isinstance(output.indices, list) else [None]
        if not all(isinstance(r, range) for r in ranges) or prod(map(len, output.indices)) != len(
            output.cells
        ):
            raise InputError(f"the output ranges of {quoted(output.name)} do not fit its items")
        letter = output.kind.name[0].lower()
        variables = tuple(self._variable(cell, letter) for cell in output.cells)
        return Declaration(output.name, output.kind, tuple(map(tuple, output.indices)), variables)


def _equal(result: Expr, value: Expr) -> Expr:
    """An element of an empty array has no value, of any kind."""
    return (
        build.equal(result, value)
        if (result.kind is Kind.SET) == (value.kind is Kind.SET)
        else FALSE
    )
