/* x * y == z, on bounds. */
#include "integers/bounds.h"
#include "integers/kernels.h"

static Wide ceiling_quotient(Wide dividend, Wide divisor) {
    return dividend / divisor + (dividend % divisor > 0);
}

static Wide least_product(const Solver *solver, Side x, Side y) {
    Wide least = (Wide)lower_bound(solver, x) * lower_bound(solver, y);
    for (uint32_t corner = 1; corner < 4; corner++) {
        const Wide product = (Wide)(corner & 1 ? upper_bound(solver, x) : lower_bound(solver, x)) *
                             (corner & 2 ? upper_bound(solver, y) : lower_bound(solver, y));
        least = product < least ? product : least;
    }
    return least;
}

/* The lower bound of x that follows where y is positive, or can only be as z is. */
static bool divide(Solver *solver, const Propagator *propagator, Side x, Side y, Side z) {
    const int64_t least = lower_bound(solver, z), low = lower_bound(solver, y);
    if (least > 0 && low >= 0 && upper_bound(solver, y) > 0)
        return push_lower(solver, propagator, x, ceiling_quotient(least, upper_bound(solver, y)));
    return low <= 0 || push_lower(solver, propagator, x, ceiling_quotient(least, low));
}

static bool propagate_product(Solver *solver, Propagator *propagator) {
    const Side x = propagator->arguments[0], y = propagator->arguments[1];
    const Side z = propagator->arguments[2];
    for (uint32_t signs = 0; signs < 4; signs++) {
        const Side a = x ^ (signs & 1), b = y ^ (signs >> 1), c = z ^ (signs & 1) ^ (signs >> 1);
        if (signs < 2 && !push_lower(solver, propagator, c, least_product(solver, a, b)))
            return false;
        if (!divide(solver, propagator, a, b, c) || !divide(solver, propagator, b, a, c))
            return false;
    }
    return true;
}

static void explain_product(Solver *solver, const Propagator *propagator) {
    for (uint32_t i = 0; i < 6; i++) {
        const Side side = propagator->arguments[i / 2] ^ (i & 1);
        because_at_least(solver, side, shown_lower(solver, side));
    }
}

static void attach_product(Solver *solver, Propagator *propagator) {
    for (uint32_t i = 0; i < 6; i++)
        listen_to_side(solver, propagator, propagator->arguments[i / 2] ^ (i & 1));
    schedule(solver, propagator);
}

const Kernel product_kernel = {attach_product, propagate_product, .explain = explain_product};
