/* The last thing a run prints: its status and statistics. */
#include "core/run.h"

#include <inttypes.h>
#include <stdio.h>

void flush_output(void) {
    if (fflush(stdout) || ferror(stdout))
        fatal("the solver could not write its output");
}

static const char *status_name(uint64_t solutions, Outcome outcome) {
    if (outcome == OUTCOME_EXHAUSTED)
        return solutions ? "all_solutions" : "unsatisfiable";
    return solutions ? "satisfied" : "unknown";
}

static void print_verdict(uint64_t solutions, Outcome outcome) {
    const char *const plural = solutions == 1 ? "" : "s";
    if (!solutions)
        puts(outcome == OUTCOME_EXHAUSTED ? "unsatisfiable: there is no solution"
                                          : "unknown: stopped before any answer");
    else if (outcome == OUTCOME_EXHAUSTED)
        printf("all solutions: %" PRIu64 " solution%s\n", solutions, plural);
    else
        printf("satisfied: %" PRIu64 " solution%s%s\n", solutions, plural,
               outcome == OUTCOME_STOPPED ? " when stopped; there may be more" : "");
}

void print_result(const Solver *solver, const Options *options, Outcome outcome, double seconds) {
    const Statistics *const statistics = &solver->statistics;
    const struct {
        const char *name;
        uint64_t value;
    } counts[] = {
        {"failures", statistics->failures},
        {"nodes", statistics->nodes},
        {"propagations", statistics->propagations},
        {"shapes", solver->model->shape_count},
    };
    const size_t count = sizeof counts / sizeof *counts;

    if (options->json) {
        printf("{\"type\": \"result\", \"status\": \"%s\", \"solutions\": %" PRIu64
               ", \"objective\": null, \"stats\": {",
               status_name(statistics->solutions, outcome), statistics->solutions);
        for (size_t i = 0; i < count; i++)
            printf("\"%s\": %" PRIu64 ", ", counts[i].name, counts[i].value);
        printf("\"solve_seconds\": %.6f}}\n", seconds);
    } else {
        print_verdict(statistics->solutions, outcome);
        for (size_t i = 0; options->statistics && i < count; i++)
            printf("  %-14s %" PRIu64 "\n", counts[i].name, counts[i].value);
        if (options->statistics)
            printf("  %-14s %.6f\n", "solve_seconds", seconds);
    }
    flush_output();
}
