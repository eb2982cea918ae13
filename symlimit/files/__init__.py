"""Reading problem files, and writing output safely."""
