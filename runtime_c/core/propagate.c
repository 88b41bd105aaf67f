/* The propagation loop. Nothing runs while something cheaper is waiting: first come clauses, then
 * the sweeps of changed words, then the queue. */
#include "logic/literals.h"

ALWAYS_INLINE bool concerns(Word on, Word bits) {
    return (on.in & bits.in) | (on.out & bits.out);
}

static bool announce(Solver *solver, uint32_t word) {
    const News news = solver->news[word];
    solver->news[word].pending = false;

    const Sweep *const last_sweep = solver->sweeps + solver->sweep_starts[word + 1];
    for (const Sweep *sweep = solver->sweeps + solver->sweep_starts[word]; sweep < last_sweep;
         sweep++) {
        if (!concerns(sweep->on, news.bits))
            continue;
        solver->statistics.propagations += sweep->count;
        if (!sweep->run(solver, sweep, word))
            return false;
    }

    const Watch *const last_watch = solver->watches + solver->watch_starts[word + 1];
    for (const Watch *watch = solver->watches + solver->watch_starts[word]; watch < last_watch;
         watch++)
        if (concerns(watch->on, news.bits) && watch->propagator != news.author)
            schedule(solver, &solver->propagators[watch->propagator]);
    return true;
}

static bool run_next(Solver *solver, Ring *queue) {
    Propagator *const propagator = &solver->propagators[ring_pop(queue)];
    propagator->queued = false;
    solver->statistics.propagations++;
    solver->culprit = propagator->id;
    return propagator->family->kernel->propagate(solver, propagator);
}

bool propagate_constraints(Solver *solver) {
    Logic *const logic = solver->logic;
    bool consistent = true;
    if (logic)
        logic->round++;
    while (consistent) {
        if (logic && logic->head < logic->trail_size)
            consistent = propagate_literals(solver);
        else if (!ring_is_empty(&solver->changed))
            consistent = announce(solver, ring_pop(&solver->changed));
        else if (!ring_is_empty(&solver->queue))
            consistent = run_next(solver, &solver->queue);
        else if (!ring_is_empty(&solver->costly_queue))
            consistent = run_next(solver, &solver->costly_queue);
        else
            return true;
    }
    return false;
}

bool propagate(Solver *solver) {
    Propagator *const last = solver->last_stage;
    return propagate_constraints(solver) &&
           (!last || last->family->kernel->propagate(solver, last));
}
