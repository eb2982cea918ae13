"""The working of a design: load combinations, sizes, sections and least weight."""
