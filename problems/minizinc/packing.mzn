% Pack items into bins for the greatest total value. An item may be left out.
include "all_disjoint.mzn";

int: items;
int: bins;
int: capacity;

% Fixed, but irregular enough to leave no easy pattern.
array [1..items] of int: weight = [5 + i * i * 7 mod 23 | i in 1..items];
array [1..items] of int: value = [3 + i * i * i * 11 mod 29 | i in 1..items];

array [1..bins] of var set of 1..items: bin;
var 0..sum(value): total = sum (b in 1..bins, i in 1..items) (value[i] * (i in bin[b]));

constraint all_disjoint(bin);
constraint forall (b in 1..bins) (sum (i in 1..items) (weight[i] * (i in bin[b])) <= capacity);

solve :: set_search(bin, input_order, indomain_min) maximize total;
