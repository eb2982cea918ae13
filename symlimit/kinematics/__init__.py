"""Mechanisms: how a frame moves about its hinges, and the work that is done."""
