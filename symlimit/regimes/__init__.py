"""Collapse with ratios left open: which mechanism governs where."""
