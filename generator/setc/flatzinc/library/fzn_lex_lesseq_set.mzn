predicate fzn_lex_lesseq_set(array [int] of var set of int: x, array [int] of var set of int: y);
