"""The document tree: prose, formulas, tables and figures, with nothing of mechanics."""
