/* Two-way depth-first search. The second branch of a decision is made at its parent's level, so
 * the stack holds only the decisions that still have one. */
#include "core/branch.h"
#include "core/run.h"
#include "integers/bounds.h"

typedef struct {
    Literal decision;
    Cursor cursor;
} Choice;

/* Follow the store's suggestion, and then the spec's advice without backtracking. True if that
 * ends in a solution, which the store then holds one level down. */
static bool reaches_solution(Solver *solver, Cursor cursor) {
    uint32_t count;
    const Literal *const suggested = solver->suggest(solver, &count);
    bool consistent = true;
    open_level(solver);
    for (uint32_t i = 0; consistent && i < count; i++)
        consistent = imply(solver, suggested[i], (Reason){0, BY_DECISION});
    while (consistent && (consistent = propagate_constraints(solver))) {
        const Literal decision = choose_decision(solver, &cursor);
        if (decision == NONE)
            return true;
        assign(solver, decision, (Reason){0, BY_DECISION});
    }
    backtrack(solver, solver->levels.size - 1);
    return false;
}

Outcome search_depth_first(Solver *solver, const Options *options) {
    STACK(Choice) choices = {0};
    Cursor cursor = {0, 0};
    while (!must_stop()) {
        Literal decision;
        if (!demand_improvement(solver) || !propagate(solver)) {
            solver->statistics.failures++;
        } else if (solver->suggest && reaches_solution(solver, cursor)) {
            const bool wants_more = accept_solution(solver, options);
            backtrack(solver, choices.size);
            if (!wants_more)
                return OUTCOME_ENOUGH;
            continue;
        } else if ((decision = choose_decision(solver, &cursor)) != NONE) {
            PUSH(&solver->pool, choices, (Choice){decision, cursor});
            open_level(solver);
            decide(solver, decision);
            tidy_order_literals(solver);
            continue;
        } else {
            if (!accept_solution(solver, options))
                return OUTCOME_ENOUGH;
            /* Other values of the hidden variables would give the same solution again. */
            while (choices.size && is_past_declared(solver, choices.items[choices.size - 1].cursor))
                choices.size--;
        }
        if (!choices.size)
            return OUTCOME_EXHAUSTED;
        const Choice last = choices.items[--choices.size];
        backtrack(solver, choices.size);
        cursor = last.cursor;
        decide(solver, last.decision ^ 1);
    }
    return OUTCOME_STOPPED;
}
