"""Shapes: constraints that share a BDD, and the tables of the kernels that propagate it."""
