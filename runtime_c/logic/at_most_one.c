/* At most one of some literals is true: their binary clauses, in linear space. */
#include "logic/kernels.h"
#include "logic/literals.h"

static bool exclude_others(Solver *solver, Propagator *propagator, uint32_t chosen) {
    const Literal *const literals = propagator->state;
    const Reason reason = by_literal(literals[chosen]);
    for (uint32_t i = 0; i < propagator->arguments[0]; i++)
        if (i != chosen && !imply(solver, literals[i] ^ 1, reason))
            return false;
    return true;
}

static void attach_at_most_one(Solver *solver, Propagator *propagator) {
    const uint32_t count = propagator->arguments[0];
    Literal *const literals = propagator->state = allocate(&solver->pool, count, sizeof(Literal));
    for (uint32_t i = 0; i < count; i++) {
        literals[i] = from_table(solver->logic, propagator->arguments[1 + i]);
        listen_to_literal(solver, literals[i], (Listener){exclude_others, propagator->id, i});
    }
}

const Kernel at_most_one_kernel = {.attach = attach_at_most_one};
