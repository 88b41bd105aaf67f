"""A compiler from constraint problems over finite sets to standalone C solvers."""
