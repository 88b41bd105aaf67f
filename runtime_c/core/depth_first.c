/* Two-way depth-first search. The second branch of a decision is made at its parent's level, so
 * the stack holds only the decisions that still have one. */
#include "core/branch.h"
#include "core/run.h"
#include "integers/bounds.h"

typedef struct {
    Literal decision;
    Cursor cursor;
} Choice;

Outcome search_depth_first(Solver *solver, const Options *options) {
    STACK(Choice) choices = {0};
    Cursor cursor = {0, 0};
    while (!must_stop()) {
        Literal decision;
        if (!demand_improvement(solver) || !propagate(solver)) {
            solver->statistics.failures++;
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
