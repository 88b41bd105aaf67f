"""From a plan to C, and from C to an executable."""
