"""Random whole specs, small enough to solve by trying everything."""

from dataclasses import dataclass
from itertools import product

from oracle.formulas import Formulas, apply, atom, set_text, subsets

SET_CHOICES = ["min_in", "max_in", "min_out", "max_out"]
INTEGER_CHOICES = ["min", "max", "split"]


@dataclass(frozen=True)
class RandomSpec:
    text: str
    solutions: list[dict]
    objectives: list[int] | None = None  # of each solution
    optimum: int | None = None


def declarations(sets, booleans=(), integers=None):
    return [
        *(f"var {name}: set of {set_text(universe)}" for name, universe in sets.items()),
        *(f"var {name}: bool" for name in booleans),
        *(f"var {name}: int in {set_text(values)}" for name, values in (integers or {}).items()),
    ]


def as_json(values):
    return {name: sorted(v) if isinstance(v, frozenset) else v for name, v in values.items()}


def random_variables(rng, with_integers):
    shared = sorted(rng.sample(range(-1, 6), 3))
    sets = {
        name: shared if rng.random() < 0.7 else rng.sample(range(-1, 6), rng.randint(1, 3))
        for name in "abc"[: rng.randint(0, 1) if with_integers else 3]
    }
    integers = {}
    for name in "xyz" * with_integers:
        low = rng.randint(-4, 1)
        dense = range(low, low + rng.choice((1, 3, 5, 7, 7)))
        integers[name] = dense if rng.random() < 0.7 else rng.sample(range(-5, 9), 4)
    return sets, ["p", "q"][: rng.randint(0, 2 - len(sets) * with_integers)], integers


def assignments(sets, booleans, integers):
    ranges = {name: subsets(universe) for name, universe in sets.items()}
    ranges |= dict.fromkeys(booleans, (False, True)) | integers
    return [dict(zip(ranges, values, strict=True)) for values in product(*ranges.values())]


def random_spec(rng, with_integers=False, with_objective=False) -> RandomSpec:
    """Constraints are kept only while some solution is left, but for one spec in ten."""
    sets, booleans, integers = random_variables(rng, with_integers)
    lines = declarations(sets, booleans, integers)
    alive = assignments(sets, booleans, integers)

    formulas = Formulas(rng, sets, booleans, integers)
    may_fail = rng.random() < 0.1
    for _ in range(rng.randint(3, 7)):
        formula = formulas.formula(rng.randint(0, 3))
        kept = [values for values in alive if formula.value(values)]
        if may_fail or len(kept) > len(alive) // 8:
            alive = kept
            lines.append(f"constraint {formula.text}")

    for name in rng.sample([*sets, *integers], rng.randint(0, 2)):
        order = rng.choice(["input_order", "first_fail"])
        choice = rng.choice(SET_CHOICES if name in sets else INTEGER_CHOICES)
        lines.append(f"search {name}: {order}, {choice}")
    if not with_objective:
        return RandomSpec("\n".join(lines) + "\n", [as_json(values) for values in alive])

    goal = apply("{} + 3 * {}", lambda a, b: a + 3 * b, formulas.integer(2), formulas.integer(1))
    is_defined = atom("{}", lambda _: True, goal)
    alive = [values for values in alive if is_defined.value(values)]
    objectives = [goal.value(values) for values in alive]
    best = rng.choice((min, max))
    lines.append(f"{best.__name__}imize {goal.text}")
    solutions = [as_json(values) for values in alive]
    return RandomSpec(
        "\n".join(lines) + "\n", solutions, objectives, best(objectives, default=None)
    )
