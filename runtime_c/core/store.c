#include "core/store.h"

void narrow(Solver *solver, uint32_t word, Bits in, Bits out, uint32_t author) {
    const Word before = solver->words[word];
    assert((in | out) && !(in & out) && !((in | out) & ~undecided(before)));
    solver->changes[solver->change_count++] = (Change){before, word};
    solver->words[word] = (Word){before.in | in, before.out | out};

    News *const news = &solver->news[word];
    if (news->pending) {
        news->bits.in |= in;
        news->bits.out |= out;
        news->author = news->author == author ? author : NONE;
    } else {
        *news = (News){{in, out}, author, true};
        ring_push(&solver->changed, word);
    }
}

void backtrack(Solver *solver, uint32_t level) {
    assert(level < solver->levels.size);
    const Level kept = solver->levels.items[level];
    Word *const words = solver->words;
    const Change *const changes = solver->changes;
    for (uint32_t i = solver->change_count; i-- > kept.changes;)
        words[changes[i].word] = changes[i].before;
    for (uint32_t i = solver->saved.size; i-- > kept.saved;)
        *solver->saved.items[i].place = solver->saved.items[i].before;
    solver->change_count = kept.changes;
    solver->saved.size = kept.saved;
    solver->levels.size = level;

    while (!ring_is_empty(&solver->changed))
        solver->news[ring_pop(&solver->changed)].pending = false;
    while (!ring_is_empty(&solver->queue))
        solver->propagators[ring_pop(&solver->queue)].queued = false;
}
