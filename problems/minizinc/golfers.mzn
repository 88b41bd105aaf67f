% Social golfers: regroup everyone each week so that no two share a group twice.
% The twin of schedule.setc.
include "partition_set.mzn";

int: weeks;
int: groups;
int: size;

set of int: Golfers = 1..groups * size;

array [1..weeks, 1..groups] of var set of Golfers: group;

constraint forall (w in 1..weeks) (partition_set([group[w, g] | g in 1..groups], Golfers));
constraint forall (w in 1..weeks, g in 1..groups) (card(group[w, g]) = size);
constraint forall (v, w in 1..weeks where v < w, g, h in 1..groups) (
    card(group[v, g] intersect group[w, h]) <= 1);

% Week one is in order, so its first group is spread over the groups of every later week.
% Saying this of its members keeps the groups variables, which setc then sees as one family.
constraint forall (g in 1..groups, p in (g - 1) * size + 1..g * size) (p in group[1, g]);
constraint forall (w in 2..weeks, g in 1..min(groups, size)) (g in group[w, g]);

solve satisfy;
