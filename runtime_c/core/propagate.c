/* The propagation loop. Changed words are served first, which runs the cheap sweeps; a queued
 * propagator runs only when nothing cheaper is left. */
#include "core/store.h"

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

bool propagate(Solver *solver) {
    for (;;) {
        if (!ring_is_empty(&solver->changed)) {
            if (!announce(solver, ring_pop(&solver->changed)))
                return false;
        } else if (!ring_is_empty(&solver->queue)) {
            Propagator *const propagator = &solver->propagators[ring_pop(&solver->queue)];
            propagator->queued = false;
            solver->statistics.propagations++;
            if (!propagator->family->kernel->propagate(solver, propagator))
                return false;
        } else {
            return true;
        }
    }
}
