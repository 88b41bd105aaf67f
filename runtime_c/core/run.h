/* One run of the executable: what was asked for, and how it ended. */
#ifndef SETC_RUN_H
#define SETC_RUN_H

#include "core/solver.h"

#include <stdatomic.h>
#include <stdio.h>

typedef struct {
    uint64_t solution_limit, seed;
    double time_limit; /* negative for none */
    bool count_only, statistics, json;
    bool flatzinc;   /* speak the MiniZinc driver's protocol */
    bool only_final; /* of the improving solutions */
} Options;

typedef enum { OUTCOME_EXHAUSTED, OUTCOME_ENOUGH, OUTCOME_STOPPED } Outcome;

/* Set by the time limit or a signal. */
extern atomic_bool stop_requested;

ALWAYS_INLINE bool must_stop(void) {
    return UNLIKELY(atomic_load_explicit(&stop_requested, memory_order_relaxed));
}

/* Exits on --help and on bad usage. */
Options parse_options(const Model *model, int argc, char **argv);

/* Count the solution that the store holds, and print it. False if no more are wanted. */
bool accept_solution(Solver *solver, const Options *options);

/* The spec's objective, for a value of the side that the search raises. */
ALWAYS_INLINE int64_t objective_value(const Model *model, int64_t raised) {
    return model->minimizes ? -raised : raised;
}

void flush_output(void);
void print_solution(FILE *out, const Solver *solver, const Options *options);
void print_result(const Solver *solver, const Options *options, Outcome outcome, double seconds);

Outcome search_depth_first(Solver *solver, const Options *options);

#endif
