"""Elastic moments, the hinge-by-hinge history, and shakedown."""
