// Runs a Gecode model and prints the closing record of `setc solve --json`.
// Usage: MODEL A B C [--count] [--time-limit SECONDS], where A B C are the model's parameters.
#pragma once

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <gecode/search.hh>
#include <memory>
#include <string>

inline const char *status_name(unsigned long solutions, bool exhausted) {
    if (exhausted)
        return solutions ? "all_solutions" : "unsatisfiable";
    return solutions ? "satisfied" : "unknown";
}

// The clock covers set-up and search, as it does in setc's solvers, and not the tearing down.
template <class Model> int run_model(int argc, char **argv) {
    const auto start = std::chrono::steady_clock::now();
    if (argc < 4) {
        std::fprintf(stderr, "usage: %s A B C [--count] [--time-limit SECONDS]\n", argv[0]);
        return 2;
    }
    bool count = false;
    std::unique_ptr<Gecode::Search::Stop> stop;
    for (int i = 4; i < argc; i++) {
        const std::string option = argv[i];
        if (option == "--count") {
            count = true;
        } else if (option == "--time-limit" && i + 1 < argc) {
            stop.reset(new Gecode::Search::TimeStop(1000 * std::atof(argv[++i])));
        } else {
            std::fprintf(stderr, "unknown option %s\n", argv[i]);
            return 2;
        }
    }

    Gecode::Search::Options options;
    options.stop = stop.get();
    // The engine takes the root over, so that Gecode is not charged for a needless copy.
    options.clone = false;
    Gecode::DFS<Model> search(
        new Model(std::atoi(argv[1]), std::atoi(argv[2]), std::atoll(argv[3])), options);
    unsigned long solutions = 0;
    std::unique_ptr<Model> solution;
    do {
        solution.reset(search.next());
        solutions += solution != nullptr;
    } while (solution && count);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    const bool exhausted = !solution && !search.stopped();
    const Gecode::Search::Statistics statistics = search.statistics();
    std::printf("{\"type\": \"result\", \"status\": \"%s\", \"solutions\": %lu, \"stats\": "
                "{\"failures\": %lu, \"nodes\": %lu, \"solve_seconds\": %.9f}}\n",
                status_name(solutions, exhausted), solutions,
                static_cast<unsigned long>(statistics.fail),
                static_cast<unsigned long>(statistics.node), elapsed.count());
    return solutions ? 0 : exhausted ? 1 : 3;
}
