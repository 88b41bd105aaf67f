#include "logic/clauses.h"

#include "integers/bounds.h"

#include <string.h>

static void watch_literal(Solver *solver, Literal literal, Literal blocker, uint32_t place) {
    Watchers *const watchers = &solver->logic->watchers[literal ^ 1];
    PUSH(&solver->pool, *watchers, (Watcher){blocker, place});
}

void watch_clause(Solver *solver, uint32_t place) {
    const Literal *const literals = clause_at(solver->logic, place)->literals;
    watch_literal(solver, literals[0], literals[1], place);
    watch_literal(solver, literals[1], literals[0], place);
}

Reason store_clause(Solver *solver, const Literal *literals, uint32_t size, uint32_t glue) {
    Logic *const logic = solver->logic;
    assert(size >= 2);
    if (size == 2) {
        watch_literal(solver, literals[0], literals[1], NONE);
        watch_literal(solver, literals[1], literals[0], NONE);
        return by_literal(literals[1] ^ 1);
    }
    const uint32_t place = logic->arena.size;
    RESERVE(&solver->pool, logic->arena, place + CLAUSE_HEADER + size);
    logic->arena.size += CLAUSE_HEADER + size;
    Clause *const clause = clause_at(logic, place);
    *clause = (Clause){size, 2, glue, .is_learnt = glue > 0, .recent_use = 1};
    memcpy(clause->literals, literals, size * sizeof(Literal));
    watch_clause(solver, place);
    return (Reason){place, BY_CLAUSE};
}

static void add_simplified(Solver *solver, const Literal *literals, uint32_t size, uint32_t glue,
                           bool in_table) {
    Logic *const logic = solver->logic;
    RESERVE(&solver->pool, logic->memo, (size_t)logic->memo.size + size + 1);
    Literal *const open = logic->memo.items + logic->memo.size; /* spare room */
    uint32_t count = 0;
    for (uint32_t i = 0; i < size; i++) {
        const Literal literal = in_table ? from_table(logic, literals[i]) : literals[i];
        if (is_true(logic, literal))
            return;
        if (is_open(logic, literal))
            open[count++] = literal;
    }
    if (count > 1)
        store_clause(solver, open, count, glue);
    else if (count)
        assign(solver, open[0], (Reason){0, BY_NOTHING});
    else
        solver->contradictory = true;
}

void add_root_clause(Solver *solver, const Literal *literals, uint32_t size, uint32_t glue) {
    add_simplified(solver, literals, size, glue, false);
}

void add_table_clause(Solver *solver, const Literal *literals, uint32_t size) {
    add_simplified(solver, literals, size, 0, true);
}

/* The place of a literal, from the third on, that is not false; 0 if there is none. */
ALWAYS_INLINE uint32_t find_watch(const int8_t *values, Clause *clause) {
    const Literal *const literals = clause->literals;
    const uint32_t size = clause->size, resume = clause->resume;
    for (uint32_t i = resume; i < size; i++)
        if (values[literals[i]] >= 0)
            return clause->resume = i;
    for (uint32_t i = 2; i < resume; i++)
        if (values[literals[i]] >= 0)
            return clause->resume = i;
    return 0;
}

ALWAYS_INLINE bool visit_watchers(Solver *solver, Literal literal) {
    Logic *const logic = solver->logic;
    Watchers *const watchers = &logic->watchers[literal];
    if (!watchers->size)
        return true;
    const int8_t *const values = logic->values;
    uint32_t *const arena = logic->arena.items;
    Watcher *kept = watchers->items, *next = kept;
    const Watcher *const end = next + watchers->size;
    bool consistent = true;
    while (next < end) {
        const Watcher watcher = *kept++ = *next++;
        if (values[watcher.blocker] > 0)
            continue;
        if (watcher.clause == NONE) {
            if (!(consistent = imply(solver, watcher.blocker, by_literal(literal))))
                break;
            continue;
        }
        Clause *const clause = (Clause *)(arena + watcher.clause);
        Literal *const literals = clause->literals;
        const Literal other = literals[0] ^ literals[1] ^ literal ^ 1;
        if (values[other] > 0) {
            kept[-1].blocker = other;
            continue;
        }
        const uint32_t found = find_watch(values, clause);
        if (found && values[literals[found]] > 0) {
            kept[-1].blocker = literals[found];
        } else if (found) {
            literals[0] = other;
            literals[1] = literals[found];
            literals[found] = literal ^ 1;
            watch_literal(solver, literals[1], other, watcher.clause);
            kept--;
        } else if (!(consistent = imply(solver, other, (Reason){watcher.clause, BY_CLAUSE}))) {
            break;
        }
    }
    while (next < end)
        *kept++ = *next++;
    watchers->size = (uint32_t)(kept - watchers->items);
    return consistent;
}

ALWAYS_INLINE bool tell_listeners(Solver *solver, Literal literal) {
    const Logic *const logic = solver->logic;
    if (literal >= logic->heard_literals)
        return true;
    const Listener *const end = logic->listeners + logic->listener_starts[literal + 1];
    for (const Listener *at = logic->listeners + logic->listener_starts[literal]; at < end; at++)
        if (!at->notice(solver, &solver->propagators[at->propagator], at->index))
            return false;
    return true;
}

bool propagate_literals(Solver *solver) {
    Logic *const logic = solver->logic;
    while (logic->head < logic->trail_size) {
        const Literal literal = logic->trail[logic->head++];
        solver->statistics.propagations++;
        if (logic->bounds && logic->bounds[literal].side != NONE && !take_bound(solver, literal))
            return false;
        if (!tell_listeners(solver, literal) || !visit_watchers(solver, literal))
            return false;
    }
    return true;
}
