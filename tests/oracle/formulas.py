"""Random expressions, each as spec text and as a function of the variables' values."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, product

COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
SET_OPERATORS = {"|": operator.or_, "&": operator.and_, "^": operator.xor, "-": operator.sub}
ARITHMETIC = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "//": operator.floordiv,
    "%": operator.mod,
}
CONNECTIVES = {
    "and": lambda a, b: a and b,
    "or": lambda a, b: a or b,
    "->": lambda a, b: not a or b,
    "<->": lambda a, b: a == b,
}
UNDEFINED = (ValueError, ZeroDivisionError, KeyError)


def bits(a, b):
    """The characteristic vectors of two sets, over the elements of either."""
    elements = sorted(a | b)
    return [e in a for e in elements], [e in b for e in elements]


SET_RELATIONS = {
    "({} == {})": operator.eq,
    "({} != {})": operator.ne,
    "subset({}, {})": operator.le,
    "lex_less({}, {})": lambda a, b: sorted(a) < sorted(b),
    "lex_leq({}, {})": lambda a, b: sorted(a) <= sorted(b),
    "bits_less({}, {})": lambda a, b: operator.lt(*bits(a, b)),
    "bits_leq({}, {})": lambda a, b: operator.le(*bits(a, b)),
}


@dataclass(frozen=True)
class Term:
    text: str
    value: Callable


def apply(pattern, function, *terms):
    return Term(
        pattern.format(*(term.text for term in terms)),
        lambda values: function(*(term.value(values) for term in terms)),
    )


def atom(pattern, function, *terms):
    """A comparison, which is false where an operand is undefined."""
    partial = apply(pattern, function, *terms)

    def value(values):
        try:
            return bool(partial.value(values))
        except UNDEFINED:
            return False

    return Term(partial.text, value)


def variable(name):
    return Term(name, lambda values: values[name])


def set_text(elements):
    return "{" + ", ".join(map(str, sorted(elements))) + "}"


def number(value):
    return Term(f"({value})" if value < 0 else str(value), lambda _: value)


def subsets(elements):
    return [
        frozenset(e for e, chosen in zip(elements, choice, strict=True) if chosen)
        for choice in product((False, True), repeat=len(elements))
    ]


def pairwise_disjoint(*sets):
    return not any(a & b for a, b in combinations(sets, 2))


def slots(count):
    return ", ".join(["{}"] * count)


class Formulas:
    """`sets` and `integers` map names to what the variables range over."""

    def __init__(self, rng, sets, booleans=(), integers=None):
        self.rng = rng
        self.sets = dict(sets)
        self.booleans = list(booleans)
        self.integers = dict(integers or {})
        self.elements = sorted({e for universe in sets.values() for e in universe}) or [1]

    def pick(self, weighted, depth):
        makers = [maker for maker, weight in weighted for _ in range(weight)]
        return self.rng.choice(makers)(depth)

    def set_variable(self, _=0):
        return variable(self.rng.choice(sorted(self.sets)))

    def set_constant(self, _=0):
        chosen = frozenset(e for e in self.elements if self.rng.random() < 0.5)
        return Term(set_text(chosen), lambda _: chosen)

    def set_operation(self, depth):
        symbol = self.rng.choice(list(SET_OPERATORS))
        operands = self.set(depth - 1), self.set(depth - 1)
        return apply(f"({{}} {symbol} {{}})", SET_OPERATORS[symbol], *operands)

    def indexed(self, items, depth):
        index = variable(self.rng.choice(sorted(self.integers)))
        choices = [items(depth - 1) for _ in range(self.rng.randint(1, 3))]
        text = f"[{', '.join(choice.text for choice in choices)}][{index.text}]"
        return Term(text, lambda v: dict(enumerate(choices, 1))[index.value(v)].value(v))

    def set_of_integers(self, depth):
        ends = [variable(self.rng.choice(sorted(self.integers))) for _ in range(2)]
        if self.rng.random() < 0.3:
            return self.indexed(self.set, depth)
        if self.rng.random() < 0.5:
            return apply("{{{}, {}}}", lambda *items: frozenset(items), *ends)
        return apply("({}..{})", lambda a, b: frozenset(range(a, b + 1)), *ends)

    def set(self, depth):
        deeper = depth > 0
        makers = [
            (self.set_variable, 8 * bool(self.sets)),
            (self.set_constant, 1),
            (self.set_operation, 6 * deeper),
            (self.set_of_integers, deeper * bool(self.integers)),
        ]
        return self.pick(makers, depth)

    def small_number(self, _=0):
        return number(self.rng.randint(-1, 4))

    def cardinality(self, depth):
        return apply("card({})", len, self.set(depth))

    def extreme(self, depth):
        function = self.rng.choice((min, max))
        operand = self.set_variable()
        if self.rng.random() < 0.3:
            operand = apply("({} | {})", operator.or_, operand, self.set(depth - 1))
        return apply(function.__name__ + "({})", function, operand)

    def arithmetic(self, depth):
        symbol = self.rng.choice(["+", "+", "-", "-", *ARITHMETIC])
        operands = self.integer(depth - 1), self.integer(depth - 1)
        if symbol in ("//", "%"):
            divisor = number(self.rng.choice((-3, -2, 2, 3)))
            names = sorted(self.integers)
            if names and self.rng.random() < 0.6:
                divisor = variable(self.rng.choice(names))
            operands = operands[0], divisor
        return apply(f"({{}} {symbol} {{}})", ARITHMETIC[symbol], *operands)

    def integer_function(self, depth):
        function = self.rng.choice((min, max, abs))
        operands = [self.integer(depth - 1) for _ in range(1 if function is abs else 2)]
        return apply(f"{function.__name__}({slots(len(operands))})", function, *operands)

    def count(self, depth):
        formulas = [self.formula(depth - 1) for _ in range(self.rng.randint(1, 3))]
        return apply(f"sum([{slots(len(formulas))}])", lambda *held: sum(held), *formulas)

    def repeats(self, depth):
        def count(*sets):
            pairs = combinations(frozenset().union(*sets), 2)
            return sum(max(0, sum({p, q} <= s for s in sets) - 1) for p, q in pairs)

        sets = [self.set(min(depth, 0)) for _ in range(self.rng.randint(2, 3))]
        return apply(f"repeats([{slots(len(sets))}])", count, *sets)

    def weight(self, _):
        modulus = self.rng.randint(2, 4)
        pattern = f"sum(e % {modulus} - 1 for e in {{}})"
        return apply(pattern, lambda s: sum(e % modulus - 1 for e in s), self.set_variable())

    def integer(self, depth):
        deeper, has_sets, has_integers = depth > 0, bool(self.sets), bool(self.integers)
        makers = [
            (self.small_number, 3),
            (self.cardinality, 6 * has_sets),
            (lambda _: variable(self.rng.choice(sorted(self.integers))), 12 * has_integers),
            (self.extreme, has_sets),
            (self.weight, has_sets),
            (self.repeats, has_sets),
            (self.arithmetic, (3 + 6 * has_integers) * deeper),
            (self.integer_function, (1 + has_integers) * deeper),
            (self.count, deeper),
            (lambda d: self.indexed(self.integer, d), 2 * deeper * has_integers),
        ]
        return self.pick(makers, depth)

    def comparison(self, depth):
        symbol = self.rng.choice(list(COMPARISONS))
        right = self.small_number() if self.rng.random() < 0.5 else self.integer(depth - 1)
        return atom(f"({{}} {symbol} {{}})", COMPARISONS[symbol], self.integer(depth), right)

    def set_relation(self, depth):
        pattern = self.rng.choice(list(SET_RELATIONS))
        return atom(pattern, SET_RELATIONS[pattern], self.set(depth), self.set(depth))

    def membership(self, depth):
        item = number(self.rng.choice(self.elements))
        if self.rng.random() < (0.6 if self.integers else 0.2):
            item = self.integer(depth - 1)
        if self.rng.random() < 0.3:
            return atom("({} not in {})", lambda e, s: e not in s, item, self.set(depth))
        return atom("({} in {})", lambda e, s: e in s, item, self.set(depth))

    def set_global(self, depth):
        sets = [self.set(depth - 1) for _ in range(self.rng.randint(2, 3))]
        listed, size = slots(len(sets)), self.rng.randint(1, 2)

        def partition(*all_sets):
            *parts, whole = all_sets
            return pairwise_disjoint(*parts) and frozenset().union(*parts) == whole

        def atmost1(*parts):
            apart = all(len(a & b) <= 1 for a, b in combinations(parts, 2))
            return apart and all(len(part) == size for part in parts)

        return self.rng.choice(
            [
                atom(f"disjoint([{listed}])", pairwise_disjoint, *sets),
                atom(f"partition([{listed}], {{}})", partition, *sets, self.set(0)),
                atom(f"alldifferent([{listed}])", lambda *s: len({*s}) == len(s), *sets),
                atom(f"pair_atmost1({{}}, {{}}, {size}, {size})", atmost1, *sets[:2]),
                atom(f"atmost1([{listed}], {size})", atmost1, *sets),
            ]
        )

    def integer_global(self, depth):
        items = [self.integer(depth - 1) for _ in range(self.rng.randint(2, 3))]
        listed = slots(len(items))
        if self.rng.random() < 0.25:
            low, high, exact = self.rng.choices((0, 1, 1, 2), k=3)
            return atom(
                f"global_cardinality([{listed}], [0, 1], [{low}..{high}, {exact}])",
                lambda *x: low <= x.count(0) <= high and x.count(1) == exact,
                *items,
            )
        if self.rng.random() < 0.5:
            return atom(f"alldifferent([{listed}])", lambda *x: len({*x}) == len(x), *items)
        rows = [[self.rng.randint(-1, 3) for _ in items] for _ in range(self.rng.randint(3, 12))]
        return atom(f"table([{listed}], {rows})", lambda *x: list(x) in rows, *items)

    def connective(self, depth):
        if self.rng.random() < 0.15:
            return apply("(not {})", operator.not_, self.formula(depth - 1))
        symbol = self.rng.choice(["and", *CONNECTIVES])
        operands = self.formula(depth - 1), self.formula(depth - 1)
        return apply(f"({{}} {symbol} {{}})", CONNECTIVES[symbol], *operands)

    def existential(self, depth):
        name = f"local{depth}"
        universe = self.rng.sample(self.elements, min(2, len(self.elements)))
        if self.integers and self.rng.random() < 0.5:
            kind, choices = "int in", universe
            inner = Formulas(self.rng, self.sets, self.booleans, {**self.integers, name: universe})
        else:
            kind, choices = "set of", subsets(universe)
            inner = Formulas(self.rng, {**self.sets, name: universe}, self.booleans, self.integers)
        body = inner.formula(depth - 1)
        return Term(
            f"exists({name}: {kind} {set_text(universe)}, {body.text})",
            lambda values: any(body.value({**values, name: choice}) for choice in choices),
        )

    def formula(self, depth):
        deeper, has_sets = depth > 0, bool(self.sets)
        makers = [
            (self.comparison, 6),
            (self.set_relation, 4 * has_sets),
            (self.membership, 2),
            (self.set_global, 2 * has_sets),
            (self.integer_global, 2 * bool(self.integers)),
            (lambda _: variable(self.rng.choice(self.booleans)), 2 * bool(self.booleans)),
            (self.connective, 12 * deeper),
            (self.existential, 2 * deeper),
        ]
        return self.pick(makers, depth)

    def symmetric(self):
        """A formula on cardinalities alone, of the kind that the counting kernel serves."""
        symbol = self.rng.choice(list(COMPARISONS))
        counted = self.set_variable()
        if self.rng.random() < 0.6:
            symbols = self.rng.choice(list(SET_OPERATORS))
            operands = [variable(name) for name in self.rng.choices(sorted(self.sets), k=2)]
            counted = apply(f"({{}} {symbols} {{}})", SET_OPERATORS[symbols], *operands)
        bound = number(self.rng.randint(0, 4))
        held = atom(
            f"(card({{}}) {symbol} {{}})",
            lambda s, k: COMPARISONS[symbol](len(s), k),
            counted,
            bound,
        )
        if self.rng.random() < 0.4:
            return held
        joint = self.rng.choice(["and", "and", "and", "or"])
        return apply(f"({{}} {joint} {{}})", CONNECTIVES[joint], held, self.symmetric())
