% FlatZinc has only flat arrays.
predicate setc_table_bool(array [int] of var bool: x, array [int] of bool: cells);
predicate fzn_table_bool(array [int] of var bool: x, array [int, int] of bool: t) =
    setc_table_bool(x, array1d(t));
