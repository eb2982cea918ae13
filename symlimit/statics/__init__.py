"""Equilibrium: moment fields, reactions, and what statics leaves open."""
