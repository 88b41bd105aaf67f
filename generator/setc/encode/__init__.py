"""Constraints as clauses and dedicated propagators, with no BDD."""
