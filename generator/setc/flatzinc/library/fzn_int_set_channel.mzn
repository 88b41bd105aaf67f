% FlatZinc's arrays start at 1, so each comes with its own first index.
predicate setc_int_set_channel(array [int] of var int: x, int: x_from,
    array [int] of var set of int: y, int: y_from);
predicate fzn_int_set_channel(array [int] of var int: x, array [int] of var set of int: y) =
    setc_int_set_channel(x, if length(x) = 0 then 1 else min(index_set(x)) endif,
        y, if length(y) = 0 then 1 else min(index_set(y)) endif);
