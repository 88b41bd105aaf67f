"""Random whole specs, small enough to solve by trying everything."""

from dataclasses import dataclass
from itertools import product

from oracle.formulas import Formulas, Term, set_text, subsets

SET_CHOICES = ["min_in", "max_in", "min_out", "max_out"]
INTEGER_CHOICES = ["min", "max", "split"]


@dataclass(frozen=True)
class RandomSpec:
    text: str
    solutions: list[dict]


def declarations(sets, booleans=(), integers=None):
    return [
        *(f"var {name}: set of {set_text(universe)}" for name, universe in sets.items()),
        *(f"var {name}: bool" for name in booleans),
        *(f"var {name}: int in {set_text(values)}" for name, values in (integers or {}).items()),
    ]


def as_json(values):
    return {name: sorted(v) if isinstance(v, frozenset) else v for name, v in values.items()}


def random_spec(rng) -> RandomSpec:
    """Constraints are kept only while some solution is left, but for one spec in ten."""
    shared = sorted(rng.sample(range(-1, 6), 3))
    sets = {
        name: shared if rng.random() < 0.7 else rng.sample(range(-1, 6), rng.randint(1, 3))
        for name in "abc"
    }
    booleans = ["p", "q"][: rng.randint(0, 2)]
    lines = declarations(sets, booleans)
    ranges = {**{n: subsets(u) for n, u in sets.items()}, **dict.fromkeys(booleans, (False, True))}
    alive = [dict(zip(ranges, values, strict=True)) for values in product(*ranges.values())]

    formulas = Formulas(rng, sets, booleans)
    may_fail = rng.random() < 0.1
    for _ in range(rng.randint(3, 7)):
        formula: Term = formulas.formula(rng.randint(0, 3))
        kept = [values for values in alive if formula.value(values)]
        if may_fail or len(kept) > len(alive) // 8:
            alive = kept
            lines.append(f"constraint {formula.text}")

    for name in rng.sample(sorted(sets), rng.randint(0, 2)):
        order = rng.choice(["input_order", "first_fail"])
        lines.append(f"search {name}: {order}, {rng.choice(SET_CHOICES)}")
    return RandomSpec("\n".join(lines) + "\n", [as_json(values) for values in alive])
