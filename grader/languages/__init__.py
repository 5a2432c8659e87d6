"""Finding, loading and calling a student's code, and printing calls in its language."""
