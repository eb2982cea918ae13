"""The collapse load: searched for, derived from its mechanism, and proved."""
