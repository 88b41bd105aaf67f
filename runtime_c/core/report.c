/* What a thread tells the run, and hears from it. */
#include "core/run.h"
#include "integers/bounds.h"

#include <stdlib.h>

static void publish_solution(Run *run, const Solver *solver) {
    if (run->options.only_final) {
        size_t length;
        free(run->held_solution);
        FILE *const text = open_memstream(&run->held_solution, &length);
        if (!text)
            fatal("the solver ran out of memory");
        print_solution(text, solver, &run->options);
        fclose(text);
    } else if (!run->options.count_only) {
        print_solution(stdout, solver, &run->options);
        flush_output();
    }
}

bool accept_solution(Solver *solver) {
    Run *const run = solver->run;
    const Side objective = run->model->objective;
    pthread_mutex_lock(&run->lock);
    const bool is_wanted = run->solutions < run->options.solution_limit;
    const bool is_beaten =
        objective != NONE && run->improvements && lower_bound(solver, objective) <= run->best;
    if (is_wanted && !is_beaten) {
        if (objective != NONE) {
            run->best = lower_bound(solver, objective);
            run->improvements++;
        }
        publish_solution(run, solver);
        if (++run->solutions == run->options.solution_limit)
            atomic_store(&stop_requested, true);
    }
    pthread_mutex_unlock(&run->lock);
    solver->statistics.solutions += is_wanted;
    return is_wanted;
}

static void add_to_totals(Run *run, Solver *solver) {
    const Statistics now = solver->statistics, before = solver->reported;
    Statistics *const totals = &run->totals;
    totals->failures += now.failures - before.failures;
    totals->nodes += now.nodes - before.nodes;
    totals->propagations += now.propagations - before.propagations;
    totals->restarts += now.restarts - before.restarts;
    totals->explanations += now.explanations - before.explanations;
    totals->splits += now.splits - before.splits;
    totals->mdd_width = now.mdd_width > totals->mdd_width ? now.mdd_width : totals->mdd_width;
    solver->reported = now;
    run->ended = seconds_now();
    if (run->model->objective != NONE) {
        const int64_t ceiling = -solver->logic->sides[run->model->objective ^ 1].root_lower;
        run->ceiling = ceiling < run->ceiling ? ceiling : run->ceiling;
    }
}

void report_to_run(Solver *solver) {
    pthread_mutex_lock(&solver->run->lock);
    add_to_totals(solver->run, solver);
    pthread_mutex_unlock(&solver->run->lock);
}

void catch_up(Solver *solver) {
    Run *const run = solver->run;
    pthread_mutex_lock(&run->lock);
    solver->improvements = run->improvements;
    solver->best = run->best;
    if (solver->ticks != progress_ticks) {
        solver->ticks = progress_ticks;
        add_to_totals(run, solver);
        print_progress(run);
    }
    pthread_mutex_unlock(&run->lock);
}
