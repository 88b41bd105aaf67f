predicate fzn_lex_less_set(array [int] of var set of int: x, array [int] of var set of int: y);
