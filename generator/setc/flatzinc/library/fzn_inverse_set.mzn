% FlatZinc's arrays start at 1, so each comes with its own first index.
predicate setc_inverse_set(array [int] of var set of int: x, int: x_from,
    array [int] of var set of int: y, int: y_from);
predicate fzn_inverse_set(array [int] of var set of int: x, array [int] of var set of int: y) =
    setc_inverse_set(x, if length(x) = 0 then 1 else min(index_set(x)) endif,
        y, if length(y) = 0 then 1 else min(index_set(y)) endif);
