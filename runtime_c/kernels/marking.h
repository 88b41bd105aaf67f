/* Marking kernel: two passes over the nodes that the domains can reach. It serves any shape. */
#ifndef SETC_MARKING_H
#define SETC_MARKING_H

#include "kernels/shape.h"

size_t marking_scratch_bytes(const Shape *shape);
bool marking_filter(const Shape *shape, Word *view, void *scratch);

/* Marking that is woken only by the bits that mattered in its last pass. */
extern const Kernel filtered_marking_kernel;

#endif
