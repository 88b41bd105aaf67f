/* Choosing the next decision from the spec's search advice. */
#ifndef SETC_BRANCH_H
#define SETC_BRANCH_H

#include "core/solver.h"

typedef struct {
    Address address;
    bool value;
} Decision;

/* Everything before this point in the phases, and then in the words, is decided. */
typedef struct {
    uint32_t phase, index;
} Cursor;

/* False if every bit is decided. Bits of variables that the spec does not declare come last. */
bool choose_decision(const Solver *solver, Cursor *cursor, Decision *decision);

ALWAYS_INLINE bool is_past_declared(const Solver *solver, Cursor cursor) {
    return cursor.phase == solver->model->phase_count;
}

#endif
