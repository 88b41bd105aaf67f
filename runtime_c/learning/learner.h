/* Conflict-driven search. Each technique has a file: analyze, activity, phases, restart, reduce. */
#ifndef SETC_LEARNER_H
#define SETC_LEARNER_H

#include "core/branch.h"
#include "core/run.h"
#include "logic/clauses.h"

/* The decision that opened a level. */
typedef struct {
    Literal decision;
    Cursor cursor;
    bool is_last; /* its other branch has been searched */
} Step;

typedef struct {
    double *scores; /* by variable */
    uint32_t *heap, *places;
    uint32_t size;
    uint32_t limit; /* variables from here on are left to the spec's order */
    double increment;
} Activity;

/* How decisions are made for a while. */
typedef enum { MODE_ADVICE, MODE_FOCUSED, MODE_STABLE } Mode;

/* What is kept for each variable. A phase is the sign bit of the literal to try. */
typedef struct {
    uint8_t saved, target, mark;
} Traits;

typedef struct {
    Solver *solver;
    Logic *logic;
    uint32_t known; /* the variables that the arrays below cover */
    Traits *traits;
    Activity activity;

    STACK(Step) steps;
    Cursor cursor;
    /* Up to this level, the decisions record which solutions have been seen, and must stay. */
    uint32_t floor, units_asserted;

    Literals learnt, marked, kept;
    STACK(uint64_t) level_stamps;
    uint64_t stamp;
    uint32_t glue;

    Mode mode;
    uint64_t mode_ends, mode_switches, last_restart, restarts_in_mode;
    double advice_gap; /* conflicts until the restart that the model asks for */
    double fast_glue, slow_glue;
    uint32_t target_size;
    uint64_t next_rephase, rephases;
    uint64_t last_reduce, reductions;
    uint32_t first_learnt; /* its place in the arena */
    uint64_t stride; /* how much better than the last solution the next is first asked to be */
} Learner;

ALWAYS_INLINE uint64_t conflicts(const Learner *learner) {
    return learner->solver->statistics.failures;
}

Outcome search_with_learning(Solver *solver, const Options *options);
void backjump(Learner *learner, uint32_t level);

/* Put the failure's clause in `learnt`, and return the highest level in it. */
uint32_t gather_conflict(Learner *learner);
/* Resolve `learnt` to its first unique implication point, which goes first; the next highest goes
 * second. Returns the level of that. */
uint32_t analyze(Learner *learner);

void cover_variables(Learner *learner);
void offer_variable(Learner *learner, uint32_t variable);
void bump_variable(Learner *learner, uint32_t variable);
void decay_activity(Learner *learner);
/* The most active open variable, or NONE. */
uint32_t most_active(Learner *learner);

Literal with_phase(const Learner *learner, uint32_t variable);
/* Aim for the first `size` literals of the trail, if no longer run has been free of conflict. */
void update_target(Learner *learner, uint32_t size);
void rephase_if_due(Learner *learner);

void start_modes(Learner *learner);
void note_glue(Learner *learner);
void restart_if_due(Learner *learner);

void reduce_if_due(Learner *learner);

#endif
