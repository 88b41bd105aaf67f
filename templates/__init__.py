"""The layout of the C that differs from model to model."""
