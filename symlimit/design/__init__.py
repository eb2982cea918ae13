"""Design: load combinations, the choice of sections, and the frame of least weight."""
