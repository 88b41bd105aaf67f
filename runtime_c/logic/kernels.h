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

#endif
