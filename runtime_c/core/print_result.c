/* The last thing a run prints: its status and statistics. */
#include "core/run.h"
#include "integers/bounds.h"

#include <inttypes.h>
#include <stdio.h>

void flush_output(void) {
    if (fflush(stdout) || ferror(stdout))
        fatal("the solver could not write its output");
}

static bool has_objective_value(const Solver *solver) {
    return solver->model->objective != NONE && solver->statistics.solutions;
}

/* The best value that the objective may still have. */
static int64_t proven_bound(const Solver *solver, Outcome outcome) {
    const int64_t open = -solver->logic->sides[solver->model->objective ^ 1].root_lower;
    const bool is_open =
        !solver->statistics.solutions || (outcome != OUTCOME_EXHAUSTED && open > solver->best);
    return objective_value(solver->model, is_open ? open : solver->best);
}

static const char *status_name(const Solver *solver, Outcome outcome) {
    if (!solver->statistics.solutions)
        return outcome == OUTCOME_EXHAUSTED ? "unsatisfiable" : "unknown";
    if (outcome != OUTCOME_EXHAUSTED)
        return "satisfied";
    return has_objective_value(solver) ? "optimal" : "all_solutions";
}

static void print_verdict(const Solver *solver, Outcome outcome) {
    const uint64_t solutions = solver->statistics.solutions;
    const char *const plural = solutions == 1 ? "" : "s";
    const int64_t best = objective_value(solver->model, solver->best);
    if (!solutions)
        puts(outcome == OUTCOME_EXHAUSTED ? "unsatisfiable: there is no solution"
                                          : "unknown: stopped before any answer");
    else if (has_objective_value(solver) && outcome == OUTCOME_EXHAUSTED)
        printf("optimal: objective %" PRId64 "\n", best);
    else if (has_objective_value(solver))
        printf("satisfied: objective %" PRId64 " when stopped; the bound is %" PRId64 "\n", best,
               proven_bound(solver, outcome));
    else if (outcome == OUTCOME_EXHAUSTED)
        printf("all solutions: %" PRIu64 " solution%s\n", solutions, plural);
    else
        printf("satisfied: %" PRIu64 " solution%s%s\n", solutions, plural,
               outcome == OUTCOME_STOPPED ? " when stopped; there may be more" : "");
}

static void print_json_verdict(const Solver *solver, Outcome outcome) {
    printf("{\"type\": \"result\", \"status\": \"%s\", \"solutions\": %" PRIu64,
           status_name(solver, outcome), solver->statistics.solutions);
    if (has_objective_value(solver))
        printf(", \"objective\": %" PRId64, objective_value(solver->model, solver->best));
    else
        printf(", \"objective\": null");
    if (solver->model->objective != NONE &&
        (solver->statistics.solutions || outcome != OUTCOME_EXHAUSTED))
        printf(", \"bound\": %" PRId64, proven_bound(solver, outcome));
}

static void print_flatzinc_result(const Solver *solver, const Options *options, Outcome outcome,
                                  double seconds) {
    const Statistics *const statistics = &solver->statistics;
    if (outcome == OUTCOME_EXHAUSTED)
        puts(statistics->solutions ? "==========" : "=====UNSATISFIABLE=====");
    else if (!statistics->solutions)
        puts("=====UNKNOWN=====");
    if (!options->statistics)
        return;
    const char *const prefix = "%%%mzn-stat:";
    printf("%s nodes=%" PRIu64 "\n%s failures=%" PRIu64 "\n%s restarts=%" PRIu64 "\n", prefix,
           statistics->nodes, prefix, statistics->failures, prefix, statistics->restarts);
    printf("%s propagations=%" PRIu64 "\n%s solutions=%" PRIu64 "\n%s solveTime=%.6f\n", prefix,
           statistics->propagations, prefix, statistics->solutions, prefix, seconds);
    if (has_objective_value(solver))
        printf("%s objective=%" PRId64 "\n%s objectiveBound=%" PRId64 "\n", prefix,
               objective_value(solver->model, solver->best), prefix, proven_bound(solver, outcome));
    puts("%%%mzn-stat-end");
}

void print_result(const Solver *solver, const Options *options, Outcome outcome, double seconds) {
    const Statistics *const statistics = &solver->statistics;
    const bool learns = solver->model->learning != LEARN_OFF;
    const struct {
        const char *name;
        uint64_t value;
        bool applies;
    } counts[] = {
        {"failures", statistics->failures, true},
        {"nodes", statistics->nodes, true},
        {"propagations", statistics->propagations, true},
        {"shapes", solver->model->shape_count, true},
        {"restarts", statistics->restarts, learns},
        {"explanations", statistics->explanations, learns},
        {"splits", statistics->splits, solver->last_stage},
        {"mdd_width", statistics->mdd_width, solver->last_stage},
    };

    if (options->flatzinc) {
        print_flatzinc_result(solver, options, outcome, seconds);
        flush_output();
        return;
    }
    if (options->json) {
        print_json_verdict(solver, outcome);
        printf(", \"stats\": {");
    } else {
        print_verdict(solver, outcome);
    }
    if (options->json || options->statistics) {
        for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
            if (counts[i].applies)
                printf(options->json ? "\"%s\": %" PRIu64 ", " : "  %-14s %" PRIu64 "\n",
                       counts[i].name, counts[i].value);
        printf(options->json ? "\"%s\": %.6f}}\n" : "  %-14s %.6f\n", "solve_seconds", seconds);
    }
    flush_output();
}
