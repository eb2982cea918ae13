"""Checking a hand calculation: its mechanism, each of its lines, and what it proves."""
