/* The conflict-driven loop.
 * Enumeration keeps no clause per solution. After one, the last decision that has an untried
 * branch is flipped, as in depth-first search, and no backjump or restart goes below it. */
#include "integers/bounds.h"
#include "learning/learner.h"

void backjump(Learner *learner, uint32_t level) {
    Solver *const solver = learner->solver;
    const Logic *const logic = learner->logic;
    if (level >= solver->levels.size)
        return;
    cover_variables(learner);
    for (uint32_t i = solver->levels.items[level].changes; i < logic->trail_size; i++) {
        learner->traits[logic->trail[i] / 2].saved = logic->trail[i] & 1;
        offer_variable(learner, logic->trail[i] / 2);
    }
    backtrack(solver, level);
    learner->cursor = learner->steps.items[level].cursor;
    learner->steps.size = level;
}

static void take_step(Learner *learner, Literal decision, bool is_last) {
    PUSH(&learner->solver->pool, learner->steps, (Step){decision, learner->cursor, is_last});
    open_level(learner->solver);
    decide(learner->solver, decision);
}

/* Nothing new is left under the first `level` decisions. False if that ends the search. */
static bool flip_decision(Learner *learner, uint32_t level) {
    while (level && learner->steps.items[level - 1].is_last)
        level--;
    if (!level)
        return false;
    const Literal flipped = learner->steps.items[level - 1].decision ^ 1;
    backjump(learner, level - 1);
    take_step(learner, flipped, true);
    learner->floor = level;
    learner->units_asserted = 0;
    return true;
}

static bool assert_units(Learner *learner) {
    const Literals *const units = &learner->logic->units;
    while (learner->units_asserted < units->size)
        if (!imply(learner->solver, units->items[learner->units_asserted++],
                   (Reason){0, BY_NOTHING}))
            return false;
    return true;
}

/* False if the failure ends the search. */
static bool recover(Learner *learner) {
    Solver *const solver = learner->solver;
    const Literals *const learnt = &learner->learnt;
    solver->statistics.failures++;
    if (!solver->levels.size)
        return false;
    cover_variables(learner);
    const uint32_t level = gather_conflict(learner);
    if (solver->model->learning == LEARN_DRY) {
        if (level == solver->levels.size)
            analyze(learner);
        return flip_decision(learner, learner->steps.size);
    }
    if (level <= learner->floor)
        return flip_decision(learner, level);

    backjump(learner, level);
    update_target(learner, solver->levels.items[level - 1].changes);
    const uint32_t asserting_level = analyze(learner);
    note_glue(learner);
    backjump(learner, asserting_level > learner->floor ? asserting_level : learner->floor);
    Reason reason = {0, BY_NOTHING};
    if (learnt->size > 1)
        reason = store_clause(solver, learnt->items, learnt->size, learner->glue);
    else if (learner->floor)
        PUSH(&solver->pool, learner->logic->units, learnt->items[0]);
    assign(solver, learnt->items[0], reason);
    return true;
}

/* Asking for ever larger improvements while they come easily crosses a wide range in few steps. */
static Literal aim_higher(Learner *learner) {
    Solver *const solver = learner->solver;
    const Side objective = solver->model->objective;
    if (solver->levels.size || !learner->stride)
        return NONE;
    const uint64_t half = bounds_width(solver, objective) / 2;
    learner->stride = learner->stride < half ? learner->stride : half;
    if (!learner->stride)
        return NONE;
    return order_literal(solver, objective,
                         lower_bound(solver, objective) + (int64_t)learner->stride);
}

/* False if everything is decided. */
static bool branch(Learner *learner) {
    Solver *const solver = learner->solver;
    Literal decision = aim_higher(learner);
    if (decision == NONE && learner->mode != MODE_ADVICE) {
        const uint32_t variable = most_active(learner);
        decision = variable == NONE ? NONE : with_phase(learner, variable);
    }
    if (decision == NONE)
        decision = choose_decision(solver, &learner->cursor);
    if (decision != NONE)
        take_step(learner, decision, false);
    return decision != NONE;
}

/* False if there can be no further solution. */
static bool move_past_solution(Learner *learner) {
    Solver *const solver = learner->solver;
    uint32_t level = learner->steps.size;
    if (solver->model->objective == NONE) {
        /* Other values of the hidden variables would give the same solution again. */
        while (level && is_past_declared(solver, learner->steps.items[level - 1].cursor))
            level--;
        return flip_decision(learner, level);
    }
    cover_variables(learner);
    update_target(learner, learner->logic->trail_size);
    backjump(learner, learner->floor = 0);
    if (solver->model->searching != SEARCH_SPEC && solver->statistics.solutions > 1)
        learner->stride = 2 * learner->stride + 1;
    return demand_improvement(solver);
}

static void create_learner(Learner *learner, Solver *solver, const Options *options) {
    const Model *const model = solver->model;
    Logic *const logic = solver->logic;
    *learner = (Learner){solver, logic, .first_learnt = logic->arena.size};
    learner->activity = (Activity){.limit = NONE, .increment = 1};
    /* Branching on a witness before the declared variables would repeat solutions. */
    if (model->has_witnesses && model->objective == NONE && options->solution_limit > 1)
        learner->activity.limit = logic->first_variables[model->declared_words];
    if (model->searching == SEARCH_SPEC)
        learner->activity.limit = 0;
    cover_variables(learner);
    for (uint32_t variable = 0; variable < logic->variable_count; variable++) {
        if (options->seed)
            learner->activity.scores[variable] = 1e-15 * (double)next_random(learner->solver);
        offer_variable(learner, variable);
    }
    start_modes(learner);
}

Outcome search_with_learning(Solver *solver, const Options *options) {
    Learner learner;
    create_learner(&learner, solver, options);
    while (!must_stop()) {
        if (!assert_units(&learner) || !propagate(solver)) {
            if (!recover(&learner))
                return OUTCOME_EXHAUSTED;
            continue;
        }
        restart_if_due(&learner);
        reduce_if_due(&learner);
        tidy_order_literals(solver);
        if (branch(&learner))
            continue;
        if (!accept_solution(solver, options))
            return OUTCOME_ENOUGH;
        if (!move_past_solution(&learner))
            return OUTCOME_EXHAUSTED;
    }
    return OUTCOME_STOPPED;
}
