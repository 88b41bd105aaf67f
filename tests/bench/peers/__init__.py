"""Other solvers, each wrapped as a program that prints setc's JSON records.

Only those programs import ortools and python-sat, so the rest of the harness runs without them.
"""
