/* The tabu search takes turns with the learner, and hands it each better placing as a hint. */
#include "learning/learner.h"
#include "local/swaps.h"

/* Effort is in moves weighed, for each bit of the sets. This gives it about half of the time. */
enum { FIRST_EFFORT = 400, EFFORT_FOR_CONFLICT = 4, CONFLICTS_BETWEEN_TURNS = 50, MOST_SHIFT = 20 };

static void hint_best_placing(Learner *learner, const Swaps *swaps) {
    learner->hint.size = 0;
    for (uint32_t r = swaps->round_count; r--;) {
        const Round round = swaps->rounds[r];
        for (uint32_t g = round.first_group + round.group_count - round.is_single;
             g-- > round.first_group;)
            for (uint32_t p = 0; p < swaps->elements; p++) {
                const bool is_out = swaps->best_homes[r * swaps->elements + p] != g;
                const Literal literal = swaps->groups[g].first_member + 2 * p + is_out;
                learner->traits[literal / 2].saved = learner->traits[literal / 2].target = is_out;
                if (!is_out || round.is_single)
                    PUSH(&learner->solver->pool, learner->hint, literal);
            }
    }
}

void advise_by_swaps(Learner *learner) {
    LocalSearch *const local = &learner->local;
    const uint64_t since = conflicts(learner) - local->last_turn;
    if (local->state && since < CONFLICTS_BETWEEN_TURNS)
        return;
    const uint64_t share = local->state ? since * EFFORT_FOR_CONFLICT : FIRST_EFFORT;
    Swaps *const swaps = local->state = local->state ? local->state : create_swaps(learner->solver);
    local->last_turn = conflicts(learner);
    if (!swaps->best_cost) {
        /* Its answer did not end the search, so it misses some constraint, and gets less time. */
        local->misses += local->misses < MOST_SHIFT;
        if (next_random(learner->solver) % (1u << local->misses))
            return;
        swaps->best_cost = INT64_MAX;
        scatter(swaps);
    }
    const uint64_t effort = share * swaps->group_count * swaps->elements >> local->misses;
    if (improve_by_swaps(swaps, (int64_t)effort) &&
        (!swaps->best_cost || learner->solver->model->objective != NONE))
        hint_best_placing(learner, swaps);
}
