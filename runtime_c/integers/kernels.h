/* Kernels for the constraints whose BDD would be large. Each comment lists the arguments, in which
 * a number in brackets has 64 bits. */
#ifndef SETC_INTEGER_KERNELS_H
#define SETC_INTEGER_KERNELS_H

#include "core/model.h"

/* guard -> a weighted sum <= limit.
 * The guard or NONE, the counts of literals and of sides, (limit), then each literal and side with
 * its positive (weight). Literals come heaviest first. */
extern const Kernel linear_kernel;

/* x * y == z. Their sides. */
extern const Kernel product_kernel;

/* result >= one of the selected items.
 * The result's side, the count, then for each item its selector or NONE, its side and (offset). */
extern const Kernel hull_kernel;

/* All-different on bounds. The count, then each side and (offset). */
extern const Kernel intervals_kernel;

/* All-different on values. Rows, columns, then for each row its literal or NONE in each column. */
extern const Kernel matching_kernel;

#endif
