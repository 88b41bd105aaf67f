/* Two-way depth-first search. The second branch of a decision is made at its parent's level, so
 * the stack holds only the decisions that still have one. */
#include "core/branch.h"
#include "core/run.h"
#include "core/store.h"

typedef struct {
    Decision decision;
    Cursor cursor;
} Choice;

static void assign_bit(Solver *solver, Address address, bool value) {
    const Bits bit = bit_at(address);
    narrow(solver, address / 64, value ? bit : 0, value ? 0 : bit, NONE);
    solver->statistics.nodes++;
}

Outcome search_depth_first(Solver *solver, const Options *options) {
    STACK(Choice) choices = {0};
    Cursor cursor = {0, 0};
    solver->statistics.nodes++;
    while (!must_stop()) {
        Decision decision;
        if (!propagate(solver)) {
            solver->statistics.failures++;
        } else if (choose_decision(solver, &cursor, &decision)) {
            PUSH(&solver->pool, choices, (Choice){decision, cursor});
            open_level(solver);
            assign_bit(solver, decision.address, decision.value);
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
        assign_bit(solver, last.decision.address, !last.decision.value);
    }
    return OUTCOME_STOPPED;
}
