"""The working of a history and of a shakedown limit."""
