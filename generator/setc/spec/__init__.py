"""The spec language: from text and data files to a model."""
