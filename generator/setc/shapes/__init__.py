"""From a model to a plan: constraints grouped into shapes, each with a BDD and a kernel."""
