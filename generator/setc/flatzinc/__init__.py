"""FlatZinc: reading it into a model, and being a solver for the MiniZinc driver."""
