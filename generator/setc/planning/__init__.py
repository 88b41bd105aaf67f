"""From a model to a plan: how each constraint is given to the solver."""
