/* Printing a solution, for people or as JSON. Strings come already escaped for both. */
#include "core/run.h"
#include "integers/bounds.h"

#include <stdio.h>

static void put_text(const char *text) {
    while (*text)
        putchar_unlocked(*text++);
}

/* printf would take most of the time of an easy enumeration. */
static void put_integer(int64_t value) {
    char digits[24], *first = digits + sizeof digits;
    *--first = '\0';
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do
        *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0)
        *--first = '-';
    put_text(first);
}

static void put_element(const Model *model, int64_t element, bool json) {
    if (element < FIRST_TEXT)
        put_integer(element);
    else if (json)
        put_text(model->texts[element - FIRST_TEXT].json);
    else
        put_text(model->texts[element - FIRST_TEXT].plain);
}

static void put_set(const Solver *solver, Variable variable, bool json) {
    const Frame *const frame = &solver->model->frames[variable.frame];
    const char *separator = "";
    put_text(json ? "[" : "{");
    for (uint32_t base = 0; base < frame->size; base += 64)
        for (Bits in = solver->words[variable.word + base / 64].in; in; in &= in - 1) {
            put_text(separator);
            put_element(solver->model, frame_element(frame, base + lowest_bit(in)), json);
            separator = ", ";
        }
    put_text(json ? "]" : "}");
}

static int64_t integer_value(const Solver *solver, Variable variable) {
    if (variable.integer != NONE)
        return lower_bound(solver, 2 * variable.integer);
    uint32_t word = 0;
    while (!solver->words[variable.word + word].in)
        word++;
    const uint32_t position = 64 * word + lowest_bit(solver->words[variable.word + word].in);
    return frame_element(&solver->model->frames[variable.frame], position);
}

static void put_objective(const Solver *solver, const char *label, bool json) {
    if (solver->model->objective != NONE) {
        put_text(label);
        put_integer(objective_value(solver->model, solver->best));
        put_text(json ? "" : "\n");
    } else if (json) {
        put_text(label);
        put_text("null");
    }
}

static void put_value(const Solver *solver, uint32_t index, bool json) {
    const Variable variable = solver->model->variables[index];
    if (variable.kind == KIND_SET)
        put_set(solver, variable, json);
    else if (variable.kind == KIND_INT)
        put_element(solver->model, integer_value(solver, variable), json);
    else
        put_text(solver->words[variable.word].in ? "true" : "false");
}

/* Returns the variable after the last one printed. */
static uint32_t put_nested(const Solver *solver, const Declaration *declared, uint32_t dimension,
                           uint32_t variable) {
    if (dimension == declared->dimension_count) {
        put_value(solver, variable, true);
        return variable + 1;
    }
    put_text("[");
    for (uint32_t i = 0; i < solver->model->frames[declared->dimensions[dimension]].size; i++) {
        put_text(i ? ", " : "");
        variable = put_nested(solver, declared, dimension + 1, variable);
    }
    put_text("]");
    return variable;
}

static void put_lines(const Solver *solver, const Declaration *declared) {
    const Frame *const frames = solver->model->frames;
    uint32_t count = 1;
    for (uint32_t d = 0; d < declared->dimension_count; d++)
        count *= frames[declared->dimensions[d]].size;
    for (uint32_t i = 0; i < count; i++) {
        put_text(declared->name.plain);
        for (uint32_t d = 0, stride = count; d < declared->dimension_count; d++) {
            const Frame *const frame = &frames[declared->dimensions[d]];
            stride /= frame->size;
            put_text(d ? ", " : "[");
            put_element(solver->model, frame_element(frame, i / stride % frame->size), false);
        }
        put_text(declared->dimension_count ? "] = " : " = ");
        put_value(solver, declared->first_variable + i, false);
        put_text("\n");
    }
}

void print_solution(const Solver *solver, const Options *options) {
    const Model *const model = solver->model;
    if (options->json) {
        put_text("{\"type\": \"solution\", \"values\": {");
        for (uint32_t i = 0; i < model->declaration_count; i++) {
            const Declaration *const declared = &model->declarations[i];
            put_text(i ? ", " : "");
            put_text(declared->name.json);
            put_text(": ");
            put_nested(solver, declared, 0, declared->first_variable);
        }
        put_objective(solver, "}, \"objective\": ", true);
        put_text("}\n");
    } else {
        for (uint32_t i = 0; i < model->declaration_count; i++)
            put_lines(solver, &model->declarations[i]);
        put_objective(solver, "objective: ", false);
        put_text("\n");
    }
    flush_output();
}
