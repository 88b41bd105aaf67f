// Steiner system S(t, k, n) in Gecode, branching as problems/steiner.setc does.
// Cardinalities are in the domains, where Gecode's propagators make the most of them.

#include "driver.hpp"

#include <gecode/set.hh>

using namespace Gecode;

static long choose(int n, int k) {
    return k == 0 ? 1 : choose(n - 1, k - 1) * n / k;
}

class Steiner : public Space {
    SetVarArray blocks;

  public:
    Steiner(int t, int k, int n)
        : blocks(*this, choose(n, t) / choose(k, t), IntSet::empty, 1, n, k, k) {
        for (int i = 0; i < blocks.size(); i++) {
            for (int j = i + 1; j < blocks.size(); j++) {
                SetVar shared(*this, IntSet::empty, 1, n, 0, t - 1);
                rel(*this, blocks[i], SOT_INTER, blocks[j], SRT_EQ, shared);
            }
        }
        for (int i = 0; i + 1 < blocks.size(); i++)
            rel(*this, blocks[i], SRT_GR, blocks[i + 1]);
        branch(*this, blocks, SET_VAR_NONE(), SET_VAL_MIN_INC());
    }

    Steiner(Steiner &other) : Space(other) {
        blocks.update(*this, other.blocks);
    }

    Space *copy() override {
        return new Steiner(*this);
    }
};

int main(int argc, char **argv) {
    return run_model<Steiner>(argc, argv);
}
