"""Worked solutions with ratios left open, and interaction diagrams."""
