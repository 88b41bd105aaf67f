% The fewest teams of at most k out of n people such that every two are in some team together.
int: n;
int: k;
int: most;

array [1..most] of var set of 1..n: team;
var 0..most: used;

constraint forall (i in 1..most) (card(team[i]) = k * bool2int(i <= used));
constraint forall (p, q in 1..n where p < q) (exists (i in 1..most) ({p, q} subset team[i]));

% Each person has to meet n - 1 others, k - 1 at a time.
constraint forall (p in 1..n) (sum (i in 1..most) (p in team[i]) >= (n + k - 3) div (k - 1));
constraint used * k >= n * ((n + k - 3) div (k - 1));

solve :: seq_search([int_search([used], input_order, indomain_min),
                     set_search(team, input_order, indomain_min)]) minimize used;
