#include "core/branch.h"

static uint32_t words_of(const Model *model, Variable variable) {
    return (model->frames[variable.frame].size + 63) / 64;
}

static uint32_t undecided_count(const Solver *solver, Variable variable) {
    uint32_t count = 0;
    for (uint32_t i = words_of(solver->model, variable); i--;)
        count += count_bits(undecided(solver->words[variable.word + i]));
    return count;
}

static Address undecided_end(const Solver *solver, Variable variable, bool from_top) {
    uint32_t word = variable.word + (from_top ? words_of(solver->model, variable) - 1 : 0);
    while (!undecided(solver->words[word]))
        word = from_top ? word - 1 : word + 1;
    const Bits open = undecided(solver->words[word]);
    return 64 * word + (from_top ? highest_bit(open) : lowest_bit(open));
}

static bool choose_in_phase(const Solver *solver, const Phase *phase, uint32_t *first_open,
                            Decision *decision) {
    const Variable *const variables = solver->model->variables;
    uint32_t best = NONE, fewest = NONE;
    for (uint32_t i = *first_open; i < phase->count; i++) {
        const uint32_t open = undecided_count(solver, variables[phase->variables[i]]);
        if (!open || open >= fewest)
            continue;
        if (best == NONE)
            *first_open = i;
        best = phase->variables[i];
        fewest = open;
        if (!phase->first_fail || open == 1)
            break;
    }
    if (best == NONE)
        return false;
    *decision =
        (Decision){undecided_end(solver, variables[best], phase->from_top), phase->in_first};
    return true;
}

bool choose_decision(const Solver *solver, Cursor *cursor, Decision *decision) {
    const Model *const model = solver->model;
    for (; cursor->phase < model->phase_count; cursor->phase++, cursor->index = 0)
        if (choose_in_phase(solver, &model->phases[cursor->phase], &cursor->index, decision))
            return true;
    for (; cursor->index < model->word_count; cursor->index++) {
        const Bits open = undecided(solver->words[cursor->index]);
        if (open) {
            *decision = (Decision){64 * cursor->index + lowest_bit(open), true};
            return true;
        }
    }
    return false;
}
