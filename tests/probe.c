/* Drives a solver's propagation from standard input, and prints what it deduces.
 *   n COUNT (ADDRESS VALUE)...   decide these bits and propagate
 *   s COUNT ADDRESS...           print their states as 0, 1 or ?, or "failed"
 *   b LEVEL                      backtrack */
#include <stdio.h>
#include <stdlib.h>

static uint32_t read_number(void) {
    unsigned value;
    if (scanf("%u", &value) != 1)
        abort();
    return value;
}

static char state_of(const Solver *solver, Address address) {
    const Word word = solver->words[address / 64];
    return word.in & bit_at(address) ? '1' : word.out & bit_at(address) ? '0' : '?';
}

static bool decide_bits(Solver *solver) {
    bool consistent = true;
    open_level(solver);
    for (uint32_t count = read_number(); count--;) {
        const Address address = read_number();
        const uint32_t value = read_number();
        const Bits bit = bit_at(address);
        if (state_of(solver, address) == '?')
            narrow(solver, address / 64, value ? bit : 0, value ? 0 : bit, NONE);
        else if (state_of(solver, address) != (value ? '1' : '0'))
            consistent = false;
    }
    return consistent && propagate(solver);
}

int main(void) {
    Solver solver;
    create_solver(&solver, &model);
    bool consistent = propagate(&solver);
    for (char command; scanf(" %c", &command) == 1;) {
        if (command == 'n') {
            consistent = decide_bits(&solver);
        } else if (command == 'b') {
            backtrack(&solver, read_number());
            consistent = true;
        } else {
            for (uint32_t count = read_number(); count--;) {
                const char state = state_of(&solver, read_number());
                if (consistent)
                    putchar(state);
            }
            puts(consistent ? "" : "failed");
        }
    }
    destroy_solver(&solver);
    return 0;
}
