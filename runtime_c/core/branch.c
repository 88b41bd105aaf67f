#include "core/branch.h"

#include "integers/bounds.h"

static uint32_t words_of(const Model *model, Variable variable) {
    return (model->frames[variable.frame].size + 63) / 64;
}

/* The undecided bits, or the values of an integer that is not fixed. */
static uint64_t open_count(const Solver *solver, Variable variable) {
    if (variable.word == NONE) {
        const uint64_t width = bounds_width(solver, 2 * variable.integer);
        return width ? width + 1 : 0;
    }
    uint64_t count = 0;
    for (uint32_t i = words_of(solver->model, variable); i--;)
        count += count_bits(undecided(solver->words[variable.word + i]));
    return count;
}

static Literal literal_of_bit(const Solver *solver, Address address, bool value) {
    const Literal literal = 2 * address + !value;
    return solver->logic ? from_table(solver->logic, literal) : literal;
}

static Literal lower_half(Solver *solver, uint32_t integer) {
    const Side side = 2 * integer;
    const int64_t middle = lower_bound(solver, side) + (int64_t)(bounds_width(solver, side) / 2);
    return order_literal(solver, side ^ 1, -middle);
}

static Literal branch_on(Solver *solver, const Phase *phase, Variable variable) {
    if (phase->splits && variable.integer != NONE)
        return lower_half(solver, variable.integer);
    if (variable.word == NONE) {
        const Side side = 2 * variable.integer + !phase->from_top;
        return order_literal(solver, side, upper_bound(solver, side));
    }
    uint32_t word = variable.word + (phase->from_top ? words_of(solver->model, variable) - 1 : 0);
    while (!undecided(solver->words[word]))
        word = phase->from_top ? word - 1 : word + 1;
    const Bits open = undecided(solver->words[word]);
    const uint32_t place = phase->from_top ? highest_bit(open) : lowest_bit(open);
    return literal_of_bit(solver, 64 * word + place, phase->in_first || variable.kind == KIND_INT);
}

static Literal choose_in_phase(Solver *solver, const Phase *phase, uint32_t *first_open) {
    const Variable *const variables = solver->model->variables;
    uint32_t best = NONE;
    uint64_t fewest = UINT64_MAX;
    for (uint32_t i = *first_open; i < phase->count; i++) {
        const uint64_t open = open_count(solver, variables[phase->variables[i]]);
        if (!open || open >= fewest)
            continue;
        if (best == NONE)
            *first_open = i;
        best = phase->variables[i];
        fewest = open;
        if (!phase->first_fail || open == 1)
            break;
    }
    return best == NONE ? NONE : branch_on(solver, phase, variables[best]);
}

static Literal choose_hidden_boolean(const Solver *solver, uint32_t *index) {
    const Logic *const logic = solver->logic;
    for (; logic && 2 * *index < logic->heard_literals; ++*index)
        if (is_open(logic, 2 * *index))
            return 2 * *index + 1;
    for (; !logic && *index < solver->model->word_count; ++*index)
        if (undecided(solver->words[*index]))
            return 2 * (64 * *index + lowest_bit(undecided(solver->words[*index])));
    return NONE;
}

static Literal choose_hidden_integer(Solver *solver, uint32_t *index) {
    for (; *index < solver->model->integer_count; ++*index)
        if (bounds_width(solver, 2 * *index))
            return lower_half(solver, *index);
    return NONE;
}

Literal choose_decision(Solver *solver, Cursor *cursor) {
    const Model *const model = solver->model;
    for (; cursor->phase < model->phase_count + 2; cursor->phase++, cursor->index = 0) {
        const Literal decision =
            cursor->phase < model->phase_count
                ? choose_in_phase(solver, &model->phases[cursor->phase], &cursor->index)
            : cursor->phase == model->phase_count ? choose_hidden_boolean(solver, &cursor->index)
                                                  : choose_hidden_integer(solver, &cursor->index);
        if (decision != NONE)
            return decision;
    }
    return NONE;
}

void decide(Solver *solver, Literal literal) {
    const Bits bit = bit_at(literal / 2);
    solver->statistics.nodes++;
    if (solver->logic)
        assign(solver, literal, (Reason){0, BY_DECISION});
    else
        narrow(solver, literal / 128, literal & 1 ? 0 : bit, literal & 1 ? bit : 0, NONE);
}
