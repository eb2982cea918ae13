"""The report on a hand calculation."""
