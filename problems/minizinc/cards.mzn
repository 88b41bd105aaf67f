% A card game in which any two cards have exactly one symbol in common.
int: per_card;
int: cards;

set of int: Symbols = 1..per_card * (per_card - 1) + 1;

array [1..cards] of var set of Symbols: card_symbols;

constraint forall (i in 1..cards) (card(card_symbols[i]) = per_card);
constraint forall (i, j in 1..cards where i < j) (
    card(card_symbols[i] intersect card_symbols[j]) = 1);

solve :: set_search(card_symbols, input_order, indomain_min) satisfy;
