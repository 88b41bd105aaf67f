// problems/alldiffs.setc in Gecode, with domain-consistent all-different and the same branching.
// The third argument has the three scopes as bit sets of n bits each.

#include "driver.hpp"

#include <gecode/int.hh>

using namespace Gecode;

class Alldiffs : public Space {
    IntVarArray x;

  public:
    Alldiffs(int n, int values, long long scopes) : x(*this, n, 1, values) {
        for (; scopes; scopes >>= n) {
            IntVarArgs scope;
            for (int i = 0; i < n; i++)
                if (scopes >> i & 1)
                    scope << x[i];
            distinct(*this, scope, IPL_DOM);
        }
        branch(*this, x, INT_VAR_NONE(), INT_VAL_MIN());
    }

    Alldiffs(Alldiffs &other) : Space(other) {
        x.update(*this, other.x);
    }

    Space *copy() override {
        return new Alldiffs(*this);
    }
};

int main(int argc, char **argv) {
    return run_model<Alldiffs>(argc, argv);
}
