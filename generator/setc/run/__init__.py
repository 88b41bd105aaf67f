"""Running a compiled solver."""
