% Steiner system S(t, k, n): blocks of k points, any t points in exactly one block.
% The twin of steiner_chain.setc.
int: t;
int: k;
int: n;

function int: choose(int: a, int: b) = if b = 0 then 1 else choose(a - 1, b - 1) * a div b endif;

int: m = choose(n, t) div choose(k, t);

array [1..m] of var set of 1..n: block;

constraint forall (i in 1..m) (card(block[i]) = k);
constraint forall (i, j in 1..m where i < j) (card(block[i] intersect block[j]) < t);
% Gecode orders sets otherwise than MiniZinc specifies, and needs them reversed to suit this search.
opt bool: reversed;
constraint forall (i in 1..m - 1) (
    if occurs(reversed) then block[i + 1] < block[i] else block[i] < block[i + 1] endif);

solve :: set_search(block, input_order, indomain_min) satisfy;
