"""Frames as people describe them, and the same frames in exact, dimensionless numbers."""
