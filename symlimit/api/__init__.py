"""The public API: results in SymPy, in the caller's own symbols."""
