"""The symlimit command."""
