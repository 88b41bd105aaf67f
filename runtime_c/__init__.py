"""The C runtime of the generated solvers. Each folder is a part, compiled as one object."""
