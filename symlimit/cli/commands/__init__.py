"""One module for each command. Each has `register`, and imports its engine only when it runs."""
