"""Expressions with Python's operators. They hold the spec language's values and use its operators,
so that both have one meaning and one set of errors."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NoReturn, TypeAlias

from setc.errors import InputError
from setc.model import build
from setc.model.expr import Expr
from setc.model.nodes import check_integer
from setc.model.notation import notation
from setc.spec.budget import grounding_budget
from setc.spec.coerce import as_formula, as_integer, as_list, set_of
from setc.spec.indexing import index
from setc.spec.operators import BINARY
from setc.spec.values import Datum, Texts, is_list, is_set, lowered

Operand: TypeAlias = "Expression | int | str | Iterable[Operand]"


def _gathered(value: object, owners: set[Texts]) -> object:
    """`value` with its iterators run out, noting which models its expressions are of."""
    if isinstance(value, Expression):
        owners.update([value.texts] if value.texts else [])
        return value
    if isinstance(value, int | str | range):
        return value
    if isinstance(value, Iterable) and not isinstance(value, Mapping | bytes):
        items = [_gathered(item, owners) for item in value]
        return _Elements(items) if isinstance(value, set | frozenset) else items
    if hasattr(value, "__index__"):
        return value.__index__()
    raise InputError(
        f"a {type(value).__name__} cannot be used in a model",
        "Use expressions, integers, strings, and sets, ranges or lists of those.",
    )


class _Elements(list[object]):
    """The items of a Python set."""


def _as_datum(value: object, texts: Texts) -> Datum:
    if isinstance(value, Expression):
        return value.datum
    if isinstance(value, str):
        return texts.element(value)
    if isinstance(value, int):
        return check_integer(value)
    if isinstance(value, range) and value.step == 1:
        return range(check_integer(value.start), check_integer(value.stop - 1) + 1)
    assert isinstance(value, list | range)
    if isinstance(value, _Elements):
        # Python's order of a set of strings differs from run to run.
        return set_of([_as_datum(item, texts) for item in sorted(value, key=str)])
    return tuple(_as_datum(item, texts) for item in value)


def apply(
    function: Callable[..., Datum], *operands: object, texts: Texts | None = None
) -> "Expression":
    """Call a function on the language's values. `texts` stands for the model that is meant."""
    owners = {texts} if texts else set()
    gathered = [_gathered(operand, owners) for operand in operands]
    if len(owners) > 1:
        raise InputError("these expressions belong to different models", "Use one Model for all.")
    owner = next(iter(owners), None)
    with grounding_budget():
        strings = owner or Texts()
        result = function(*(_as_datum(operand, strings) for operand in gathered))
        return Expression(lowered(result) if isinstance(result, Expr) else result, owner)


def _binary(
    symbol: str, is_reflected: bool = False
) -> Callable[["Expression", Operand], "Expression"]:
    def operate(self: "Expression", other: Operand) -> "Expression":
        return apply(BINARY[symbol], *((other, self) if is_reflected else (self, other)))

    return operate


def _logical(
    symbol: str, on_formulas: Callable[[list[Expr]], Expr]
) -> Callable[["Expression", Operand], "Expression"]:
    def either(a: Datum, b: Datum) -> Datum:
        return BINARY[symbol](a, b) if is_set(a) else on_formulas([as_formula(a), as_formula(b)])

    return lambda self, other: apply(either, self, other)


class Expression:
    """A formula, an integer, a set or an array of variables.

    On formulas, & | ^ ~ are and, or, exclusive or and not. On sets, & | ^ - are as in Python.
    """

    __slots__ = ("datum", "texts")

    def __init__(self, datum: Datum, texts: Texts | None) -> None:
        self.datum = datum
        self.texts = texts

    __add__, __radd__ = _binary("+"), _binary("+", True)
    __sub__, __rsub__ = _binary("-"), _binary("-", True)
    __mul__, __rmul__ = _binary("*"), _binary("*", True)
    __floordiv__, __rfloordiv__ = _binary("//"), _binary("//", True)
    __mod__, __rmod__ = _binary("%"), _binary("%", True)
    __lt__, __le__, __gt__, __ge__ = _binary("<"), _binary("<="), _binary(">"), _binary(">=")
    __and__ = __rand__ = _logical("&", build.conjunction)
    __or__ = __ror__ = _logical("|", build.disjunction)
    __xor__ = __rxor__ = _logical("^", lambda pair: build.unequal(*pair))

    def __eq__(self, other: Operand) -> "Expression":  # type: ignore[override]
        return apply(BINARY["=="], self, other)

    def __ne__(self, other: Operand) -> "Expression":  # type: ignore[override]
        return apply(BINARY["!="], self, other)

    def __hash__(self) -> int:
        return id(self)

    def __neg__(self) -> "Expression":
        return 0 - self

    def __abs__(self) -> "Expression":
        return apply(lambda a: build.absolute(as_integer(a)), self)

    def __invert__(self) -> "Expression":
        return apply(lambda a: build.negation(as_formula(a)), self)

    def implies(self, other: Operand) -> "Expression":
        return ~self | other

    def iff(self, other: Operand) -> "Expression":
        return apply(BINARY["<->"], self, other)

    def contains(self, item: Operand) -> "Expression":
        return apply(BINARY["in"], item, self)

    def is_in(self, container: Operand) -> "Expression":
        return apply(BINARY["in"], self, container)

    def __getitem__(self, key: Operand) -> "Expression":
        """An array takes the labels that it was declared with, or integer expressions."""

        def pick(array: Datum, *keys: Datum) -> Datum:
            for each in keys:
                array = index(array, each, self.texts or Texts())
            return array

        return apply(pick, self, *(key if isinstance(key, tuple) else [key]))

    def __iter__(self) -> Iterator["Expression"]:
        """The items of an array, in index order."""
        if not is_list(self.datum):
            raise InputError(
                "only an array can be iterated over",
                "Loop over the set's universe, and use s.contains(element).",
            )
        return iter([Expression(item, self.texts) for item in apply(as_list, self).datum])

    def __contains__(self, item: object) -> NoReturn:
        raise InputError(
            "Python's 'in' cannot give a formula", "Write s.contains(e), or x.is_in(s)."
        )

    def __bool__(self) -> NoReturn:
        raise InputError(
            "an expression has no truth value before the model is solved",
            "Pass it to model.add(...). Write a & b, a | b and ~a for 'and', 'or' and 'not',"
            " (1 <= x) & (x <= 3) for a chain, and setc.all_of, any_of, minimum and maximum for"
            " Python's all, any, min and max.",
        )

    def __repr__(self) -> str:
        is_node = isinstance(self.datum, Expr)
        return notation(self.datum) if is_node else (self.texts or Texts()).show(self.datum)
