"""The working for a cross-section, alone or as the first step of a solution."""
