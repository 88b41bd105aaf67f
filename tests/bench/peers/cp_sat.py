"""Runs CP-SAT with one worker, or with as many as --threads says."""

from ortools.sat.python import cp_model

from bench.peers.cp_sat_models import MODELS, WANTS_FULL_RELAXATION
from bench.peers.protocol import print_records, read_task


def main() -> None:
    task = read_task()
    model = cp_model.CpModel()
    read_answer = MODELS[task.family](model, task.parameters)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = int(task.options[1]) if task.options else 1
    if task.family in WANTS_FULL_RELAXATION:
        solver.parameters.linearization_level = 2
        solver.parameters.subsolvers.append("max_lp")  # with several workers, these set the level
    solver.parameters.max_time_in_seconds = task.time_limit
    status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        raise SystemExit(model.validate())
    solved = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    print_records(
        read_answer(solver.value) if solved else None,
        exhausted=status in (cp_model.OPTIMAL, cp_model.INFEASIBLE),
        seconds=solver.wall_time,
        failures=solver.num_conflicts,
        objective=round(solver.objective_value) if solved and model.has_objective() else None,
    )


if __name__ == "__main__":
    main()
