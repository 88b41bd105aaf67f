// Social golfers (weeks, groups, size) in Gecode, branching as problems/golfers.setc does.

#include "driver.hpp"

#include <gecode/int.hh>
#include <gecode/set.hh>

using namespace Gecode;

class Golfers : public Space {
    SetVarArray schedule;

    // Ordering the groups by their least golfers costs Gecode far fewer failures than SRT_LE.
    void post_ordered_partition(const SetVarArgs &week, int golfers) {
        const IntSet everyone(1, golfers);
        rel(*this, SOT_DUNION, week, SetVar(*this, everyone, everyone));
        IntVarArgs least(*this, week.size(), 1, golfers);
        for (int g = 0; g < week.size(); g++)
            min(*this, week[g], least[g]);
        rel(*this, least, IRT_GR);
    }

  public:
    Golfers(int weeks, int groups, int size)
        : schedule(*this, weeks * groups, IntSet::empty, 1, groups * size, size, size) {
        const int golfers = groups * size;
        for (int w = 0; w < weeks; w++)
            post_ordered_partition(schedule.slice(w * groups, 1, groups), golfers);
        for (int i = 0; i < schedule.size(); i++) {
            const int next_week = (i / groups + 1) * groups;
            for (int j = next_week; j < schedule.size(); j++) {
                SetVar shared(*this, IntSet::empty, 1, golfers, 0, 1);
                rel(*this, schedule[i], SOT_INTER, schedule[j], SRT_EQ, shared);
            }
        }
        for (int w = 0; w + 1 < weeks; w++)
            rel(*this, schedule[w * groups], SRT_LQ, schedule[(w + 1) * groups]);
        branch(*this, schedule, SET_VAR_NONE(), SET_VAL_MAX_INC());
    }

    Golfers(Golfers &other) : Space(other) {
        schedule.update(*this, other.schedule);
    }

    Space *copy() override {
        return new Golfers(*this);
    }
};

int main(int argc, char **argv) {
    return run_model<Golfers>(argc, argv);
}
