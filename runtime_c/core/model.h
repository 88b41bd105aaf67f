/* The tables that describe one problem. The generated file defines them; nothing writes them. */
#ifndef SETC_MODEL_H
#define SETC_MODEL_H

#include "core/base.h"

typedef struct Solver Solver;
typedef struct Propagator Propagator;

/* The address of a bit: 64 * its word + its place in the word. */
typedef uint32_t Address;

typedef struct {
    /* Subscribe to the changes that matter, and set up any state. */
    void (*attach)(Solver *, Propagator *);
    /* Narrow to this propagator's own fixpoint. False on a contradiction. */
    bool (*propagate)(Solver *, Propagator *);
} Kernel;

/* Constraints that share a kernel and its tables. Each has `arity` arguments. */
typedef struct {
    const Kernel *kernel;
    const void *tables;
    uint32_t count, arity;
    const uint32_t *arguments;
} Family;

/* The string of rank r is the element FIRST_TEXT + r. */
#define FIRST_TEXT ((int64_t)1 << 62)

typedef struct {
    const char *json, *plain;
} Text;

/* Elements in order: `listed`, or where that is NULL the integers from `first`. */
typedef struct {
    uint32_t size;
    int64_t first;
    const int64_t *listed;
} Frame;

ALWAYS_INLINE int64_t frame_element(const Frame *frame, uint32_t position) {
    return frame->listed ? frame->listed[position] : frame->first + position;
}

typedef enum { KIND_BOOL, KIND_SET } Kind;

/* A declared variable has one bit for each element of its frame, from the start of `word`. */
typedef struct {
    uint32_t word, frame;
} Variable;

typedef struct {
    Text name;
    Kind kind;
    uint32_t first_variable;
    uint32_t dimension_count;
    const uint32_t *dimensions; /* frames */
} Declaration;

typedef struct {
    uint32_t count;
    const uint32_t *variables;
    bool first_fail, from_top, in_first;
} Phase;

typedef struct {
    bool contradictory;
    uint32_t word_count;
    const Word *initial;
    const uint32_t *widths;
    uint32_t family_count, shape_count;
    const Family *families;
    /* Together the phases cover every declared variable. */
    uint32_t phase_count;
    const Phase *phases;
    uint32_t declaration_count;
    const Declaration *declarations;
    const Variable *variables;
    const Frame *frames;
    const Text *texts;
} Model;

int run_solver(const Model *model, int argc, char **argv);

#endif
