/* From main to the exit status. */
#include "core/run.h"

#include "integers/bounds.h"
#include "learning/learner.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

atomic_bool stop_requested;

/* The text of the best solution, where only the final one is to be printed. */
static char *held_solution;

static void request_stop(int signal_number) {
    (void)signal_number;
    atomic_store_explicit(&stop_requested, true, memory_order_relaxed);
}

static void report_crash(int signal_number) {
    static const char message[] = "the solver crashed, which is a fault in setc\n";
    (void)signal_number;
    const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(EXIT_FAULT);
}

static void arm_limits(double seconds) {
    struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGALRM, &action, NULL);
    signal(SIGSEGV, report_crash);
    signal(SIGILL, report_crash);
    signal(SIGFPE, report_crash);
    signal(SIGPIPE, SIG_DFL); /* a reader that has seen enough ends the run quietly */
    if (seconds < 0 || seconds > 1e8)
        return;
    const int64_t microseconds = (int64_t)(seconds * 1e6);
    const struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
    if (microseconds)
        setitimer(ITIMER_REAL, &timer, NULL);
    else
        request_stop(SIGALRM);
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool accept_solution(Solver *solver, const Options *options) {
    solver->statistics.solutions++;
    if (solver->model->objective != NONE)
        solver->best = lower_bound(solver, solver->model->objective);
    if (options->only_final) {
        size_t length;
        free(held_solution);
        FILE *const text = open_memstream(&held_solution, &length);
        if (!text)
            fatal("the solver ran out of memory");
        print_solution(text, solver, options);
        fclose(text);
    } else if (!options->count_only) {
        print_solution(stdout, solver, options);
        flush_output();
    }
    return solver->statistics.solutions < options->solution_limit;
}

static Outcome search(Solver *solver, const Options *options) {
    solver->statistics.nodes++;
    if (solver->contradictory) {
        solver->statistics.failures++;
        return OUTCOME_EXHAUSTED;
    }
    return solver->model->learning == LEARN_OFF ? search_depth_first(solver, options)
                                                : search_with_learning(solver, options);
}

int run_solver(const Model *model, int argc, char **argv) {
    const double start = seconds_now();
    const Options options = parse_options(model, argc, argv);
    arm_limits(options.time_limit);

    Solver solver;
    if (model->warnings)
        fprintf(stderr, "%s\n", model->warnings);
    create_solver(&solver, model);
    solver.random = options.seed;
    const Outcome outcome = search(&solver, &options);
    if (held_solution)
        fputs(held_solution, stdout);
    if (model->caveat && outcome == OUTCOME_EXHAUSTED)
        fprintf(stderr, "%s\n", model->caveat);
    print_result(&solver, &options, outcome, seconds_now() - start);

    const bool succeeded = solver.statistics.solutions || options.flatzinc;
    destroy_solver(&solver);
    return succeeded                      ? EXIT_SOLVED
           : outcome == OUTCOME_EXHAUSTED ? EXIT_NO_SOLUTION
                                          : EXIT_NO_ANSWER;
}
