/* Choosing the next decision from the spec's search advice. */
#ifndef SETC_BRANCH_H
#define SETC_BRANCH_H

#include "core/solver.h"

/* Everything before this point is decided. After the phases come the hidden Booleans, and then the
 * hidden integers. */
typedef struct {
    uint32_t phase, index;
} Cursor;

/* NONE if everything is decided. */
Literal choose_decision(Solver *solver, Cursor *cursor);

/* Make a literal true for no reason, at the current level. */
void decide(Solver *solver, Literal literal);

ALWAYS_INLINE bool is_past_declared(const Solver *solver, Cursor cursor) {
    return cursor.phase >= solver->model->phase_count;
}

#endif
