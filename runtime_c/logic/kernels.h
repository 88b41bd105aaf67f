/* Kernels on literals that give their reasons as they go. Each comment lists the arguments. */
#ifndef SETC_LOGIC_KERNELS_H
#define SETC_LOGIC_KERNELS_H

#include "core/model.h"

/* Count, literals. */
extern const Kernel at_most_one_kernel;

enum { MEET_AT_MOST_ONCE, MEET_ONCE, MEET_FREELY };

/* Elements, rounds, the address of the first meeting, how often each pair meets; then for each
 * round the number of its sets and the first word of each. */
extern const Kernel meetings_kernel;

/* The place of two different elements' meeting among those of a round. */
ALWAYS_INLINE uint32_t pair_place(uint32_t p, uint32_t q) {
    const uint32_t high = p > q ? p : q, low = p ^ q ^ high;
    return high * (high - 1) / 2 + low;
}

#endif
