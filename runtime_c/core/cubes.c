#include "core/cubes.h"

#include "core/branch.h"
#include "integers/bounds.h"

static void note_hunger(Run *run) {
    atomic_store_explicit(&run->hunger, (int)run->idle - (int)run->cubes.size,
                          memory_order_relaxed);
}

bool take_cube(Solver *solver) {
    Run *const run = solver->run;
    pthread_mutex_lock(&run->lock);
    if (run->is_portfolio && solver->cubes_taken) {
        run->is_exhausted = true;
        atomic_store(&stop_requested, true);
    }
    run->idle++;
    while (!must_stop() && !run->cubes.size && run->idle < run->options.threads) {
        note_hunger(run);
        pthread_cond_wait(&run->work_arrived, &run->lock);
    }
    const bool has_one = !must_stop() && run->cubes.size;
    if (has_one) {
        const Cube taken = run->cubes.items[--run->cubes.size];
        solver->cube.size = 0;
        for (uint32_t i = 0; i < taken.size; i++)
            PUSH(&solver->pool, solver->cube, taken.items[i]);
        release(&run->pool, taken.items);
        solver->cubes_taken++;
        run->idle--;
        note_hunger(run);
    } else {
        pthread_cond_broadcast(&run->work_arrived);
    }
    pthread_mutex_unlock(&run->lock);
    return has_one;
}

static bool assume(Solver *solver, Assumption assumption) {
    Literal literal = assumption.literal;
    if (assumption.side != NONE) {
        if (assumption.value <= lower_bound(solver, assumption.side) ||
            assumption.value > upper_bound(solver, assumption.side))
            return assumption.value <= lower_bound(solver, assumption.side);
        literal = order_literal(solver, assumption.side, assumption.value);
    }
    if (solver->logic)
        return imply(solver, literal, (Reason){0, BY_DECISION});
    const Word word = solver->words[literal / 128];
    if (undecided(word) & bit_at(literal / 2))
        decide(solver, literal);
    return !((literal & 1 ? word.in : word.out) & bit_at(literal / 2));
}

bool enter_cube(Solver *solver) {
    assert(!solver->levels.size);
    solver->steps.size = 0;
    solver->statistics.nodes++;
    bool consistent = !solver->contradictory;
    if (consistent && solver->run->is_divided) {
        consistent = propagate(solver);
        solver->contradictory = !consistent;
        if (consistent) {
            PUSH(&solver->pool, solver->steps, (Step){NONE, .is_last = true});
            open_level(solver);
        }
        for (uint32_t i = 0; consistent && i < solver->cube.size; i++)
            consistent = assume(solver, solver->cube.items[i]);
    }
    solver->statistics.failures += !consistent;
    return consistent;
}

/* Order literals that are made on demand have different numbers in each solver. */
static Assumption as_assumption(const Solver *solver, Literal literal) {
    const Logic *const logic = solver->logic;
    if (!logic || !logic->bounds || logic->bounds[literal].side == NONE)
        return (Assumption){literal, NONE, 0};
    return (Assumption){NONE, logic->bounds[literal].side, logic->bounds[literal].value};
}

/* The cube under the first `depth` steps, or with `flips` under the other branch of the last. */
static void offer_cube(Solver *solver, uint32_t depth, bool flips) {
    Run *const run = solver->run;
    Cube cube = {0};
    pthread_mutex_lock(&run->lock);
    for (uint32_t i = 0; i < solver->cube.size; i++)
        PUSH(&run->pool, cube, solver->cube.items[i]);
    for (uint32_t i = 0; i < depth; i++) {
        const Literal decision = solver->steps.items[i].decision;
        if (decision != NONE)
            PUSH(&run->pool, cube, as_assumption(solver, decision ^ (flips && i + 1 == depth)));
    }
    PUSH(&run->pool, run->cubes, cube);
    note_hunger(run);
    pthread_cond_signal(&run->work_arrived);
    pthread_mutex_unlock(&run->lock);
}

/* Steps on hidden variables are never shared: both branches could give the same solution. */
static uint32_t shareable_depth(const Solver *solver, uint32_t depth) {
    for (uint32_t i = 1; i < depth; i++)
        if (is_past_declared(solver, solver->steps.items[i].cursor))
            return i;
    return depth;
}

uint32_t share_work(Solver *solver) {
    const uint32_t depth = shareable_depth(solver, solver->steps.size);
    for (uint32_t i = 0; i < depth; i++)
        if (!solver->steps.items[i].is_last) {
            offer_cube(solver, i + 1, true);
            solver->steps.items[i].is_last = true;
            return i + 1;
        }
    return 0;
}

void leave_cube(Solver *solver, uint32_t depth) {
    Run *const run = solver->run;
    pthread_mutex_lock(&run->lock);
    run->is_cut_short = true;
    const bool is_wanted =
        run->options.cubes && !(run->solutions && run->options.solution_limit == 1);
    pthread_cond_broadcast(&run->work_arrived);
    pthread_mutex_unlock(&run->lock);
    if (!is_wanted)
        return;
    depth = shareable_depth(solver, depth < solver->steps.size ? depth : solver->steps.size);
    for (uint32_t i = 0; i < depth; i++)
        if (!solver->steps.items[i].is_last)
            offer_cube(solver, i + 1, true);
    offer_cube(solver, depth, false);
}

void add_root_cube(Run *run) {
    PUSH(&run->pool, run->cubes, (Cube){0});
}
