"""Single constraints on variables of their own, and what brute force deduces from each."""

from dataclasses import dataclass
from itertools import product

from oracle.formulas import Formulas, Term, apply
from oracle.specs import declarations


@dataclass(frozen=True)
class Case:
    """A bit is a set's name and an element, or a Boolean's name and None."""

    sets: dict
    booleans: list
    formula: Term
    solution: dict  # by bit

    @property
    def text(self):
        lines = [*declarations(self.sets, self.booleans), f"constraint {self.formula.text}"]
        return "\n".join(lines) + "\n"

    def holds(self, bits):
        values = {n: frozenset(e for e in u if bits[n, e]) for n, u in self.sets.items()}
        return self.formula.value(values | {name: bits[name, None] for name in self.booleans})

    def completions(self, decided):
        free = [bit for bit in self.solution if bit not in decided]
        for values in product((False, True), repeat=len(free)):
            if self.holds(bits := decided | dict(zip(free, values, strict=True))):
                yield bits

    def deductions(self, decided):
        """The state of each bit as 0, 1 or ?, or "failed"."""
        solutions = list(self.completions(decided))
        seen = [{solution[bit] for solution in solutions} for bit in self.solution]
        states = ("?" if len(values) > 1 else str(int(True in values)) for values in seen)
        return "".join(states) if solutions else "failed"


def random_case(rng, tag, size) -> Case:
    """`size` is that of the universes, of which one in four is unlike the others."""
    is_symmetric = rng.random() < 0.4
    sets = {}
    for name in "abc"[: rng.randint(1, 2 if is_symmetric else 3)]:
        is_odd = rng.random() < 0.25
        universe = rng.sample(range(-2, 3 * size), rng.randint(1, size)) if is_odd else range(size)
        sets[name + tag] = sorted(universe)
    booleans = [] if is_symmetric else [name + tag for name in "pq"[: rng.randint(0, 2)]]
    formulas = Formulas(rng, sets, booleans)
    formula = formulas.symmetric() if is_symmetric else formulas.formula(1 if size > 20 else 2)

    for attempt in range(20):
        density = rng.choice((0.5, 2 / size, 3 / size))
        bits = {(n, e): rng.random() < density for n, u in sets.items() for e in u}
        bits |= {(name, None): rng.random() < 0.5 for name in booleans}
        case = Case(sets, booleans, formula, bits)
        if case.holds(bits):
            return case
        if attempt == 18:
            formula = apply("(not {})", lambda held: not held, formula)
    return random_case(rng, tag, size)


def random_descent(rng, case, free_bits=7):
    """Decisions, a few at a time. The first step leaves few bits open, around a solution."""
    ones = [bit for bit, value in case.solution.items() if value]
    free = rng.sample(ones, min(len(ones), rng.randint(0, 4)))
    free += [(name, e) for _, e in free[:2] for name, u in case.sets.items() if e in u]
    free += rng.sample(list(case.solution), min(len(case.solution), free_bits))
    free = list(dict.fromkeys(free))[:free_bits]
    steps = [{bit: value for bit, value in case.solution.items() if bit not in free}]
    rng.shuffle(free)
    while free:
        count = rng.choice((1, 1, 2))
        steps.append({bit: rng.random() < 0.5 for bit in free[:count]})
        free = free[count:]
    return steps
