#include "kernels/shape.h"

#include "kernels/layer.h"
#include "kernels/marking.h"
#include "kernels/reasons.h"

Word *load_view(Solver *solver, const Shape *shape, const Propagator *propagator) {
    Word *const view = solver->scratch;
    for (uint32_t i = 0; i < shape->slot_count; i++)
        view[i] = read_slot(solver, propagator->arguments[i], shape->slots[i].mask);
    return view;
}

void store_view(Solver *solver, const Shape *shape, const Propagator *propagator,
                const Word *view) {
    for (uint32_t i = 0; i < shape->slot_count; i++) {
        const Address address = propagator->arguments[i];
        const Word before = read_slot(solver, address, shape->slots[i].mask);
        write_slot(solver, address, before, view[i], propagator->id);
    }
}

void need_filter_scratch(Solver *solver, const Shape *shape) {
    /* Two views, for before and after, and the facts that an explanation names. */
    const size_t view_bytes = (3 * shape->slot_count + 1) * sizeof(Word);
    need_scratch(solver, view_bytes + marking_scratch_bytes(shape));
    if (shape->automaton)
        need_scratch(solver, view_bytes + layer_scratch_bytes(shape->automaton));
}

void attach_shape(Solver *solver, Propagator *propagator) {
    const Shape *const shape = shape_of(propagator);
    need_filter_scratch(solver, shape);
    for (uint32_t i = 0; i < shape->slot_count; i++) {
        const Address address = propagator->arguments[i];
        const Slot slot = shape->slots[i];
        const Word wake = shape->wakes_always ? (Word){slot.mask, slot.mask} : slot.hurts;
        watch_word(solver, propagator, address / 64,
                   (Word){wake.in << address % 64, wake.out << address % 64});
    }
}

bool propagate_shape(Solver *solver, Propagator *propagator) {
    const Shape *const shape = shape_of(propagator);
    Word *const view = load_view(solver, shape, propagator);
    if (!shape->filter(shape, view, view + shape->slot_count))
        return false;
    store_view(solver, shape, propagator, view);
    return true;
}

const Kernel shape_kernel = {attach_shape, propagate_shape, .explain = explain_shape};
