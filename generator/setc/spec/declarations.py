"""The statements that give names: param, let, var and predicate.

Each is grounded when its name is first needed, so they may stand in any order.
"""

from collections.abc import Mapping, Sequence
from itertools import product
from math import prod
from typing import cast, get_args

from setc.errors import InputError
from setc.limits import MAX_SET_ELEMENTS, MAX_VARIABLES
from setc.model.expr import Kind, Variable
from setc.model.model import Declaration
from setc.spec.budget import extra_steps, spend
from setc.spec.closures import unary
from setc.spec.coerce import as_known_set, size_of
from setc.spec.expressions import compile_expression, compile_type
from setc.spec.scope import Predicate, Scope
from setc.spec.source import printable
from setc.spec.syntax import Node, listed_items, located
from setc.spec.values import Array, Datum, Texts
from setc.strategy import Domain

DECLARING = ("param", "let", "var", "predicate")


class Declarations:
    """The names of one spec. `given` has the parameters that were set from outside."""

    def __init__(
        self, statements: Sequence[Node], texts: Texts, given: Mapping[str, Datum]
    ) -> None:
        self.texts = texts
        self._statements: dict[str, Node] = {}
        self._values = dict(given)
        self._unfinished: set[str] = set()
        self._variables: dict[str, Declaration] = {}
        self._variable_count = 0
        self._set_element_count = 0
        for statement in statements:
            if statement.kind in DECLARING:
                name = statement.children[0]
                first = self._statements.setdefault(name.text, statement)
                if first is not statement:
                    cause = f"'{name.text}' is already declared on line {first.place.line}"
                    raise InputError(cause, "Rename one of the two.", name.place)

    def names(self) -> list[str]:
        return list(self._statements)

    def is_predicate(self, name: str) -> bool:
        return name in self._statements and self._statements[name].kind == "predicate"

    def variables(self) -> tuple[Declaration, ...]:
        """The variable declarations, in the order of the spec."""
        return tuple(self._variables[name] for name in self._statements if name in self._variables)

    def lookup(self, name: str) -> Datum | None:
        if name in self._statements and name not in self._values:
            if name in self._unfinished:
                raise InputError(f"'{name}' is defined in terms of itself", "Break the cycle.")
            self._unfinished.add(name)
            statement = self._statements[name]
            try:
                self._values[name] = self._define(name, statement)
            except InputError as error:
                raise located(error, statement.children[0].place) from None
        return self._values.get(name)

    def _define(self, name: str, statement: Node) -> Datum:
        parts = statement.children[1:]
        if statement.kind == "var":
            return self._declare_variables(name, statement)
        if statement.kind == "predicate":
            return self._define_predicate(name, listed_items(parts[:-1]), parts[-1])
        if not parts:
            raise InputError(
                f"the parameter '{name}' has no value",
                f"Set it with -D {name}=VALUE or =@FILE, or in a data file, or give it a default.",
            )
        return compile_expression(parts[0], Scope(self))(())

    def _define_predicate(self, name: str, arguments: Sequence[Node], body: Node) -> Predicate:
        names: list[str] = []
        for argument in arguments:
            if argument.kind != "name" or argument.text in names:
                cause = "each argument of a predicate needs a name of its own"
                raise InputError(cause, f"Write predicate {name}(a, b) = ...", argument.place)
            names.append(argument.text)
        predicate = self._values[name] = Predicate(name, tuple(names), extra_steps(body))
        predicate.body = compile_expression(body, Scope(self, predicate.parameters))
        return predicate

    def _declare_variables(self, name: str, statement: Node) -> Datum:
        scope, parts = Scope(self), list(statement.children[1:])
        domain_node = parts.pop() if parts[-1].kind == "domain" else None
        type_node = parts.pop()
        index_sets = [
            unary(as_known_set, compile_expression(node, scope), node.place)(())
            for node in listed_items(tuple(parts))
        ]
        pattern = compile_type(type_node, scope, name)(())
        count = prod(map(size_of, index_sets))
        if pattern is None and count:
            cause = f"'{name}' has no value to take: its domain is empty"
            raise InputError(cause, "Check the parameters.", type_node.children[0].place)
        pattern = pattern or Variable(name, Kind.INT)
        # With an empty dimension there are no variables, but the others are listed all the same.
        self._reserve(prod(size_of(keys) or 1 for keys in index_sets), pattern)

        indices = tuple(tuple(sorted(keys)) for keys in index_sets)
        labels = [[printable(str(self.texts.label(key))) for key in keys] for keys in indices]
        names = (f"{name}[{', '.join(at)}]" for at in product(*labels)) if indices else [name]
        variables = tuple(map(pattern.renamed, names))
        domain = _domain_level(domain_node, pattern) if domain_node else None
        self._variables[name] = Declaration(
            name, pattern.kind, indices, variables, statement.place, domain
        )
        return nested(indices, variables)

    def _reserve(self, count: int, pattern: Variable) -> None:
        self._variable_count += count
        if pattern.kind is Kind.SET:
            self._set_element_count += count * len(pattern.universe)
        if self._variable_count > MAX_VARIABLES:
            cause = f"this makes more than {MAX_VARIABLES:,} variables"
            raise InputError(cause, "Check the parameters, or make the index sets smaller.")
        if self._set_element_count > MAX_SET_ELEMENTS:
            cause = f"the set variables would have more than {MAX_SET_ELEMENTS:,} elements in all"
            raise InputError(cause, "Use fewer sets, or smaller universes.")
        spend(count)


def _domain_level(node: Node, pattern: Variable) -> Domain:
    keyword, level = (child.text for child in node.children)
    if pattern.kind is not Kind.SET:
        raise InputError("only a set variable can choose its domain", "Leave this out.", node.place)
    if keyword != "domain" or level not in get_args(Domain):
        remedy = f"After the type, write ', domain' and one of: {', '.join(get_args(Domain))}."
        raise InputError("this is not a kind of domain", remedy, node.children[0].place)
    return cast(Domain, level)


def nested(indices: Sequence[Sequence[int]], variables: Sequence[Variable]) -> Datum:
    if not indices:
        return variables[0]
    keys, inner = indices[0], indices[1:]
    if not inner:
        return Array(dict(zip(keys, variables, strict=True)))
    size = prod(map(len, inner))
    return Array(
        {key: nested(inner, variables[i * size : (i + 1) * size]) for i, key in enumerate(keys)}
    )
