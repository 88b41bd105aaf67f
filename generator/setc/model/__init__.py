"""Variables, expressions and their meaning: the one form that every front end builds."""
