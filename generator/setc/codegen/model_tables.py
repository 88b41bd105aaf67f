"""The tables that describe the variables: where they live, how to branch on and print them."""

from dataclasses import dataclass

from setc.model.expr import Expr, Kind
from setc.model.model import Declaration, SearchPhase
from setc.shapes.plan import Plan


@dataclass(frozen=True)
class DeclarationRow:
    declaration: Declaration
    first_variable: int
    dimensions: list[int]


@dataclass(frozen=True)
class PhaseRow:
    variables: list[int]
    first_fail: bool
    from_top: bool
    in_first: bool


class ModelTables:
    def __init__(self, plan: Plan) -> None:
        model, layout = plan.model, plan.layout
        self.frames: dict[tuple[int, ...], int] = {}
        self._numbers: dict[Expr, int] = {v: n for n, v in enumerate(model.variables)}
        self.initial = [n for word in zip(layout.ins, layout.outs, strict=True) for n in word]

        frames = {layout.frame(variable) for variable in self._numbers}
        ordered = sorted(frames, key=lambda frame: frame.elements if frame else [])
        rows = {frame: self._frame(tuple(frame.elements) if frame else (1,)) for frame in ordered}
        self.variables = [
            n for v in self._numbers for n in (layout.words(v).start, rows[layout.frame(v)])
        ]

        self.declarations = []
        first = 0
        for declared in model.declarations:
            dimensions = [self._frame(index) for index in declared.indices]
            self.declarations.append(DeclarationRow(declared, first, dimensions))
            first += len(declared.variables)

        advised = {variable for phase in model.search for variable in phase.variables}
        rest = tuple(variable for variable in model.variables if variable not in advised)
        phases = [*model.search, SearchPhase(rest, "input_order", "min_in")]
        self.phases = [self._phase(phase) for phase in phases if phase.variables]

    def _frame(self, elements: tuple[int, ...]) -> int:
        return self.frames.setdefault(elements, len(self.frames))

    def _phase(self, phase: SearchPhase) -> PhaseRow:
        return PhaseRow(
            [self._numbers[variable] for variable in phase.variables],
            first_fail=phase.variable_choice == "first_fail",
            from_top=phase.value_choice.startswith("max"),
            in_first=phase.value_choice in ("min_in", "max_in", "max"),
        )


def is_contiguous(elements: tuple[int, ...]) -> bool:
    return not elements or elements == tuple(range(elements[0], elements[0] + len(elements)))


KIND_NAMES = {Kind.BOOL: "KIND_BOOL", Kind.SET: "KIND_SET"}
