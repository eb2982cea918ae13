"""The figures of a solution, as drawings."""
